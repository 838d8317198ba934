using System.CommandLine;
using Swf.IO;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>Runs a command over every series of a file, or of one shard of it: on all threads, in the file's order, in flat memory.</summary>
internal sealed class Batch(Terminal terminal, InputOptions input)
{
    private const int MostInAChunk = 8,
        BytesBetweenCollections = 1 << 20;

    private Range shard = ..int.MaxValue;

    public Option<string> Shard { get; } =
        Option("--shard", "I/N", "Take the I-th of N equal runs of series. The N outputs, in order, make up the whole.");

    /// <summary>The worst exit code of any series so far.</summary>
    public int ExitCode { get; private set; }

    /// <summary>The seed of one series: the same whichever others are in the file or the shard.</summary>
    public static long SeedOf(long seed, CountTable table, CountSeries series)
    {
        // FNV-1a, since string hashes differ from run to run.
        foreach (var c in table.HasNamedSeries ? series.Id : "")
            seed = unchecked((seed ^ c) * 0x100000001B3);
        return seed;
    }

    public CountTable Read(ParseResult parsed)
    {
        if (parsed.GetValue(Shard) is not { } text)
            return input.Read(parsed);
        var parts = Array.ConvertAll(text.Split('/'), part => Whole(Shard, part, least: 1));
        if (parts is not [var index, var count] || index > count)
            throw Bad(Shard, $"'{text}' is not I/N, with I from 1 to N");
        if (parsed.GetValue(input.File) == "-")
            throw Bad(Shard, "it needs a file, since the series are counted first");

        var total = input.Read(parsed, quietly: true).Series.LongCount();
        shard = (int)(total * (index - 1) / count)..(int)(total * index / count);
        return input.Read(parsed);
    }

    /// <summary>
    /// The answers, lazily. A named series that fails is reported and left out. A file of one series is answered at once, so that
    /// its failure is the command's and nothing is written.
    /// </summary>
    public IEnumerable<T> Answer<T>(CountTable table, int threads, Func<CountSeries, T> answer)
        where T : class
    {
        if (table.HasNamedSeries)
            return Stream(table, threads, answer);
        var answers = new List<T>();
        foreach (var series in table.Series.Take(shard))
            answers.Add(answer(series));
        return answers;
    }

    // Chunks grow, so that a few slow series spread over the threads and many quick ones cost little each.
    private static IEnumerable<List<CountSeries>> Chunks(IEnumerable<CountSeries> all, int threads)
    {
        var (chunk, seen) = (new List<CountSeries>(), 0);
        foreach (var series in all)
        {
            chunk.Add(series);
            if (chunk.Count > Math.Min(MostInAChunk, seen++ / (16 * threads)))
            {
                yield return chunk;
                chunk = [];
            }
        }

        yield return chunk;
    }

    private static Outcome<T> Try<T>(CountSeries series, Func<CountSeries, T> answer)
        where T : class
    {
        try
        {
            return new(series.Id, answer(series), null);
        }
        catch (Exception problem) when (App.ExitCode(problem) is not null)
        {
            return new(series.Id, null, problem);
        }
    }

    private IEnumerable<T> Stream<T>(CountTable table, int threads, Func<CountSeries, T> answer)
        where T : class
    {
        var collected = 0L;
        foreach (
            var chunk in Ordered.Select(Chunks(table.Series.Take(shard), threads), threads, chunk => chunk.ConvertAll(series => Try(series, answer)))
        )
        {
            // Little outlives its series. Collecting early reuses memory that is in the cache, where the runtime would touch fresh pages.
            if (GC.GetTotalAllocatedBytes() is var allocated && allocated - collected > (long)threads * BytesBetweenCollections)
            {
                GC.Collect(0, GCCollectionMode.Forced, blocking: true, compacting: true);
                collected = allocated;
            }

            foreach (var (id, value, problem) in chunk)
            {
                if (value is not null)
                {
                    yield return value;
                    continue;
                }

                terminal.Fail($"series {id}: {problem!.Message}");
                ExitCode = Math.Max(ExitCode, App.ExitCode(problem)!.Value);
            }
        }
    }

    private sealed record Outcome<T>(string Id, T? Value, Exception? Problem);
}
