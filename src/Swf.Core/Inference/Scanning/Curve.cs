namespace Swf.Core.Inference.Scanning;

/// <summary>A log-likelihood at a place on an <see cref="Axis"/>, with a bound on its error.</summary>
internal readonly record struct Knot(double Place, double Log, double Error);

/// <summary>
/// Selection coefficients by their place z from −Edge to Edge, in proportion to sinh(z/4). Loci that ask for the same places share their
/// operators, so places are whole numbers, or their halves, quarters and so on.
/// </summary>
/// <param name="Edge">The last place.</param>
/// <param name="Limit">The coefficient there.</param>
internal readonly record struct Axis(int Edge, double Limit)
{
    private const double Step = 0.25;

    /// <summary>The axis whose first step from 0 is about this coefficient, or less.</summary>
    public static Axis Of(double unit, double limit) => new(Math.Max(8, 2 * (int)Math.Round(Math.Asinh(Step * limit / unit) / (2 * Step))), limit);

    public double At(double place) => Limit * (Math.Sinh(Step * place) / Math.Sinh(Step * Edge));

    public double PlaceOf(double coefficient) => Math.Asinh(coefficient / Limit * Math.Sinh(Step * Edge)) / Step;
}

/// <summary>What is known of one locus' log-likelihood in S. It asks for more until its maximum and its interval are settled.</summary>
/// <param name="Axis">The axis.</param>
/// <param name="Cutoff">The fall that ends the interval.</param>
/// <param name="Knots">The values, by rising place. The place 0 is among them.</param>
internal sealed record Curve(Axis Axis, double Cutoff, Knot[] Knots)
{
    /// <summary>What interpolation may add to the error.</summary>
    public const double Tolerance = 4e-4;

    // Interpolation passes on the knots' errors, at most so many times over.
    private const double Spreading = 1.5;
    private const double Finest = 1.0 / 4096;

    /// <summary>The places to start from, around a guess.</summary>
    public static double[] Around(Axis axis, double guess) =>
        (int)Math.Clamp(Math.Round(axis.PlaceOf(guess)), 4 - axis.Edge, axis.Edge - 4) is var centre
            ? [.. Enumerable.Range(centre - 4, 9).Append(0).Distinct().Select(place => (double)place)]
            : [];

    public Curve With(IEnumerable<Knot> more) => this with { Knots = [.. Knots.Concat(more).OrderBy(knot => knot.Place)] };

    /// <summary>The places that it needs next, or else the test.</summary>
    public (double[] Wanted, SelectionTest Test) Read()
    {
        var (best, last) = (Array.IndexOf(Knots, Knots.MaxBy(knot => knot.Log)), Knots.Length - 1);
        var summit = new[] { best - 1, best }.Where(i => i >= 0 && i < last).Select(i => new Arc(Knots, i)).Select(arc => (Arc: arc, arc.Top));
        var (peak, (place, log)) = summit.MaxBy(one => one.Top.Log);
        var (first, final) = (Array.FindIndex(Knots, knot => knot.Log >= log - Cutoff), Array.FindLastIndex(Knots, knot => knot.Log >= log - Cutoff));

        // An interval that holds no knot is narrower than its arc, which must be split.
        if (first < 0)
            return ([(peak.From + peak.To) / 2], default!);
        var (lower, upper) = (first > 0 ? new Arc(Knots, first - 1) : null, final < last ? new Arc(Knots, final) : null);
        Arc[] arcs = [.. new[] { peak, lower, upper }.OfType<Arc>()];
        double[] outward = [.. lower is null ? Beyond(-1) : [], .. upper is null ? Beyond(1) : []];
        return (
            outward.Length > 0 ? outward : [.. arcs.Where(arc => arc.Error > Tolerance).SelectMany(Refining).Distinct()],
            new(
                Axis.At(place),
                lower is null ? double.NegativeInfinity : Axis.At(lower.Crossing(log - Cutoff)),
                upper is null ? double.PositiveInfinity : Axis.At(upper.Crossing(log - Cutoff)),
                log,
                Array.Find(Knots, knot => knot.Place == 0).Log,
                Math.Max(arcs.Max(arc => arc.Error + (Spreading * arc.KnotError)), Array.Find(Knots, knot => knot.Place == 0).Error)
            )
        );
    }

    // The next two places on a side. A long walk takes every other one.
    private IEnumerable<double> Beyond(int side)
    {
        var (stride, reached) = (Knots.Length < 13 ? 1 : 2, side * (side < 0 ? Knots[0] : Knots[^1]).Place);
        var next = (Math.Floor(reached / stride) + 1) * stride;
        return new[] { next, next + stride }.Where(place => place <= Axis.Edge).Select(place => side * place);
    }

    // More knots on a side that has few, or else the middle of the widest arc nearby.
    private IEnumerable<double> Refining(Arc arc)
    {
        double[] outward = [.. arc.First < 2 ? Beyond(-1) : [], .. arc.First > Knots.Length - 4 ? Beyond(1) : []];
        double Width(int i) => Knots[i + 1].Place - Knots[i].Place;
        var widest = new[] { 0, -1, 1 }.Select(shift => arc.First + shift).Where(i => i >= 0 && i < Knots.Length - 1).MaxBy(Width);
        var half = Math.ScaleB(1, Math.ILogB(Width(widest) / 2));
        return outward.Length > 0 ? outward
            : half < Finest ? []
            : [Math.Round((Knots[widest].Place + Knots[widest + 1].Place) / (2 * half)) * half];
    }
}
