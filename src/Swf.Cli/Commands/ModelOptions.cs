using System.CommandLine;
using Swf.IO;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The options that say what the model is.</summary>
internal sealed class ModelOptions
{
    public Option<string> Theta { get; } = Option("--theta", "A,B,...", "Mutation parameters: one a type, or one for all. [default: 0.5]");

    public Option<string> Spec { get; } =
        Option(
            "--clock",
            "SPEC",
            """
            The random clock. [default: identity, the plain diffusion]
            drift(b), poisson(c), stable(alpha), gamma(a,b), ig(delta,gamma), tempered(alpha,q), truncated(alpha,q,r), A+B, inverse(S), compose(outer,inner).
            A bare name takes default values.
            """
        );

    public Option<string> TimeScale { get; } =
        Option(
            "--time-scale",
            "S",
            "The file's units of time in one unit of model time, such as 2N generations in years. Dates count days. [default: 1]"
        );

    public Option<string> Origin { get; } = Option("--origin", "T", "When the clock starts. [default: the first sample]");

    public Clock Clock(ParseResult parsed) => parsed.GetValue(Spec) is { } spec ? Swf.Clock.Parse(spec) : Swf.Clock.Identity;

    /// <summary>θ for this many types; if that is open, for as many as it has values, and at least 2.</summary>
    public double[] ThetaFor(ParseResult parsed, int? known)
    {
        var given = parsed.List(Theta, Number) ?? [0.5];
        var types = known ?? Math.Max(2, given.Length);
        if (given.Length != 1)
            return given.Length == types
                ? given
                : throw Bad(Theta, $"there are {given.Length} values for {types} types; give one a type, or one for all");
        var all = new double[types];
        for (var i = 0; i < types; i++)
            all[i] = given[0];
        return all;
    }

    public SwfModel Model(ParseResult parsed, int types, TimeAxis axis) =>
        new(
            ThetaFor(parsed, types),
            Clock(parsed),
            parsed.Number(TimeScale, 1),
            parsed.GetValue(Origin) is { } origin ? Time(axis, Origin, origin) : null
        );

    /// <summary>The given values as a fit's starting points, without the defaults of those left out.</summary>
    public FitOptions Starts(ParseResult parsed, SwfModel given) =>
        new()
        {
            Theta = parsed.GetValue(Theta) is null ? null : given.Theta,
            TimeScale = parsed.GetValue(TimeScale) is null ? null : given.TimeScale,
        };

    public SwfPrior Prior(ParseResult parsed, int? types) => new(ThetaFor(parsed, types), Clock(parsed));

    /// <summary>The time scale, for the commands that divide by it themselves.</summary>
    public double Scale(ParseResult parsed) =>
        parsed.Number(TimeScale, 1) is var scale && scale > 0 && double.IsFinite(scale)
            ? scale
            : throw Bad(TimeScale, $"it must be positive and finite, not {Text.Number(scale)}");

    public static double Time(TimeAxis axis, Option option, string text)
    {
        try
        {
            return axis.Parse(text);
        }
        catch (SwfArgumentException problem)
        {
            throw Bad(option, problem.Message);
        }
    }
}
