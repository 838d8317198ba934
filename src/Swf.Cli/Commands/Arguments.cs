using System.CommandLine;
using System.Globalization;

namespace Swf.Cli.Commands;

/// <summary>Options are taken as text and converted here, so that every message names the option and no locale matters.</summary>
internal static class Arguments
{
    public static Option<string> Option(string name, string value, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string> Choice(string name, string description, params string[] choices)
    {
        var option = Option(name, string.Join('|', choices), description);
        option.CompletionSources.Add(choices);
        var listed = choices is [var only] ? only : $"{string.Join(", ", choices[..^1])} or {choices[^1]}";
        option.Validators.Add(result =>
        {
            foreach (var token in result.Tokens.Where(token => !choices.Contains(token.Value)))
                result.AddError($"{name}: '{token.Value}' is not {listed}.");
        });
        return option;
    }

    public static Option<string> Required(this Option<string> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>A command with these options and arguments.</summary>
    public static Command Define(string name, string description, Symbol[] symbols, Func<ParseResult, int> run)
    {
        var command = new Command(name, description);
        foreach (var argument in symbols.OfType<Argument>())
            command.Add(argument);
        foreach (var option in symbols.OfType<Option>())
            command.Add(option);
        command.SetAction(run);
        return command;
    }

    public static double? Real(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? Real(option, text) : null;

    public static double Real(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Bad(option, $"'{text}' is not a number");

    /// <summary>The probability in an interval.</summary>
    public static double Level(this ParseResult parsed, Option<string> option) =>
        (parsed.Real(option) ?? 0.95) is var level and > 0 and < 1
            ? level
            : throw Bad(option, $"it must lie strictly between 0 and 1, not {parsed.GetValue(option)}");

    public static int? Whole(this ParseResult parsed, Option<string> option, int least = 0) =>
        parsed.GetValue(option) is { } text ? Whole(option, text, least) : null;

    public static int Whole(Option option, string text, int least = 0) =>
        int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= least
            ? value
            : throw Bad(option, $"'{text}' is not a whole number from {least} to {int.MaxValue}");

    /// <summary>The values of an option that holds a list with commas; null if it was not given.</summary>
    public static T[]? List<T>(this ParseResult parsed, Option<string> option, Func<Option, string, T> convert) =>
        parsed.GetValue(option)?.Split(',', StringSplitOptions.TrimEntries).Select(item => convert(option, item)).ToArray();

    /// <summary>An option's value as a library reads it, whose complaint then names the option; the default if it was not given.</summary>
    public static T? Read<T>(this ParseResult parsed, Option<string> option, Func<string, T> read)
    {
        try
        {
            return parsed.GetValue(option) is { } text ? read(text) : default;
        }
        catch (SwfArgumentException problem)
        {
            throw Bad(option, problem.Message);
        }
    }

    public static SwfArgumentException Bad(Option option, string cause) => new($"{option.Name}: {cause}");
}
