namespace Swf.IO;

/// <summary>A column: its place, its name, and what its first cells are like.</summary>
internal sealed class Column(int index, string name, List<Row> first) : ColumnName(name)
{
    public int Index => index;

    public IEnumerable<string> Cells => first.Select(row => row[index]);

    /// <summary>The first cells as numbers, with 0 for what is none. Since they are to be counts, 1.234 is in thousands.</summary>
    public double[] Numbers => field ??= [.. Cells.Select(Number)];

    public bool IsText =>
        !Cells.Any(cell => NumberText.IsNumber(cell) || cell == Formulas.Mark)
        && (Cells.Any(cell => !CellReader.IsMissing(cell)) || Key is "note" or "notes" or "comment" or "comments");

    public bool HoldsValues => Mostly(CellReader.IsValue);

    public bool HoldsDates => Mostly(cell => DateText.IsDate(cell));

    public bool HoldsPercentages => Mostly(cell => cell.EndsWith('%'));

    /// <summary>Named like shares, and no counts by its cells.</summary>
    public bool HoldsShares => HintsAtShare && (Numbers.Any(number => Math.Abs(number - Math.Round(number)) > 1e-6) || HoldsPercentages);

    /// <summary>Whether it holds of most cells that are not missing, so that one bad cell spoils only its own series.</summary>
    public bool Mostly(Func<string, bool> holds) => Cells.Where(cell => !CellReader.IsMissing(cell)).Sum(cell => holds(cell) ? 1 : -1) > 0;

    private static double Number(string cell) =>
        NumberText.Read(cell, '\0', out var value) == Reading.Ambiguous && cell.Contains('.') ? Math.Round(1000 * value) : value;
}
