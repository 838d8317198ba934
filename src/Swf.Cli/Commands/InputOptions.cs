using System.CommandLine;
using Swf.IO;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The file of counts, and the options that say how to read it.</summary>
internal sealed class InputOptions(Terminal terminal)
{
    private readonly Option<bool> ago = new("--ago") { Description = "Times count backwards, as in years before present." };

    private readonly Option<string> times = Option("--times", "T,...", "The time of each sample, for sync and diplo-locus files."),
        replicates = Option("--replicates", "R,...", "The replicate of each sample, for the same files. Each replicate is a series."),
        bases = Choice("--bases", "Of a sync site, keep the two commonest bases or all four. [default: two]", "two", "all"),
        timeColumn = Option(
            "--time-column",
            "NAME",
            "The column of times, by name or number. [default: one named like a time, or the first]"
        ),
        countColumns = Option("--count-columns", "NAME,...", "The columns of counts. [default: all others that hold numbers]"),
        sizeColumn = Option("--size-column", "NAME", "The column of sample sizes; what the counts leave of it is the type 'other'."),
        seriesColumns = Option("--series-column", "NAME,...", "The column or columns that name the series. [default: series]"),
        typeColumn = Option("--type-column", "NAME", "The column that names the type, in a long table. [default: variant]"),
        sheet = Option("--sheet", "NAME", "The sheet of a workbook. [default: the first with data]"),
        delimiter = Choice("--delimiter", "What separates cells. [default: as the file shows]", "comma", "semicolon", "tab", "space"),
        decimalMark = Choice("--decimal", "The decimal mark; the other groups thousands. [default: as the file shows]", "point", "comma"),
        dateOrder = Choice("--date-order", "Day or month first in 03/04/2020. [default: as the file shows]", "dmy", "mdy");

    public Argument<string> File { get; } =
        new("FILE")
        {
            Description =
                "A table with a time column and a count column for each type; a column named 'series' splits it. "
                + "Long tables, sync, diplo-locus, WFABC, gzip and .xlsx are recognised too. '-' is standard input.",
        };

    public Option[] All =>
        [
            ago,
            times,
            replicates,
            bases,
            timeColumn,
            countColumns,
            sizeColumn,
            seriesColumns,
            typeColumn,
            sheet,
            delimiter,
            decimalMark,
            dateOrder,
        ];

    public CountTable Read(ParseResult parsed, bool quietly = false) =>
        (parsed.GetRequiredValue(File), Options(parsed) with { Warn = quietly ? null : terminal.Warn }) switch
        {
            ("-", var options) => CountTable.Read(terminal.Input(), options),
            var (path, options) => CountTable.Read(path, options),
        };

    private ReadOptions Options(ParseResult parsed) =>
        new()
        {
            Ago = parsed.GetValue(ago),
            Times = parsed.GetValue(times),
            Replicates = parsed.GetValue(replicates),
            Bases = parsed.GetValue(bases),
            TimeColumn = parsed.GetValue(timeColumn),
            CountColumns = parsed.GetValue(countColumns),
            SizeColumn = parsed.GetValue(sizeColumn),
            SeriesColumns = parsed.GetValue(seriesColumns),
            TypeColumn = parsed.GetValue(typeColumn),
            Sheet = parsed.GetValue(sheet),
            Delimiter = parsed.GetValue(delimiter) switch
            {
                "comma" => ',',
                "semicolon" => ';',
                "tab" => '\t',
                "space" => ' ',
                _ => '\0',
            },
            DecimalMark = parsed.GetValue(decimalMark) switch
            {
                "point" => '.',
                "comma" => ',',
                _ => '\0',
            },
            DateOrder = parsed.GetValue(dateOrder) switch
            {
                "dmy" => DateOrder.DayFirst,
                "mdy" => DateOrder.MonthFirst,
                _ => DateOrder.Unknown,
            },
        };
}
