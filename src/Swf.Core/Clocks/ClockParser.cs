using System.Globalization;
using Meaning = LanguageExt.Validation<Swf.Core.SwfError, Swf.Core.Clocks.Clock>;

namespace Swf.Core.Clocks;

/// <summary>
/// Recursive descent over
/// <code>
/// clock    = term { "+" term }
/// term     = "compose(" clock "," clock ")" | "inverse(" clock ")" | "(" clock ")"
///          | family [ "(" [ argument { "," argument } ] ")" ]
/// argument = [ name "=" ] number
/// </code>
/// A rule reads from a position. It stops at a fault of grammar; faults of meaning are carried along, and reported together.
/// </summary>
internal sealed class ClockParser(string text)
{
    private const int MostArguments = 32;

    private string Shown => text.Length <= 120 ? text : text[..117] + "...";

    public Either<SwfError, Clock> Parse() =>
        Sum(0, 0)
            .Bind(sum => sum.Value.With(CheckEnd(Skip(sum.End)), (clock, _) => clock).AsResult())
            .MapLeft(fault => fault with { Message = $"in the clock '{Shown}', {fault.Message}" });

    private Checked CheckEnd(int at) => at < text.Length ? Fault(at, $"expected '+' or the end, found {Found(at)}") : Valid;

    private Either<SwfError, Read<Meaning>> Sum(int at, int depth) => Term(Skip(at), depth).Bind(first => Addends(first, 1, depth));

    // Past the most parts a sum has surely failed, and the rest is not read.
    private Either<SwfError, Read<Meaning>> Addends(Read<Meaning> sum, int terms, int depth) =>
        Skip(sum.End) is var at && !Has(at, '+') ? sum
        : terms > Clock.MaxParts ? sum.Value.AsResult().Map(_ => sum)
        : Term(Skip(at + 1), depth).Bind(term => Addends(new(Add(at, sum.Value, term.Value), term.End), terms + 1, depth));

    private Either<SwfError, Read<Meaning>> Term(int at, int depth) =>
        Word(at) switch
        {
            _ when depth > Clock.MaxParts => Fault(at, $"it is nested more than {Clock.MaxParts} deep"),
            ("compose", var after) =>
                from outer in Expect(after, '(').Bind(next => Sum(next, depth + 1)).Query()
                from inner in Expect(outer.End, ',').Bind(next => Sum(next, depth + 1))
                from end in Expect(inner.End, ')')
                select new Read<Meaning>(Combine(at, outer.Value, inner.Value, Clock.Compose), end),
            ("inverse", var after) => Bracketed(after, depth).Map(inside => inside with { Value = Invert(at, inside.Value) }),
            ("", _) => Has(at, '(') ? Bracketed(at, depth) : Unknown(at, Found(at)),
            var (name, after) => Family.All.Find(family => family.Name == name).Match(
                family => Arguments(after).Map(given => new Read<Meaning>(Member(at, family, given.Value), given.End)),
                () => Arguments(after).BiMap(given => new Read<Meaning>(Unknown(at, $"'{name}'"), given.End), _ => Unknown(at, $"'{name}'"))
            ),
        };

    private Either<SwfError, Read<Meaning>> Bracketed(int at, int depth) =>
        from inside in Expect(at, '(').Bind(next => Sum(next, depth + 1)).Query()
        from end in Expect(inside.End, ')')
        select inside with { End = end };

    private Either<SwfError, Read<Argument[]>> Arguments(int at) =>
        !Has(Skip(at), '(') ? new Read<Argument[]>([], at)
        : Skip(Skip(at) + 1) is var first && Has(first, ')') ? new Read<Argument[]>([], first + 1)
        : Arguments(first, []);

    private Either<SwfError, Read<Argument[]>> Arguments(int at, Argument[] before)
    {
        var (name, after) = Word(at);
        var named = Has(Skip(after), '=');
        return Number(named ? Skip(Skip(after) + 1) : at).Bind(number =>
        {
            Argument[] all = [.. before, new(at, named ? name : Option<string>.None, number.Value)];
            return Has(Skip(number.End), ',') && all.Length < MostArguments
                ? Arguments(Skip(Skip(number.End) + 1), all)
                : Expect(number.End, ')').Map(end => new Read<Argument[]>(all, end));
        });
    }

    private Either<SwfError, Read<double>> Number(int at) =>
        text[at..While(at, c => char.IsAsciiLetterOrDigit(c) || c is '.' or '+' or '-')] is var token
        && double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? new Read<double>(value, at + token.Length)
            : Fault(at, $"expected a number, found {(token.Length > 0 ? $"'{token}'" : Found(at))}");

    private Read<string> Word(int at) => new(text[at..While(at, char.IsAsciiLetter)].ToLowerInvariant(), While(at, char.IsAsciiLetter));

    private Either<SwfError, int> Expect(int from, char wanted) =>
        Skip(from) is var at && Has(at, wanted) ? at + 1 : Fault(at, $"expected '{wanted}', found {Found(at)}");

    private int While(int at, Func<char, bool> belongs) =>
        at + Enumerable.Range(at, text.Length - at).TakeWhile(i => belongs(text[i])).Count();

    private int Skip(int at) => text.Length - text.AsSpan(at).TrimStart().Length;

    private bool Has(int at, char wanted) => at < text.Length && text[at] == wanted;

    private string Found(int at) => at < text.Length ? $"'{text[at]}'" : "the end";

    // An argument without a name is for the parameter after the one before it.
    private static Meaning Member(int at, Family family, Argument[] given)
    {
        int Place(int i) =>
            given[i].Name.Match(name => Array.FindIndex(family.Parameters, p => p.Name == name), () => i == 0 ? 0 : Place(i - 1) + 1);
        int[] places = [.. Enumerable.Range(0, given.Length).Select(Place)];
        Checked CheckPlace(int i) =>
            places[i] < 0 ? Fault(given[i].At, $"{family.Usage} has no parameter '{(string)given[i].Name}'")
            : places[i] >= family.Parameters.Length ? Fault(given[i].At, $"too many values for {family.Usage}")
            : places.IndexOf(places[i]) < i ? Fault(given[i].At, $"{family.Name}: {family.Parameters[places[i]].Name} is given twice")
            : Valid;
        double[] values = [.. family.Parameters.Select((p, place) => places.IndexOf(place) is >= 0 and var i ? given[i].Value : p.Default)];
        return Enumerable.Range(0, given.Length).CheckAll(CheckPlace).With(Located(at, family.Create(values)), (_, clock) => clock);
    }

    private static Meaning Add(int at, Meaning left, Meaning right) =>
        Combine(at, Levy(at, "'+'", left), Levy(at, "'+'", right), Subordinator.Sum);

    private static Meaning Invert(int at, Meaning clock) => Levy(at, "inverse", clock).Bind(levy => Located(at, Clock.Inverse(levy)));

    private static Meaning Combine<T>(
        int at, Validation<SwfError, T> left, Validation<SwfError, T> right, Func<T, T, Either<SwfError, T>> join
    )
        where T : Clock => left.With(right, join).Bind(joined => Located(at, joined));

    private static Validation<SwfError, Subordinator> Levy(int at, string operation, Meaning operand) =>
        operand.Bind<Subordinator>(
            clock => clock is Subordinator levy ? levy : Fault(at, $"{operation} needs a subordinator, and {clock} is not one")
        );

    private static Meaning Located<T>(int at, Either<SwfError, T> result)
        where T : Clock => result.Match<Meaning>(clock => clock, fault => Fault(at, $"{fault.Message}") with { Kind = fault.Kind });

    private static SwfError Unknown(int at, string found) =>
        Fault(at, $"expected a clock ({string.Join(", ", Family.All.Select(family => family.Name))}, inverse or compose), found {found}");

    private static SwfError Fault(int at, FormattableString cause) => SwfError.Invalid($"at position {at + 1}: {Invariant(cause)}");

    private sealed record Read<T>(T Value, int End);

    private sealed record Argument(int At, Option<string> Name, double Value);
}
