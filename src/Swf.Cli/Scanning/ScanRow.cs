using Swf.Reports;

namespace Swf.Cli.Scanning;

/// <summary>One locus of a scan's results. A number that it lacks is NaN.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Chromosome">Its chromosome, or nothing.</param>
/// <param name="Position">Its position, if that is known.</param>
/// <param name="Allele">The bases of the type whose advantage S is, or nothing.</param>
internal sealed record ScanRow(string Id, string Chromosome, long? Position, string Allele)
{
    /// <summary>The names of the <see cref="Numbers"/> in CSV and JSON.</summary>
    public static string[] Names { get; } =
        ["selection", "lower", "upper", "logLikelihood", "neutralLogLikelihood", "statistic", "p", "pError"];

    public string Status { get; init; } = "";

    public double[] Numbers { get; init; } = [];

    public double Selection => Numbers[0];

    public double Lower => Numbers[1];

    public double Upper => Numbers[2];

    public double Statistic => Numbers[5];

    public double P => Numbers[6];

    public bool IsCalibrated => !double.IsNaN(Numbers[7]);

    public ScanPoint Point => new(Id, Chromosome is "" ? null : Chromosome, Position, Selection, P);

    /// <summary>The row with its result, and with the p-value that is to be shown and any Monte Carlo error of that.</summary>
    public ScanRow With(LocusResult found, bool isFiltered, (double Value, double Error) p) =>
        this with
        {
            Status = found.Status switch
            {
                LocusStatus.Tested => "tested",
                LocusStatus.NoVariation => "no-variation",
                LocusStatus.NoCalls => isFiltered ? "filtered" : "no-calls",
                LocusStatus.Invalid => "invalid",
                _ => "beyond-limit",
            },
            Numbers =
            [
                found.Selection,
                found.Interval.Lower,
                found.Interval.Upper,
                found.LogLikelihood,
                found.NeutralLogLikelihood,
                found.Statistic,
                p.Value,
                p.Error,
            ],
        };
}
