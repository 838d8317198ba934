using static System.FormattableString;

namespace Swf.Reports;

/// <summary>A picture of any number of dots. It keeps one of each colour to a cell smaller than a dot, so its size is bounded.</summary>
internal sealed class Scatter(int width, int height, double right, double top)
{
    private const int Left = 52,
        Below = 44,
        Margin = 12,
        Cell = 2;

    private readonly SortedDictionary<Ink, HashSet<(int X, int Y)>> dots = [];
    private readonly List<Html> marks = [];

    /// <summary>The colours, from the bottom layer to the top.</summary>
    public enum Ink
    {
        Grey,
        Blue,
        Orange,
    }

    /// <summary>Round numbers between two others, at most about so many.</summary>
    public static IEnumerable<double> Ticks(double from, double to, int most)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10((to - from) / most)));
        var step = power * Array.Find([1, 2, 5, 10], times => times * power * most >= to - from || times == 10);
        return Enumerable.Range(0, most + 2).Select(i => (Math.Ceiling(from / step) + i) * step).TakeWhile(tick => tick <= to);
    }

    public void Dot(Ink ink, double x, double y)
    {
        var cells = dots.TryGetValue(ink, out var known) ? known : dots[ink] = [];
        cells.Add((Cell * (int)Math.Round(X(x) / Cell), Cell * (int)Math.Round(Y(y) / Cell)));
    }

    public void Dashes((double X, double Y) from, (double X, double Y) to) =>
        marks.Add(Html.Of($"<path class=\"dashes\" d=\"M{X(from.X):F1} {Y(from.Y):F1}L{X(to.X):F1} {Y(to.Y):F1}\"/>"));

    /// <summary>A label under the horizontal axis, unless it needs more than this room along it.</summary>
    public void Label(double x, string text, double? room = null)
    {
        if (room is null || X(room.Value) - Left >= 7 * text.Length)
            marks.Add(Html.Of($"<text x=\"{X(x):F1}\" y=\"{height - Below + 18}\">{text}</text>"));
    }

    /// <summary>The picture with its caption. The id must be unique in the page.</summary>
    public Html Figure(string id, Html caption, string across, string up)
    {
        var grid = Ticks(0, top, 8)
            .Select(y => Html.Of($"<path class=\"grid\" d=\"M{Left} {Y(y):F1}H{width - Margin}\"/>{Numeral(y)}"));
        var layers = dots.Select(layer => Html.Of($"<path class=\"dots {Name(layer.Key)}\" d=\"{Path(layer.Value)}\"/>"));
        return Html.Of(
            $"""
            <figure style="max-width: {width}px"><figcaption id="{id}">{caption}</figcaption>
            <svg viewBox="0 0 {width} {height}" role="img" aria-labelledby="{id}">{grid}{layers}{marks}
            <text x="{X(right / 2):F1}" y="{height - 6}">{across}</text>
            <text transform="translate(14 {Y(top / 2):F1}) rotate(-90)">{up}</text></svg></figure>
            """
        );
    }

    private static string Name(Ink ink) => ink == Ink.Grey ? "grey" : ink == Ink.Blue ? "blue" : "orange";

    private static string Path(IEnumerable<(int X, int Y)> cells) =>
        string.Concat(cells.Order().Select(cell => Invariant($"M{cell.X} {cell.Y}h.1")));

    private Html Numeral(double y) => Html.Of($"<text class=\"end\" x=\"{Left - 8}\" y=\"{Y(y) + 4:F1}\">{y:G6}</text>");

    private double X(double x) => Left + (x / right * (width - Left - Margin));

    private double Y(double y) => height - Below - (y / top * (height - Below - Margin));
}
