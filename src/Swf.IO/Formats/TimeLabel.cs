namespace Swf.IO;

/// <summary>A column's name that holds a time, and perhaps a replicate: 15, 2021-01-04, X2021, week_3, F15.R2.</summary>
internal sealed record TimeLabel(string Time, string Unit = "", string? Replicate = null)
{
    public static TimeLabel? Of(string name)
    {
        // R puts an X before a name that begins with a digit.
        if (CellReader.IsValue(name) || (name is ['X', >= '0' and <= '9', ..] && CellReader.IsValue(name[1..])))
            return new(name.TrimStart('X'));
        string[] words = ["", .. ColumnName.WordsOf(name)];
        var numbers = words.Zip(words[1..]).Where(pair => char.IsDigit(pair.Second[0]));
        var replicates = numbers.Where(pair => pair.First is "r" or "rep" or "replicate");
        return numbers.Except(replicates).ToArray() is [var (unit, time)] && IsUnit(unit)
            ? new(time, unit, replicates.Select(pair => pair.Second).FirstOrDefault())
            : null;
    }

    /// <summary>The labels of all the names, if each is a time and all are of one kind.</summary>
    public static TimeLabel[]? OfAll(IEnumerable<string> names) =>
        names.Select(Of).ToArray() is var labels
        && labels.All(label => label is not null)
        && labels.DistinctBy(label => (label!.Unit, label.Replicate is null, DateText.IsDate(label.Time))).Count() == 1
            ? [.. labels.OfType<TimeLabel>()]
            : null;

    private static bool IsUnit(string word) => word is "f" or "g" or "t" or "d" or "w" || new ColumnName(word).IsTime;
}
