using System.Globalization;
using System.Net;

namespace Swf.Reports;

/// <summary>Markup. It is built only from templates whose holes are escaped, so that a name from a file can be nothing but text.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>A hole holds markup if it is an <see cref="Html"/> or a sequence of them, and otherwise text.</summary>
    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Escaped)]));

    /// <summary>For markup that holds nothing from the user.</summary>
    public static Html Trusted(string markup) => new(markup);

    public static Html Notice(string text) => Of($"<p class=\"notice\">{text}</p>");

    /// <summary>Cautions that show when the reader opens them.</summary>
    public static Html Folded(IReadOnlyList<string> cautions) =>
        cautions.Count == 0
            ? Empty
            : Of($"<details><summary>Cautions</summary><ul>{cautions.Select(c => Of($"<li>{c}</li>"))}</ul></details>");

    public static Html Table(string[] header, IEnumerable<IEnumerable<object>> rows) =>
        Of(
            $"""
            <div class="wide"><table><tr>{header.Select(cell => Of($"<th>{cell}</th>"))}</tr>
            {rows.Select(row => Of($"<tr>{row.Select(cell => Of($"<td>{cell}</td>"))}</tr>"))}</table></div>
            """
        );

    public override string ToString() => markup;

    private static object Escaped(object? hole) =>
        hole switch
        {
            Html or int or double => hole,
            IEnumerable<Html> parts => string.Join('\n', parts),
            _ => WebUtility.HtmlEncode(Text.Printable(Convert.ToString(hole, CultureInfo.InvariantCulture) ?? "")),
        };
}
