using System.Globalization;
using Swf.Cli.Output;
using Swf.Reports;
using static System.FormattableString;
using static Swf.Reports.Text;

namespace Swf.Cli.Scanning;

/// <summary>A row for each locus, with its q-value.</summary>
internal sealed class ScanListing(RowSpool spool, ScanSummary summary, Making making) : IListing
{
    public static string[] Header { get; } = ["id", "chromosome", "position", "allele", "status", .. ScanRow.Names, "q"];

    public Table Csv => new(Header, Rows.Select(one => Cells(one.Row, one.Q)));

    public IEnumerable<Table> Tables
    {
        get
        {
            var first = spool.Rows.FirstOrDefault();
            var (isPlaced, hasAlleles) = (first is { Chromosome: not "" }, first is { Allele: not "" });
            yield return Table.Of(Rows, [
                new("id", one => one.Row.Id),
                isPlaced ? new("chromosome", one => one.Row.Chromosome) : null,
                isPlaced ? new("position", one => Invariant($"{one.Row.Position}")) : null,
                hasAlleles ? new("allele", one => one.Row.Allele) : null,
                new("S", one => Shown(one.Row.Selection, "G4")),
                new("lower", one => Shown(one.Row.Lower, "G4")),
                new("upper", one => Shown(one.Row.Upper, "G4")),
                new("statistic", one => Shown(one.Row.Statistic, "F2")),
                new("p", one => Shown(one.Row.P, "G3")),
                new("q", one => Shown(one.Q, "G3")),
                new("status", one => one.Row.Status),
            ]);
        }
    }

    public IEnumerable<Field> Json =>
        [
            .. making.Fields,
            new("tested", summary.Tested),
            Known("inflation", summary.Inflation.Factor),
            new("warnings", making.Warnings.Concat(summary.Warnings)),
            new("series", Rows.Select(one => FieldsOf(one.Row, one.Q))),
        ];

    private IEnumerable<(ScanRow Row, double Q)> Rows => spool.Rows.Zip(summary.QValues);

    private static Field Known(string name, double value) => new(name, double.IsNaN(value) ? null : value);

    private static string Cell(double value) => double.IsNaN(value) ? "" : Number(value);

    private static string Shown(double value, string format) =>
        double.IsNaN(value) ? "-"
        : double.IsInfinity(value) ? (value < 0 ? "-inf" : "inf")
        : (value + 0.0).ToString(format, CultureInfo.InvariantCulture);

    private static string[] Cells(ScanRow row, double q) =>
        [row.Id, row.Chromosome, Invariant($"{row.Position}"), row.Allele, row.Status, .. Array.ConvertAll(row.Numbers, Cell), Cell(q)];

    private static Field[] FieldsOf(ScanRow row, double q) =>
        [
            new("id", row.Id),
            new("chromosome", row.Chromosome is "" ? null : row.Chromosome),
            new("position", row.Position),
            new("allele", row.Allele is "" ? null : row.Allele),
            new("status", row.Status),
            .. ScanRow.Names.Zip(row.Numbers, Known),
            Known("q", q),
        ];
}
