using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Figures;

/// <summary>One plot of a figure.</summary>
internal sealed class Panel(string title, string across, string up, double highest)
{
    private const int Width = 440,
        Height = 320;

    // Okabe and Ito's colours, which the colour-blind can tell apart.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000"];

    private readonly PlotModel plot = new()
    {
        Title = title,
        TitleFontSize = 13,
        PlotMargins = new(48, 4, 10, 40),
        DefaultFont = "Arial",
        Background = OxyColors.White,
        Legends =
        {
            new Legend
            {
                LegendFontSize = 11,
                LegendMargin = 30,
                LegendPadding = 0,
                LegendLineSpacing = 3,
            },
        },
        Axes =
        {
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = across,
                MinimumPadding = 0,
                MaximumPadding = 0,
            },
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = up,
                Minimum = 0,
                Maximum = highest,
                AxisTitleDistance = 18,
            },
        },
    };

    /// <summary>The panels as one SVG, two to a row.</summary>
    public static string Grid(Panel[] panels)
    {
        var figure = new XElement(
            (XNamespace)"http://www.w3.org/2000/svg" + "svg",
            new XAttribute("viewBox", $"0 0 {2 * Width} {(panels.Length + 1) / 2 * Height}")
        );
        foreach (var (i, panel) in panels.Index())
        {
            var svg = XElement.Parse(
                SvgExporter.ExportToString(panel.plot, Width, Height, isDocument: false, useVerticalTextAlignmentWorkaround: true)
            );
            svg.Add(new XAttribute("x", i % 2 * Width), new XAttribute("y", i / 2 * Height));
            figure.Add(svg);
        }

        return figure.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    public void Line(string? name, int colour, IEnumerable<DataPoint> points, bool dashed = false, bool faint = false) =>
        plot.Series.Add(
            new LineSeries
            {
                // OxyPlot measures SVG text short, and clips a legend to that.
                Title = name is null ? null : name + new string((char)0xA0, 10),
                Color = OxyColor.FromAColor((byte)(faint ? 50 : 255), OxyColor.Parse(Colours[colour])),
                LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid,
                StrokeThickness = 1.5,
                ItemsSource = points.ToList(),
            }
        );
}
