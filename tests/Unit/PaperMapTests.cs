using System.Reflection;
using System.Text.RegularExpressions;

namespace Swf.Tests.Unit;

/// <summary>docs/laws.md maps the paper to the code, and must name only what exists.</summary>
public class PaperMapTests
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    private static readonly string[] Rows =
        [.. File.ReadLines(Path.Combine(Cli.Root, "docs", "laws.md")).Where(line => line.StartsWith('|'))];

    [Theory]
    [InlineData("Definition", 1)]
    [InlineData("Proposition", 9)]
    [InlineData("Corollary", 4)]
    [InlineData("Lemma", 1)]
    [InlineData("Algorithm", 6)]
    public void Every_numbered_statement_has_a_function_and_a_check(string kind, int count) =>
        Assert.All(Enumerable.Range(1, count), number =>
            Assert.Single(Rows, row => Regex.IsMatch(row, $@"^\| {kind} {number} \| [^|]+ \| `[^|]+` \| `[^|]+` \|$"))
        );

    [Fact]
    public void Every_name_exists_and_every_law_is_named()
    {
        string[] names = [.. Rows.SelectMany(row => Regex.Matches(row, "`([^`]+)`")).Select(match => match.Groups[1].Value)];
        Assert.All(names, name => Assert.True(name.Split('.') is [var type, .. var member] && Exists(type, member), name));
        var laws = new[] { typeof(Core.Laws.ClockLaws), typeof(Core.Laws.DualLaws), typeof(Core.Laws.SignalLaws) }
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .Select(law => $"{law.DeclaringType!.Name}.{law.Name}");
        Assert.Empty(laws.Except(names));
    }

    // The properties are in another assembly, so a test is looked up in its source.
    private static bool Exists(string type, string[] members) =>
        Regex.Match(type, "(Tests|Properties)$").Value is { Length: > 0 } kind
            ? File.ReadAllText(Path.Combine(Cli.Root, "tests", kind == "Tests" ? "Unit" : kind, type + ".cs")) is var source
                && members.All(member => source.Contains($"public void {member}("))
            : typeof(Core.SwfError).Assembly.GetTypes().Any(found =>
                found.Name == type
                && members.All(member => found.GetMember(member, Any).Length > 0)
            );
}
