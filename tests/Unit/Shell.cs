using System.Text.RegularExpressions;

namespace Swf.Tests.Unit;

/// <summary>As much of a shell as the manual's examples use.</summary>
internal static class Shell
{
    /// <summary>The words of a line, without their quotes, up to any comment.</summary>
    public static string[] Words(string line) =>
        [
            .. Regex
                .Matches(line, """(?:"[^"]*"|'[^']*'|\S)+""")
                .Select(match => match.Value)
                .TakeWhile(word => word[0] != '#')
                .Select(word =>
                    Regex.Replace(
                        word,
                        """
                        "([^"]*)"|'([^']*)'
                        """,
                        "$1$2"
                    )
                ),
        ];

    /// <summary>Runs a pipeline up to its first command that is not swf, and returns the output. A last `> FILE` is obeyed.</summary>
    public static string Run(string[] words)
    {
        var output = "";
        while (words is ["swf", .. var rest])
        {
            string[] arguments = [.. rest.TakeWhile(word => word is not ("|" or ">"))];
            output = Cli.Run(arguments, System.Text.Encoding.UTF8.GetBytes(output)).Succeeded().Output;
            if (rest[arguments.Length..] is [">", var file])
                File.WriteAllText(file, output);
            words = [.. rest.Skip(arguments.Length + 1)];
        }

        return output;
    }
}
