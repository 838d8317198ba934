using Swf.Cli;
using Swf.IO;

namespace Swf.Tests.Unit;

public class StreamingTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void An_ordered_map_keeps_the_order_reads_little_ahead_and_uses_no_more_threads_than_given(int threads)
    {
        var (read, given) = (0, 0);
        var items = Enumerable.Range(0, 2000).Select(i => read = i);
        var used = new HashSet<int>();
        foreach (var (item, thread) in Ordered.Select(items, threads, i => (i, Environment.CurrentManagedThreadId)))
        {
            Assert.Equal(given++, item);
            Assert.InRange(read - item, 0, 4 * threads);
            used.Add(thread);
        }

        Assert.Equal(2000, given);
        Assert.InRange(used.Count, 1, threads);
    }

    [Fact]
    public void An_ordered_map_fails_at_its_first_failing_item()
    {
        var given = new List<int>();
        var results = Ordered.Select(Enumerable.Range(0, 99), 3, i => i < 40 ? i : throw new InvalidOperationException($"item {i}"));
        Assert.Equal("item 40", Assert.Throws<InvalidOperationException>(() => given.AddRange(results)).Message);
        Assert.Equal(Enumerable.Range(0, 40), given);
    }

    [Theory]
    [InlineData("Total,1,9,3\n", true)]
    [InlineData("Total,0,4,1\nTotal,1,5,2\n", false)]
    public void A_lone_last_series_named_like_a_row_of_totals_is_kept_with_a_warning(string rows, bool warned)
    {
        var run = Cli.Run("loglik - --format csv", $"series,time,a,b\nx,0,4,1\nx,1,5,2\n{rows}").Succeeded();
        Assert.Equal((true, warned), (run.Output.Contains("\nTotal,exact"), run.Error.Contains("totals of the columns")));
    }

    [Fact]
    public void Samples_that_share_a_place_in_the_pool_stay_apart()
    {
        var (pool, counts) = (new SamplePool(), new int[2]);
        for (var i = 0; i < 60_000; i++)
        {
            (counts[0], counts[1]) = (i % 31, i % 29);
            var sample = pool.Of(i % 23 * 0.5, counts);
            Assert.Equal((i % 23 * 0.5, i % 31, i % 29), (sample.Time, sample.Counts[0], sample.Counts[1]));
        }

        Assert.Same(pool.Of(0, [0, 0]), pool.Of(0, [0, 0]));
    }
}
