namespace Swf.Core.Meshes;

/// <summary>
/// A place where a law is sharp: its angle, and the precision there, which in the angle is the size of an equivalent sample.
/// </summary>
internal readonly record struct Peak(double Angle, double Precision);

/// <summary>Where a mesh needs small cells. It is a first guess: only the agreement of two meshes vouches for an answer.</summary>
/// <param name="Background">The precision that is needed everywhere.</param>
/// <param name="Peaks">The places that need more.</param>
internal sealed record Grading(double Background, Peak[] Peaks)
{
    // A cell spans so many standard deviations, and beyond three of them cells widen by this share of the distance.
    private const double Span = 14,
        Growth = 0.5;

    // Even meshes are shared, so up to this many cells they are preferred.
    private const int FewCells = 6;

    /// <summary>The numbers of cells that are tried, each about √2 times the last.</summary>
    public static int[] Ladder { get; } = [2, 3, 4, 6, 8, 11, 16, 23, 32, 45];

    /// <summary>The cells that an even mesh needs.</summary>
    public double EvenCells { get; } = CellsFor(Background + Peaks.Max(peak => peak.Precision));

    public bool IsEven => EvenCells <= FewCells || Cells(Marks) > 0.7 * EvenCells;

    /// <summary>The cells that are needed.</summary>
    public double Needed => IsEven ? EvenCells : Cells(Marks);

    // Angles an eighth of a cell apart. The last is at or past π.
    private double[] Marks => field ??= [.. March()];

    /// <summary>The even cells that a precision needs.</summary>
    public static double CellsFor(double precision) => Math.PI * Math.Sqrt(precision) / Span;

    public static double[] Even(int cells) => [.. Enumerable.Range(0, cells).Select(i => Math.PI * i / cells), Math.PI];

    /// <summary>The edges of so many cells, with widths in the wanted proportions.</summary>
    public double[] Edges(int cells)
    {
        double At(double mark) => double.Lerp(Marks[(int)mark], Marks[(int)mark + 1], mark % 1);
        return [.. Enumerable.Range(0, cells).Select(i => At(8 * Cells(Marks) * i / cells)), Math.PI];
    }

    private static double Cells(double[] marks) => (marks.Length - 1 - ((marks[^1] - Math.PI) / (marks[^1] - marks[^2]))) / 8;

    private IEnumerable<double> March()
    {
        var angle = 0.0;
        for (var steps = 0; angle < Math.PI; angle += ++steps > 16 * Ladder[^1] ? Math.PI : Width(angle) / 8)
            yield return angle;
        yield return angle;
    }

    private double Width(double angle)
    {
        var width = Math.Min(Math.PI / 2, Span / Math.Sqrt(Background));
        foreach (var (place, precision) in Peaks)
        {
            var deviation = 1 / Math.Sqrt(Background + precision);
            width = Math.Min(width, (Span * deviation) + (Growth * Math.Max(0, Math.Abs(angle - place) - (3 * deviation))));
        }

        return width;
    }
}
