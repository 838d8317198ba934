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
            SharedTheta = table?.TypesAreRanked ?? false,
        };
        return new(new(start.Theta ?? Enumerable.Repeat(0.5, count), start.Clock, start.TimeScale ?? 1, start.Origin), start, saved?.Types);
    }
}
