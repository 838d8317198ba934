using System.Globalization;

namespace Swf.Core.Clocks;

/// <summary>
/// Recursive descent over
/// <code>
/// clock    = term { "+" term }
/// term     = "compose(" clock "," clock ")" | "inverse(" clock ")" | "(" clock ")"
///          | family [ "(" [ argument { "," argument } ] ")" ]
/// argument = [ name "=" ] number
/// </code>
/// A rule that fails returns null, and the first failure is the one reported.
/// </summary>
internal sealed class ClockParser
{
    private readonly string text;
    private int position;
    private SwfError? failure;

    private ClockParser(string text) => this.text = text;

    public static Either<SwfError, Clock> Parse(string text)
    {
        var parser = new ClockParser(text);
        var clock = parser.Sum(0);
        if (clock is not null && parser.SkipBlanks() < text.Length)
            parser.Fail(parser.position, $"expected '+' or the end, found {parser.Found()}");
        return parser.failure is null ? clock! : parser.failure;
    }

    private Clock? Sum(int depth)
    {
        var sum = Term(depth);
        while (sum is not null && SkipBlanks() is var at && Accept('+'))
            sum =
                Levy(at, "'+'", sum) is { } left && Levy(at, "'+'", Term(depth)) is { } right
                    ? Take(at, Subordinator.Sum(left, right))
                    : null;
        return sum;
    }

    private Clock? Term(int depth)
    {
        var at = SkipBlanks();
        if (depth > Clock.MaxParts)
            return Fail(at, $"it is nested more than {Clock.MaxParts} deep");
        if (Accept('('))
            return Sum(depth + 1) is { } inside && Expect(')') ? inside : null;

        var name = Word();
        if (name == "compose")
        {
            return Expect('(') && Sum(depth + 1) is { } outer && Expect(',') && Sum(depth + 1) is { } inner && Expect(')')
                ? Take(at, Clock.Compose(outer, inner))
                : null;
        }

        if (name == "inverse")
            return Expect('(') && Levy(at, name, Sum(depth + 1)) is { } inverted && Expect(')') ? Take(at, Clock.Inverse(inverted)) : null;
        if (Array.Find(Family.All, family => family.Name == name) is { } found)
            return Arguments(found) is { } values ? Take(at, found.Create(values)) : null;
        var known = string.Join(", ", Family.All.Select(family => family.Name));
        return Fail(at, $"expected a clock ({known}, inverse or compose), found {(name.Length > 0 ? $"'{name}'" : Found())}");
    }

    private double[]? Arguments(Family family)
    {
        var (values, given) = (family.Defaults, new bool[family.Defaults.Length]);
        if (!Accept('(') || Accept(')'))
            return values;

        var next = 0;
        do
        {
            var at = SkipBlanks();
            var name = Word();
            var index = Accept('=') ? Array.IndexOf(family.Parameters, name) : Rewind(at, next);
            if (index < 0)
                Fail(at, $"{family.Usage} has no parameter '{name}'");
            else if (index >= values.Length)
                Fail(at, $"too many values for {family.Usage}");
            else if (given[index])
                Fail(at, $"{family.Name}: {family.Parameters[index]} is given twice");
            else
                (values[index], given[index], next) = (Number(), true, index + 1);
        } while (failure is null && Accept(','));
        return failure is null && Expect(')') ? values : null;
    }

    private int Rewind(int to, int result)
    {
        position = to;
        return result;
    }

    private double Number()
    {
        var at = SkipBlanks();
        var token = While(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '+' or '-');
        if (!double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
            Fail(at, $"expected a number, found {(token.Length > 0 ? $"'{token}'" : Found())}");
        return value;
    }

    private string Word() => While(char.IsAsciiLetter).ToLowerInvariant();

    private string While(Func<char, bool> belongs)
    {
        var start = position;
        while (position < text.Length && belongs(text[position]))
            position++;
        return text[start..position];
    }

    private int SkipBlanks()
    {
        While(char.IsWhiteSpace);
        return position;
    }

    private bool Accept(char wanted)
    {
        var found = SkipBlanks() < text.Length && text[position] == wanted;
        position += found ? 1 : 0;
        return found;
    }

    private bool Expect(char wanted)
    {
        if (!Accept(wanted))
            Fail(position, $"expected '{wanted}', found {Found()}");
        return failure is null;
    }

    private string Found() => position < text.Length ? $"'{text[position]}'" : "the end";

    private Subordinator? Levy(int at, string operation, Clock? clock)
    {
        if (clock is not (null or Subordinator))
            Fail(at, $"{operation} needs a subordinator, and {clock} is not one");
        return clock as Subordinator;
    }

    private Clock? Take<T>(int at, Either<SwfError, T> result)
        where T : Clock => result.Fails(out var clock, out var error) ? Fail(at, $"{error.Message}", error.Kind) : clock;

    private Clock? Fail(int at, FormattableString cause, ErrorKind kind = ErrorKind.Invalid)
    {
        var shown = text.Length <= 120 ? text : text[..117] + "...";
        failure ??= new(kind, Invariant($"in the clock '{shown}', at position {at + 1}: {Invariant(cause)}"));
        return null;
    }
}
