using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Swf.Tests.Unit;

/// <summary>
/// Runs the examples of README.md and docs/, in a scratch folder that holds samples/. If an `output` block follows an example,
/// each of its lines must be printed. These tests run alone, since the folder and the console belong to the whole process.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed class ManualTests : IDisposable
{
    private const string Printed = @"(?:\s*^```output\n(?<output>(?s:.*?))^```)?";

    // What a new console project has without saying so.
    private const string ImplicitUsings =
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
        + "global using System.Threading; global using System.Threading.Tasks;";

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("swf-manual");
    private readonly (string Folder, TextWriter Console, CultureInfo Culture) before = (
        Environment.CurrentDirectory,
        Console.Out,
        CultureInfo.CurrentCulture
    );

    public ManualTests()
    {
        var samples = scratch.CreateSubdirectory("samples").FullName;
        foreach (var file in Directory.GetFiles(Cli.Sample("")))
            File.Copy(file, Path.Combine(samples, Path.GetFileName(file)));
        (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (scratch.FullName, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (before.Folder, before.Culture);
        Console.SetOut(before.Console);
        scratch.Delete(recursive: true);
    }

    [Fact]
    public void Every_command_on_the_samples_runs()
    {
        var ran = 0;
        Assert.All(Examples(@"^ {4,}(?<code>swf (?:.*\\\n)*.*)\n"), example =>
        {
            var words = Shell.Words(example.Code.Replace("\\\n", " "));
            if (words.Index().Any(word => IsMissing(word.Item, word.Index > 0 ? words[word.Index - 1] : "")))
                return;
            example.Check(Shell.Run(words));
            ran++;
        });
        Assert.True(ran >= 5, $"only {ran} commands were found");
    }

    [Fact]
    public void Every_program_compiles_and_runs()
    {
        var examples = Examples(@"^ *```csharp\n(?<code>(?s:.*?))^ *```\n");
        Assert.True(examples.Length >= 3, $"only {examples.Length} programs were found");
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path =>
                Regex.IsMatch(
                    Path.GetFileName(path),
                    @"^(System\.|netstandard|Swf\.(Core|Facade|IO|Reports)|LanguageExt|MathNet|FsCheck\.dll|FSharp\.Core)"
                )
            );
        var compilation = CSharpCompilation.Create(
            "Manual",
            [CSharpSyntaxTree.ParseText(ImplicitUsings), .. examples.Select(AsClass)],
            references.Select(path => MetadataReference.CreateFromFile(path)),
            new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable)
        );
        using var image = new MemoryStream();
        var result = compilation.Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error)));

        var assembly = Assembly.Load(image.ToArray());
        Assert.All(examples, (example, i) =>
        {
            using var output = new StringWriter();
            Console.SetOut(output);
            assembly.GetType($"Example{i}.Program")!.GetMethod("Main")!.CreateDelegate<Func<string[], Task>>()([]).GetAwaiter().GetResult();
            example.Check(output.ToString());
        });
    }

    // A placeholder, or the reader's own file. One under samples/ is never excused.
    private static bool IsMissing(string word, string previous) =>
        Regex.IsMatch(word, @"^(FILE|COMMAND|\[.*|.*\.\.\.|.*\$.*|<)$")
        || (
            Regex.IsMatch(word, @"\.[a-z]+$")
            && previous is not ("-o" or "--output" or "--truth" or ">")
            && !word.StartsWith("samples/", StringComparison.Ordinal)
            && !File.Exists(word)
        );

    private static Example[] Examples(string pattern) =>
        [
            .. from page in Directory.GetFiles(Path.Combine(Cli.Root, "docs"), "*.md").Order().Prepend(Path.Combine(Cli.Root, "README.md"))
            let text = File.ReadAllText(page)
            from match in Regex.Matches(text, pattern + Printed, RegexOptions.Multiline)
            let code = match.Groups["code"]
            select new Example(
                Path.GetFileName(page),
                text.AsSpan(0, code.Index).Count('\n') + 1,
                code.Value,
                match.Groups["output"].Value
            ),
        ];

    // One compilation may hold only one top-level program, so each becomes a method in a namespace of its own.
    private static SyntaxTree AsClass(Example example, int number)
    {
        var unit = SyntaxFactory.ParseCompilationUnit(example.Code);
        var (start, end) = (
            unit.Usings.LastOrDefault()?.FullSpan.End ?? 0,
            unit.Members.LastOrDefault(member => member is GlobalStatementSyntax)?.FullSpan.End
        );
        Assert.True(end is not null, $"{example} is not a top-level program");
        var code = example
            .Code.Insert(end.Value, "} } ")
            .Insert(start, $"namespace Example{number}; public static class Program {{ public static async Task Main(string[] args) {{ ");
        return CSharpSyntaxTree.ParseText($"#line {example.Line} \"{example.Page}\"\n{code}");
    }

    private sealed record Example(string Page, int Line, string Code, string Output)
    {
        public void Check(string printed) =>
            Assert.All(Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line is not ("" or "...")), line =>
                Assert.Contains(line, printed)
            );

        public override string ToString() => $"{Page}:{Line}";
    }
}
