using System.IO.Compression;
using System.Xml;

namespace Swf.IO;

/// <summary>Finds the formulas of an .xlsx sheet that were never calculated, which ExcelDataReader gives as blanks or zeros.</summary>
internal static class Formulas
{
    /// <summary>Stands for such a cell in the text, so that it is a fault only if it is read.</summary>
    public const string Mark = "=uncalculated";

    /// <summary>Their columns by row, both from 0.</summary>
    public static ILookup<int, int> Uncalculated(Source workbook, string sheet)
    {
        using var file = workbook.Open();
        using var zip = file.ReadByte() == 'P' ? new ZipArchive(file) : null;
        var id = Find("xl/workbook.xml", "sheet", xml => xml["name"] == sheet ? xml["r:id"] : null);
        var target = Find("xl/_rels/workbook.xml.rels", "Relationship", xml => xml["Id"] == id ? xml["Target"] : null);
        var formulas = Results(Nodes(zip, target is ['/', .. var path] ? path : $"xl/{target}")).ToList();

        // Libraries that cannot calculate write no result, or else write 0 for all and ask for a calculation on loading.
        var stale = Find("xl/workbook.xml", "calcPr", xml => xml["fullCalcOnLoad"]) is "1" or "true" && formulas.All(f => f.Result == "0");
        return formulas
            .Where(formula => stale || formula.Result is null)
            .ToLookup(
                formula => formula.Cell.Where(char.IsAsciiDigit).Aggregate(0, (row, c) => (10 * row) + c - '0') - 1,
                formula => formula.Cell.Take(3).Where(char.IsAsciiLetterUpper).Aggregate(0, (column, c) => (26 * column) + c - '@') - 1
            );

        string? Find(string part, string element, Func<XmlReader, string?> pick) =>
            Nodes(zip, part).Where(xml => xml.LocalName == element).Select(pick).FirstOrDefault(value => value is not null);
    }

    // A cell is <c r="B2"><f>formula</f><v>result</v></c>. Only a result that is text may be empty.
    private static IEnumerable<(string Cell, string? Result)> Results(IEnumerable<XmlReader> nodes)
    {
        var (cell, element, isFormula, result) = ("", "", false, (string?)null);
        foreach (var xml in nodes)
        {
            element = xml.NodeType == XmlNodeType.Element ? xml.LocalName : element;
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
                (cell, isFormula, result) = (xml["r"] ?? "", false, xml["t"] == "str" ? "" : null);
            else if (xml.NodeType == XmlNodeType.Text && element != "f")
                result = xml.Value;
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "c" } && isFormula)
                yield return (cell, result);
            isFormula |= element == "f";
        }
    }

    private static IEnumerable<XmlReader> Nodes(ZipArchive? zip, string part)
    {
        using var xml = zip?.GetEntry(part) is { } entry ? XmlReader.Create(entry.Open(), new() { CloseInput = true }) : null;
        while (xml?.Read() == true)
            yield return xml;
    }
}
