namespace Swf.Core.Inference.Scanning;

/// <summary>
/// A log-likelihood at a place on an <see cref="Axis"/>, with a bound on its error, and the cells that gave it; 0 for no even mesh.
/// </summary>
internal readonly record struct Knot(double Place, double Log, double Error, int Cells)
{
    public bool IsKnown => double.IsFinite(Error);
}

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
    public static Axis Of(double unit, double limit) =>
        new(Math.Max(8, 2 * (int)Math.Round(Math.Asinh(Step * limit / unit) / (2 * Step))), limit);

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

    /// <summary>The rising places to start from: around a guess, about a standard error apart.</summary>
    public static double[] Around(Axis axis, double guess, double error)
    {
        var width = (axis.PlaceOf(guess + error) - axis.PlaceOf(guess - error)) / 2;
        var stride = Math.Clamp(Math.Pow(2, Math.Round(Math.Log2(width))), 16 * Finest, 1);
        var centre = stride * Math.Round(Math.Clamp(axis.PlaceOf(guess), (3 * stride) - axis.Edge, axis.Edge - (3 * stride)) / stride);
        return [.. Enumerable.Range(-3, 7).Select(k => centre + (k * stride))];
    }

    public Curve With(IEnumerable<Knot> more) => this with { Knots = [.. Knots.Concat(more).OrderBy(knot => knot.Place)] };

    /// <summary>The finer mesh and the larger error of the knots on either side of a place; 0 cells unless even meshes gave both.</summary>
    public (int Cells, double Error) Between(double place) =>
        Array.FindIndex(Knots, knot => knot.Place > place) is > 0 and var next
        && (Knots[next - 1], Knots[next]) is ({ Cells: > 0 } left, { Cells: > 0 } right)
            ? (Math.Max(left.Cells, right.Cells), Math.Max(left.Error, right.Error))
            : default;

    /// <summary>The places that it needs next, or else the test.</summary>
    public (double[] Wanted, Option<SelectionTest> Test) Read()
    {
        var (best, last) = (Array.IndexOf(Knots, Knots.MaxBy(knot => knot.Log)), Knots.Length - 1);
        var summit = new[] { best - 1, best }
            .Where(i => i >= 0 && i < last)
            .Select(i => new Arc(Knots, i))
            .Select(arc => (Arc: arc, arc.Top));
        var (peak, (place, log)) = summit.MaxBy(one => one.Top.Log);
        var (first, final) = (
            Array.FindIndex(Knots, knot => knot.Log >= log - Cutoff),
            Array.FindLastIndex(Knots, knot => knot.Log >= log - Cutoff)
        );

        // An interval that holds no knot is narrower than its arc, which must be split.
        if (first < 0)
            return ([(peak.From + peak.To) / 2], None);
        var (lower, upper) = (first > 0 ? new Arc(Knots, first - 1) : null, final < last ? new Arc(Knots, final) : null);
        Arc[] arcs = [.. new[] { peak, lower, upper }.OfType<Arc>()];
        double[] outward = [.. lower is null ? Beyond(-1) : [], .. upper is null ? Beyond(1) : []];
        return (
            outward.Length > 0 ? outward : [.. arcs.Where(arc => arc.Error > Tolerance).SelectMany(Refining).Distinct()],
            new SelectionTest(
                Axis.At(place),
                lower is null ? double.NegativeInfinity : Axis.At(lower.Crossing(log - Cutoff)),
                upper is null ? double.PositiveInfinity : Axis.At(upper.Crossing(log - Cutoff)),
                log,
                Array.Find(Knots, knot => knot.Place == 0).Log,
                Math.Max(arcs.Max(arc => arc.Error + (Spreading * arc.KnotError)), Array.Find(Knots, knot => knot.Place == 0).Error)
            )
        );
    }

    // The next two places on a side, as far apart as the last two. A long walk doubles its stride.
    private IEnumerable<double> Beyond(int side)
    {
        var (reached, before) = side < 0 ? (-Knots[0].Place, -Knots[1].Place) : (Knots[^1].Place, Knots[^2].Place);
        var stride = Math.ScaleB(1, Math.ILogB(Knots.Length < 13 ? Math.Min(1, reached - before) : Math.Min(2, 2 * (reached - before))));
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
