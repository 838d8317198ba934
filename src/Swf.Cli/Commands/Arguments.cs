using System.CommandLine;

namespace Swf.Cli.Commands;

/// <summary>Options are taken as text and converted here, so that every message names the option and no locale matters.</summary>
internal static class Arguments
{
    public static Option<string> Option(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    public static Option<string> Choice(string name, string description, params string[] choices) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices);

    public static Option<string> Required(this Option<string> option)
    {
        option.Required = true;
        return option;
    }

    public static double Number(this ParseResult parsed, Option<string> option, double otherwise) =>
        parsed.GetValue(option) is { } text ? Number(option, text) : otherwise;

    public static double Number(Option option, string text) =>
        Text.TryNumber(text, out var value) ? value : throw Bad(option, $"'{text}' is not a number");

    /// <summary>The probability in an interval.</summary>
    public static double Level(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, 0.95) is var level and > 0 and < 1
            ? level
            : throw Bad(option, $"it must lie strictly between 0 and 1, not {parsed.GetValue(option)}");

    public static int? Whole(this ParseResult parsed, Option<string> option, int least = 0) =>
        parsed.GetValue(option) is { } text ? Whole(option, text, least) : null;

    public static int Whole(Option option, string text, int least = 0) =>
        Text.TryNumber(text, out var value) && value >= least && value <= int.MaxValue && value == Math.Floor(value)
            ? (int)value
            : throw Bad(option, $"'{text}' is not a whole number from {least} to {int.MaxValue}");

    /// <summary>A command with these options, of which a null one is left out.</summary>
    public static Command Define(string name, string description, Option?[] options, Func<ParseResult, int> run, Argument? argument = null)
    {
        var command = new Command(name, description);
        if (argument is not null)
            command.Arguments.Add(argument);
        foreach (var option in options)
        {
            if (option is not null)
                command.Options.Add(option);
        }

        command.SetAction(run);
        return command;
    }

    /// <summary>The values of an option that holds a list with commas; null if it was not given.</summary>
    public static double[]? List(this ParseResult parsed, Option<string> option, Func<Option, string, double> convert)
    {
        if (parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries) is not { } items)
            return null;
        var values = new double[items.Length];
        for (var i = 0; i < items.Length; i++)
            values[i] = convert(option, items[i]);
        return values;
    }

    public static SwfArgumentException Bad(Option option, string cause) => new($"{option.Name}: {cause}");
}
