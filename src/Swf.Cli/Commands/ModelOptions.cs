using System.CommandLine;
using Swf.IO;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The model with its defaults, what was given of it as the start of a fit, and the types' names in a saved fit.</summary>
internal sealed record GivenModel(SwfModel Model, FitOptions Start, IReadOnlyList<string>? Types)
{
    public SwfPrior Prior => new(Model.Theta, Model.Clock);
}

/// <summary>The options that say what the model is. One that is given beside --model replaces that part of the saved model.</summary>
internal sealed class ModelOptions
{
    public Option<string> File { get; } =
        Option("--model", "FIT.json", "Take the model from the JSON of fit, or the best of compare. Options beside it replace its parts.");

    public Option<string> Theta { get; } = Option("--theta", "A,B,...", "Mutation parameters: one a type, or one for all. [default: 0.5]");

    public Option<string> Spec { get; } =
        Option(
            "--clock",
            "SPEC",
            """
            The random clock. [default: identity, the plain diffusion]
            drift(b), poisson(c), stable(alpha), gamma(a,b), ig(delta,gamma), tempered(alpha,q), truncated(alpha,q,r),
            A+B, inverse(S), compose(outer,inner). A bare name takes default values.
            """
        );

    public Option<string> TimeScale { get; } =
        Option(
            "--time-scale",
            "S",
            "The file's units of time in one unit of model time, such as 2N generations in years. Dates count days. [default: 1]"
        );

    public Option<string> Origin { get; } = Option("--origin", "T", "When the clock starts. [default: the first sample]");

    public Option<string> Selection { get; } =
        Option(
            "--selection",
            "S",
            "The first of two types' advantage, for each copy and unit of the file's time; or one value a type. [default: 0]"
        );

    public Option<string> SelectionFrom { get; } = Option("--selection-from", "T:S,...", "A new S from each of these times on.");

    public Option<string> Dominance { get; } = Option("--dominance", "H", "The first type's dominance. [default: 0.5]");

    public Option<string> Initial { get; } =
        Option(
            "--initial",
            "LAW",
            "The first of two shares at the origin: neutral, uniform, stationary, beta(a,b) or at(x). [default: neutral]"
        );

    /// <summary>The options of selection.</summary>
    public Option[] OfSelection => [Selection, SelectionFrom, Dominance];

    /// <summary>The model for a table, or else for this many types, or else for as many as θ has values.</summary>
    public GivenModel Read(ParseResult parsed, CountTable? table = null, int? types = null)
    {
        var saved = parsed.Read(File, path => SavedFit.Read(path, table));
        var theta = parsed.List(Theta, Real) ?? saved?.Model.Theta;
        var count = table?.Types.Count ?? types ?? saved?.Types.Count ?? Math.Max(2, theta?.Count ?? 2);
        if (theta is { Count: > 1 } && theta.Count != count)
        {
            throw parsed.GetValue(Theta) is null
                ? Bad(File, $"it has {theta.Count} types, not {count}")
                : Bad(Theta, $"there are {theta.Count} values for {count} types; give one a type, or one for all");
        }

        var start = new FitOptions
        {
            Theta = theta is [var all] ? [.. Enumerable.Repeat(all, count)] : theta,
            Clock = parsed.GetValue(Spec) is { } spec ? Clock.Parse(spec) : saved?.Model.Clock ?? Clock.Identity,
            TimeScale = parsed.Real(TimeScale) ?? saved?.Model.TimeScale,
            Origin = parsed.Time(Origin, table?.Axis) ?? saved?.Model.Origin,
            Selection = SelectionOf(parsed, table?.Axis, saved?.Model.Selection),
            InitialLaw = parsed.Read(Initial, InitialLaw.Parse) ?? saved?.Model.InitialLaw ?? InitialLaw.Neutral,
            SharedTheta = table?.TypesAreRanked ?? false,
        };
        var model = new SwfModel(start.Theta ?? Enumerable.Repeat(0.5, count), start.Clock, start.TimeScale ?? 1, start.Origin);
        return new(model.With(start.Selection, start.InitialLaw), start, saved?.Types);
    }

    /// <summary>For a command that counts time from the origin, as its own --selection-from does. A saved fit's times are moved.</summary>
    public GivenModel FromOrigin(ParseResult parsed, int? types)
    {
        var given = Read(parsed, types: types);
        var (model, selection) = (given.Model, given.Model.Selection);
        var origin =
            parsed.GetValue(SelectionFrom) is not null || selection.IsNeutral || selection.Changes.Count == 0
                ? 0
                : model.Origin ?? throw Bad(File, "its S changes, but it has no origin to count the times from; give --selection-from");
        var changes = selection.Changes.Select(change => (change.From - origin, change.Coefficient));
        var moved = new Selection(selection.Coefficient, selection.Dominance, changes);
        return given with { Model = new SwfModel(model.Theta, model.Clock, model.TimeScale).With(moved, model.InitialLaw) };
    }

    private Selection? SelectionOf(ParseResult parsed, TimeAxis? axis, Selection? saved)
    {
        // A time of day has colons too, so S follows the last.
        (double, double) Change(Option option, string text) =>
            text.LastIndexOf(':') is > 0 and var colon
                ? (TimeList.Time(option, text[..colon], axis), Real(option, text[(colon + 1)..]))
                : throw Bad(option, $"'{text}' is not a time, a colon and a coefficient");
        var coefficient = parsed.List(Selection, Real) switch
        {
            null => (double?)null,
            [var first] => first,
            [var first, var second] => first - second,
            var many => throw Bad(Selection, $"it is for two types, and takes one value or two, not {many.Length}"),
        };
        var (dominance, changes) = (parsed.Real(Dominance), parsed.List(SelectionFrom, Change));
        return (coefficient, dominance, changes) is (null, null, null)
            ? saved
            : new(coefficient ?? saved?.Coefficient ?? 0, dominance ?? saved?.Dominance ?? 0.5, changes ?? saved?.Changes);
    }
}
