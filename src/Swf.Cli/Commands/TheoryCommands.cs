using System.CommandLine;
using Swf.Cli.Output;
using static System.FormattableString;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>laplace, dual and density: the prior's own quantities, which need no data.</summary>
internal sealed class TheoryCommands(Terminal terminal)
{
    private const int MostDefaultLevels = 1 << 14;

    private readonly ModelOptions model = new();
    private readonly OutputOptions output = new(terminal);
    private readonly Option<string> time = Option("--time", "T", "The time since the clock's origin.").Required();
    private readonly Option<string> lambda = Option(
            "--lambda",
            "L",
            "The argument; 'inf' gives the probability that the clock has not moved."
        )
        .Required();
    private readonly Option<string> lineages = Option("--from", "M|M1,M2,...|inf", "The starting level, a count of each type, or infinity.")
        .Required();
    private readonly Option<string> upTo = Option(
        "--up-to",
        "K",
        "The highest level to list. [default: all; from infinity, until under 1e-12 is left]"
    );
    private readonly Option<string> from = Option("--from", "X1,X2,...", "The starting shares, which sum to 1.").Required();
    private readonly Option<string> to = Option("--to", "U1,U2,...", "The shares at which to take the density.").Required();
    private readonly Option<string> form = Choice(
        "--form",
        "The series to sum. [default: auto, the more accurate]",
        "auto",
        "mixture",
        "polynomial"
    );

    public static Command[] All(Terminal terminal)
    {
        var self = new TheoryCommands(terminal);
        Option[] shared = [self.time, self.model.Spec, self.model.TimeScale, .. self.output.All];
        return
        [
            Define(
                "density",
                "The transition density, with respect to the first K-1 shares.",
                [self.from, self.to, self.model.Theta, self.form, .. shared],
                self.Density
            ),
            Define(
                "dual",
                "The law of the number of lineages that outlive a time.",
                [self.lineages, self.upTo, self.model.Theta, .. shared],
                self.Dual
            ),
            Define("laplace", "The clock's Laplace transform, E exp(-L C(T)).", [self.lambda, .. shared], self.Laplace),
        ];
    }

    private static bool IsInfinity(string text) => text.ToLowerInvariant() is "inf" or "infinity" or "∞";

    private double Time(ParseResult parsed) => parsed.Number(time, 0) / model.Scale(parsed);

    private int Laplace(ParseResult parsed)
    {
        var (value, error) = model
            .Clock(parsed)
            .Laplace(Time(parsed), IsInfinity(parsed.GetRequiredValue(lambda)) ? double.PositiveInfinity : parsed.Number(lambda, 0));
        if (error > (1e-10 * value) + 1e-300)
            terminal.Warn(Invariant($"the value may be off by {error:0.0e0}, which is more than the usual relative 1e-10"));
        return output.Write(parsed, new FieldsReport(new("value", value), new("error", error)));
    }

    private int Density(ParseResult parsed)
    {
        var (x, u) = (parsed.List(from, Number)!, parsed.List(to, Number)!);
        var kernel = model.Prior(parsed, Math.Max(2, x.Length)).Transition(Time(parsed));
        var density = kernel.Density(
            x,
            u,
            parsed.GetValue(form) switch
            {
                "mixture" => DensityForm.DirichletMixture,
                "polynomial" => DensityForm.PolynomialKernels,
                _ => DensityForm.Auto,
            }
        );
        var name = density.Form == DensityForm.DirichletMixture ? "mixture" : "polynomial";
        if (!density.Converged)
        {
            throw new SwfLimitException(
                Invariant(
                    $"the {name} series does not converge here: its last sum is {density.Value:G6}, with an error of {density.Error:0.0e0}"
                ) + (parsed.GetValue(form) is null or "auto" ? "" : "; try --form auto")
            );
        }

        if (double.IsInfinity(density.Value))
            terminal.Warn("the density is infinite at this point");
        return output.Write(
            parsed,
            new FieldsReport(new("value", density.Value), new("error", density.Error), new("atom", kernel.Atom), new("form", name))
        );
    }

    private int Dual(ParseResult parsed)
    {
        var start = parsed.GetRequiredValue(lineages);
        int[]? counts = IsInfinity(start) ? null : [.. start.Split(',').Select(text => Whole(lineages, text))];
        var kernel = model.Prior(parsed, counts?.Length > 1 ? counts.Length : null).Transition(Time(parsed));
        var highest = parsed.Whole(upTo);
        var law =
            counts is not null ? kernel.DualLevel((int)Math.Min(int.MaxValue, counts.Sum(count => (long)count)))
            : highest is { } level ? kernel.DualLevelFromInfinity(level)
            : Entrance(kernel, out highest);
        if (law.AbsoluteError > 1e-9)
            terminal.Warn(Invariant($"each probability may be off by {law.AbsoluteError:0.0e0}"));
        return output.Write(parsed, new DualReport(law, highest ?? int.MaxValue, counts?.Length > 1 ? kernel.DualTypes(counts) : null));
    }

    private static LevelLaw Entrance(TransitionKernel kernel, out int? highest)
    {
        for (var level = 64; ; level *= 4)
        {
            var law = kernel.DualLevelFromInfinity(level);
            var left = 1 - law.AtInfinity;
            highest = law.Probabilities.TakeWhile(q => (left -= q) > 1e-12).Count();
            if (highest <= level || level == MostDefaultLevels)
                return law;
        }
    }
}
