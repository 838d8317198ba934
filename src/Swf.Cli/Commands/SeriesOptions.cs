using System.CommandLine;
using Swf.Cli.Scanning;
using Swf.IO;
using Swf.Reports;
using static Swf.Cli.Commands.Arguments;

namespace Swf.Cli.Commands;

/// <summary>The options of every command that reads counts: the file, the model, what to fit of it, and how to infer.</summary>
internal sealed class SeriesOptions(Terminal terminal)
{
    private readonly InputOptions input = new(terminal);
    private readonly ModelOptions model = new();
    private readonly MethodOptions method = new(terminal);
    private readonly Option<bool> fit = Flag("--fit", "Fit the parameters first, as `swf fit` does, and answer under the fitted model.");
    private readonly Option<string> free = Option(
        "--free",
        "PART,...",
        "What to fit, of theta, time-scale, clock, selection and dominance; or none. "
            + "Given values are starting points. [default: the first three]"
    );

    public Option<bool> Each { get; } = Flag("--each", "Fit every series by itself. [default: all series share the parameters]");

    public Option<string> Shard { get; } =
        Option("--shard", "I/N", "Take the I-th of N equal runs of series. The N outputs, in order, make up the whole.");

    public Option Clock => model.Spec;

    public Argument<string> File => input.File;

    /// <summary>Those of a command that fits.</summary>
    public Symbol[] ToFit =>
        [
            free,
            Each,
            model.File,
            model.Theta,
            model.TimeScale,
            model.Origin,
            .. model.OfSelection,
            model.Initial,
            .. method.All,
            .. input.All,
            input.File,
        ];

    /// <summary>Those of a command that answers under one clock, and fits if asked to.</summary>
    public Symbol[] ToAnswer => [fit, Clock, .. ToFit];

    /// <summary>Those of a scan. It hides the options of selection, and knows them only to refuse them by name.</summary>
    public Symbol[] ToScan
    {
        get
        {
            model.Selection.Hidden = model.SelectionFrom.Hidden = true;
            free.Description = "With --fit: what to fit, of theta, time-scale and clock. [default: all three]";
            Shard.Description = "Take the I-th of N equal runs of loci. 'swf gather' joins the N outputs.";
            Option[] ofModel = [model.File, model.Theta, model.TimeScale, Clock, model.Origin, .. model.OfSelection, model.Initial];
            return [fit, free, .. ofModel, .. method.Random.All, .. input.All, .. input.OfDatings, input.File, Shard];
        }
    }

    public bool Fits(ParseResult parsed) => parsed.GetValue(fit);

    public bool DrawsDates(ParseResult parsed) => input.DrawsDates(parsed);

    /// <summary>For a scan: the whole file, and the loci of the shard.</summary>
    public (Batch Batch, Range Loci) OpenLoci(ParseResult parsed)
    {
        if (Array.Find([model.Selection, model.SelectionFrom], option => parsed.GetValue(option) is not null) is { } given)
            throw Bad(given, "a scan estimates one S for each locus, so it takes none");
        if (parsed.List(free, Part) is { } parts && parts.Any(part => (part & (FreeParameters.Selection | FreeParameters.Dominance)) != 0))
            throw Bad(free, "a scan fits only the neutral parameters: theta, time-scale and clock");
        if (!Fits(parsed) && parsed.GetValue(free) is not null)
            throw Bad(free, "it needs --fit");
        var loci = ShardOf(parsed, all => Site.Of(all).LongCount());
        return (Open(parsed, method.Read(parsed), ..int.MaxValue), loci);
    }

    public Batch Open(ParseResult parsed, bool alwaysFits = false)
    {
        var fits = alwaysFits || parsed.GetValue(fit);
        if (!fits && (parsed.GetValue(Each) || parsed.GetValue(free) is not null))
            throw Bad(parsed.GetValue(Each) ? Each : free, "it needs --fit");
        if (fits && parsed.GetValue(Shard) is not null && !parsed.GetValue(Each))
            throw Bad(Shard, "a fit of it needs --each, since shared parameters depend on all the series; or fit once, and use --model");
        return Open(parsed, method.Read(parsed), ShardOf(parsed, all => all.LongCount()));
    }

    private Batch Open(ParseResult parsed, InferenceOptions inference, Range shard)
    {
        var table = input.Read(parsed, seed: inference.Seed);
        var given = model.Read(parsed, table);

        // drift(1) equals the identity, but whoever spells it so means its speed to be fitted.
        var parts = parsed.List(free, Part)?.Aggregate((all, part) => all | part);
        parts ??= parsed.GetValue(model.Spec) is null or "identity" ? null : FreeParameters.All;
        given = given with { Start = given.Start with { Free = parts, Inference = inference } };
        return new(terminal, table, table.Series.Take(shard), given, () => method.Random.Announce(parsed, inference.Seed));
    }

    /// <summary>The model to answer under. If all the series share a fit, it is made now.</summary>
    public ModelSource Source(ParseResult parsed, Batch batch, FitOptions start) =>
        !parsed.GetValue(fit) ? new ModelSource.Given(batch.Model)
        : parsed.GetValue(Each) ? new ModelSource.FittedToEach(start)
        : new ModelSource.Fitted(batch.Fit(start));

    private static FreeParameters Part(Option option, string name) =>
        name switch
        {
            "theta" => FreeParameters.Theta,
            "time-scale" => FreeParameters.TimeScale,
            "clock" => FreeParameters.Clock,
            "selection" => FreeParameters.Selection,
            "dominance" => FreeParameters.Dominance,
            "none" => FreeParameters.None,
            _ => throw Bad(option, $"'{name}' is not theta, time-scale, clock, selection, dominance or none"),
        };

    private Range ShardOf(ParseResult parsed, Func<IEnumerable<CountSeries>, long> counted)
    {
        if (parsed.GetValue(Shard) is not { } text)
            return ..int.MaxValue;
        if (Array.ConvertAll(text.Split('/'), part => Whole(Shard, part, least: 1)) is not [var index, var count] || index > count)
            throw Bad(Shard, $"'{text}' is not I/N, with I from 1 to N");
        if (parsed.GetValue(input.File) == "-")
            throw Bad(Shard, "it needs a file, since the series are counted first");
        var total = counted(input.Read(parsed, quietly: true).Series);
        return (int)(total * (index - 1) / count)..(int)(total * index / count);
    }
}
