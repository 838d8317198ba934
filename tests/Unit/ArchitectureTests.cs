using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Swf.Tests.Unit;

public partial class ArchitectureTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly string[] Folders =
        ["Numerics", "Clocks", "Duals", "Mixtures", "Spectra", "Meshes", "Processes", "Inference", "Laws"];
    private static readonly Assembly CoreAssembly = typeof(Core.SwfError).Assembly,
        Facade = typeof(SwfModel).Assembly;

    [Fact]
    public void A_core_folder_uses_only_those_above_it()
    {
        var core = Path.Combine(Cli.Root, "src", "Swf.Core");
        var uses =
            from folder in Folders
            where Directory.Exists(Path.Combine(core, folder))
            from file in Directory.EnumerateFiles(Path.Combine(core, folder), "*.cs", SearchOption.AllDirectories)
            from use in FolderName().Matches(File.ReadAllText(file))
            select (file, Upward: Array.IndexOf(Folders, use.Groups[1].Value) > Array.IndexOf(Folders, folder));
        Assert.NotEmpty(uses);
        Assert.DoesNotContain(uses, use => use.Upward);
    }

    [Theory]
    [InlineData("swf")]
    [InlineData("Swf.IO")]
    [InlineData("Swf.Reports")]
    public void What_stands_on_the_facade_does_not_reach_past_it(string assembly) =>
        Assert.DoesNotContain(Assembly.Load(assembly).GetReferencedAssemblies(), name =>
            name.Name is "Swf.Core" or "LanguageExt.Core" or "MathNet.Numerics"
        );

    [Fact]
    public void The_facade_does_no_numerical_work() =>
        Assert.DoesNotContain(Facade.GetReferencedAssemblies(), name => name.Name is "MathNet.Numerics");

    [Fact]
    public void The_facade_shows_no_type_of_the_core_or_its_libraries()
    {
        static IEnumerable<Type> Within(Type type) =>
            [type, .. type.GenericTypeArguments.SelectMany(Within), .. type.HasElementType ? Within(type.GetElementType()!) : []];
        var shown =
            from type in Facade.ExportedTypes
            from method in type.GetMembers(Declared).OfType<MethodBase>()
            from used in method
                .GetParameters()
                .Select(p => p.ParameterType)
                .Append((method as MethodInfo)?.ReturnType ?? type)
                .SelectMany(Within)
            select used;
        Assert.All(shown, type =>
            Assert.True(type.Assembly == Facade || type.Namespace!.StartsWith("System", StringComparison.Ordinal), type.FullName)
        );
    }

    [Fact]
    public void No_public_type_has_a_setter_and_the_core_no_static_variable()
    {
        var setters = Facade
            .ExportedTypes.Concat(CoreAssembly.ExportedTypes)
            .SelectMany(type => type.GetProperties(Declared))
            .Where(p =>
                p.SetMethod is { IsPublic: true } set && !set.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit))
            );
        var variables = CoreAssembly
            .GetTypes()
            .Where(type => !type.FullName!.Contains('<'))
            .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(f => !f.IsInitOnly && !f.IsLiteral);
        Assert.Empty(setters);
        Assert.Empty(variables);
    }

    [GeneratedRegex(@"(?:Core\.|(?<![\w.]))(Numerics|Clocks|Duals|Mixtures|Processes|Inference|Laws)(?=;|\.[A-Z])")]
    private static partial Regex FolderName();
}
