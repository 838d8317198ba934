using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Swf.IO;

/// <summary>Rewrites one sheet as tab-separated text, a line for each row, so that every layout and message serves workbooks too.</summary>
internal static class Workbook
{
    public static byte[] ToText(Source source)
    {
        using var file = source.Open();
        if (file.Length > InputLimits.WorkbookBytes)
            throw TooLarge(source);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(file);
            return Choose(reader, source);
        }
        catch (Exception problem) when (!CountSeries.IsFault(problem))
        {
            // The library lets through whatever its zip, XML and number parsers throw.
            throw source.Bad("it is not an Excel workbook, or is damaged or locked; save the table as .xlsx or CSV");
        }
    }

    private static byte[] Choose(IExcelDataReader reader, Source source)
    {
        var (sheet, names) = (source.Options.Sheet, new List<string>());
        do
        {
            names.Add($"'{reader.Name}'");
            var wanted = sheet?.Equals(reader.Name, StringComparison.OrdinalIgnoreCase) ?? reader.VisibleState == "visible";
            if (!wanted || Write(reader, source) is not { } text)
                continue;
            if (sheet is null && reader.ResultsCount > 1)
                source.Warn($"reading the sheet '{reader.Name}', one of {reader.ResultsCount}; --sheet picks another");
            return text;
        } while (reader.NextResult());

        throw sheet is null ? source.Empty() : source.Bad($"no sheet '{sheet}' has data (--sheet); it has {string.Join(", ", names)}");
    }

    private static byte[]? Write(IExcelDataReader reader, Source source)
    {
        var (text, width, formulas) = (new MemoryStream(), 0, Formulas.Uncalculated(source, reader.Name));
        using var writer = new StreamWriter(text);
        var lastFormulaRow = formulas.Select(row => row.Key).DefaultIfEmpty(-1).Max();
        for (var row = 0; reader.Read() is var read && (read || row <= lastFormulaRow); row++)
        {
            if (row == InputLimits.SheetRows || text.Length > 5L * InputLimits.WorkbookBytes)
                throw TooLarge(source);

            // Formatting alone can make a sheet thousands of columns wide.
            var (filled, marked) = (read ? reader.FieldCount : 0, formulas[row]);
            while (filled > 0 && reader.IsDBNull(filled - 1))
                filled--;
            var used = Math.Max(filled, marked.DefaultIfEmpty(-1).Max() + 1);
            width = Math.Max(width, used);
            var cells = Enumerable.Range(0, width).Select(c => marked.Contains(c) ? Formulas.Mark : Cell(c < filled ? reader[c] : null));
            writer.Write(string.Join('\t', used > 0 ? cells : []) + '\n');
        }

        writer.Flush();
        return width == 0 ? null : text.ToArray();
    }

    private static string Cell(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString("yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture),

            // A fourth decimal shows that the point does not mark thousands.
            double number => NumberText.Write(number) is var text && text is [.., '.', _, _, _] ? text + "0" : text,
            var other => Quote(Convert.ToString(other, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ").Replace('\t', ' ')),
        };

    private static string Quote(string text) => text.Contains('"') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private static SwfLimitException TooLarge(Source source) =>
        source.TooLarge($"it is beyond the limit for a workbook, {InputLimits.WorkbookBytes / 1_000_000} MB; save it as CSV");
}
