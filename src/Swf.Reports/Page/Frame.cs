namespace Swf.Reports;

/// <summary>What every page shares: its head and its heading. It has no script, and nothing to fetch.</summary>
internal static class Frame
{
    public static Html Around(string title, string kind, string style, Html body) =>
        Html.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title} - Swf {kind}</title>
            <style>{Html.Trusted(style)}</style>
            </head>
            <body>
            <h1><bdi>{title}</bdi></h1>
            {body}
            </body>
            </html>

            """
        );
}
