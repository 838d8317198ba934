using System.Text;
using System.Text.Json;
using Swf.Core.Clocks;
using Swf.Core.Duals;
using static Swf.Tests.Check;

namespace Swf.Tests.Unit;

/// <summary>The high-precision values in tests/Reference.</summary>
public class ReferenceTests
{
    public static IEnumerable<object[]> Cases(string file) =>
        Load(file).Select(object[] (item, index) => [file, index, item.GetProperty(file == "rows.json" ? "clock" : "name").GetString()!]);

    [Theory]
    [MemberData(nameof(Cases), "filtering.json")]
    [MemberData(nameof(Cases), "clocks.json")]
    [MemberData(nameof(Cases), "fitting.json")]
    [MemberData(nameof(Cases), "inverse.json")]
    [MemberData(nameof(Cases), "memory.json")]
    [MemberData(nameof(Cases), "selection.json")]
    public void The_command_line_gives_the_reference_answer(string file, int index, string name)
    {
        var item = Load(file)[index];
        var source = item.TryGetProperty("file", out var sample) ? Cli.Sample(sample.GetString()!) : "-";
        var run = Cli.Run(
            [.. item.GetProperty("args").EnumerateArray().Select(a => a.GetString() is "{}" ? source : a.GetString()!), "--format", "json"],
            item.TryGetProperty("input", out var input) ? Encoding.UTF8.GetBytes(input.GetString()!) : null
        );
        if (run.ExitCode == 3 && item.TryGetProperty("may_refuse", out _))
        {
            Assert.True(run.Error.Contains("double precision", StringComparison.Ordinal), name);
            return;
        }

        foreach (var expected in item.GetProperty("expect").EnumerateArray())
        {
            var (right, got) = (Numbers(expected.GetProperty("value")), Numbers(run.At(expected.GetProperty("path").GetString()!)));
            var allowed = Tolerance(expected, "abs");
            if (expected.TryGetProperty("error", out var errorPath))
            {
                // A Monte Carlo estimate: its own standard error must be small, and must cover the miss.
                var error = run.At(errorPath.GetString()!).GetDouble();
                Assert.InRange(error, 0, allowed);
                allowed = (5 * error) + 1e-8;
            }

            Assert.Equal(right.Length, got.Length);
            for (var i = 0; i < right.Length; i++)
                Close(right[i], got[i], Tolerance(expected, "rel"), allowed);
        }
    }

    [Theory]
    [MemberData(nameof(Cases), "rows.json")]
    public void A_dual_row_keeps_its_relative_accuracy(string file, int index, string spec)
    {
        var item = Load(file)[index];
        var algebra = new RowAlgebra(new(item.GetProperty("total").GetDouble()), item.GetProperty("from").GetInt32());
        var row = SubordinatorRows
            .Of((Subordinator)Core.Clocks.Clock.Parse(spec).Value(), algebra, item.GetProperty("time").GetDouble())
            .Value();
        SameRow(Numbers(item.GetProperty("values")), [.. Numbers(item.GetProperty("levels")).Select(k => row[(int)k])], 1e-9);
    }

    internal static JsonElement[] Load(string file) =>
        JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(Path.Combine(Cli.Root, "tests", "Reference", file)))!;

    private static double[] Numbers(JsonElement node) =>
        node.ValueKind == JsonValueKind.Array ? [.. node.EnumerateArray().Select(x => x.GetDouble())] : [node.GetDouble()];

    private static double Tolerance(JsonElement expected, string kind) =>
        expected.TryGetProperty(kind, out var value) ? value.GetDouble() : 0;
}
