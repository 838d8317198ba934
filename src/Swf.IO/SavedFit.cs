using System.Text.Json;

namespace Swf.IO;

/// <summary>The model in the JSON of <c>swf fit</c>, of the best clock of <c>swf compare</c>, or of any answer under one model.</summary>
public sealed class SavedFit
{
    private SavedFit(SwfModel model, IReadOnlyList<string> types) => (Model, Types) = (model, types);

    /// <summary>The model, with the origin if the fit was given one.</summary>
    public SwfModel Model { get; }

    /// <summary>The names of its types, in the order of θ.</summary>
    public IReadOnlyList<string> Types { get; }

    /// <summary>Reads the model. If it is for a table, that must have the same types, and θ takes their order.</summary>
    /// <exception cref="SwfArgumentException">The file holds no single model, or none that suits the table.</exception>
    public static SavedFit Read(string path, CountTable? table = null)
    {
        if (!File.Exists(path))
            throw new SwfArgumentException($"there is no file '{path}'");
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(path));
            return Read(document.RootElement, table);
        }
        catch (SwfArgumentException problem)
        {
            throw new SwfArgumentException($"{path}: {problem.Message}");
        }
        catch (Exception problem) when (problem is JsonException or FormatException or KeyNotFoundException or InvalidOperationException)
        {
            throw new SwfArgumentException($"{path} is not the JSON of a fit; make one with 'swf fit FILE --format json'");
        }
    }

    private static SavedFit Read(JsonElement root, CountTable? table)
    {
        if (root.GetProperty("format").GetDouble() != 1)
            throw new SwfArgumentException($"it has format {root.GetProperty("format")}, and this version reads format 1");
        var parameters = Parameters(root);
        string[] types = [.. root.GetProperty("types").EnumerateArray().Select(type => type.ToString())];
        double[] theta = [.. parameters.GetProperty("theta").EnumerateArray().Select(value => value.GetDouble())];
        if (theta.Length != types.Length)
            throw new SwfArgumentException($"it has {theta.Length} values of theta for {types.Length} types");
        var model = new SwfModel(
            table is null ? theta : Places(types, table.Types).Select(place => theta[place]),
            Clock.Parse(parameters.GetProperty("clock").ToString()),
            parameters.GetProperty("timeScale").GetDouble(),
            parameters.TryGetProperty("origin", out _) ? Time(parameters, "origin", table) : null
        );
        var (selection, initial) = (SelectionOf(parameters, table), parameters.TryGetProperty("initial", out var law) ? $"{law}" : null);
        if ((selection is not null || initial is not null) && table is not null && !types.SequenceEqual(table.Types))
            throw new SwfArgumentException(
                $"its selection and initial law are those of '{types[0]}', which must be the data's first type too"
            );
        return new(model.With(selection, initial is null ? null : InitialLaw.Parse(initial)), table?.Types ?? types);
    }

    private static Selection? SelectionOf(JsonElement parameters, CountTable? table) =>
        parameters.TryGetProperty("selection", out var coefficient)
            ? new(
                coefficient.GetDouble(),
                parameters.GetProperty("dominance").GetDouble(),
                parameters.TryGetProperty("selectionFrom", out var changes)
                    ? changes.EnumerateArray().Select(change => (Time(change, "from", table), change.GetProperty("selection").GetDouble()))
                    : null
            )
            : null;

    private static JsonElement Parameters(JsonElement node) =>
        node.TryGetProperty("parameters", out var parameters) ? parameters
        : node.TryGetProperty("clocks", out var ranking) ? Parameters(ranking.EnumerateArray().First())
        : node.TryGetProperty("fit", out var fit) ? Parameters(fit)
        : node.GetProperty("series") is var series && series.GetArrayLength() == 1 ? Parameters(series[0])
        : throw new SwfArgumentException(
            $"it holds a fit for each of {series.GetArrayLength()} series, not one model; fit without --each, or answer with --fit --each"
        );

    private static IEnumerable<int> Places(string[] fitted, IReadOnlyList<string> wanted) =>
        fitted.SequenceEqual(wanted) ? Enumerable.Range(0, fitted.Length)
        : wanted.Except(fitted).FirstOrDefault() is { } unknown ? throw Mismatch($"it has no type '{unknown}', which the data have")
        : fitted.Except(wanted).FirstOrDefault() is { } absent ? throw Mismatch($"it has a type '{absent}', which the data lack")
        : wanted.Select(type => Array.IndexOf(fitted, type));

    private static SwfArgumentException Mismatch(string cause) =>
        new($"{cause}; to use its parameters on other types, give them as --theta, --clock and --time-scale");

    // A date is a string, and an age has "ago" beside it.
    private static double Time(JsonElement owner, string name, CountTable? table)
    {
        var (time, ago) = (owner.GetProperty(name), owner.TryGetProperty("ago", out _));
        var isDate = time.ValueKind == JsonValueKind.String;
        if (table is not null && table.Axis.Dates != isDate)
            throw new SwfArgumentException($"its {name} is {time}, and the data's times are {(isDate ? "numbers" : "dates")}");
        return isDate ? new TimeAxis(dates: true, ago: false).Parse(time.ToString()) : (ago ? -1 : 1) * time.GetDouble();
    }
}
