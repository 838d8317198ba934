using Swf.Core.Processes;

namespace Swf.Core.Inference;

/// <summary>A model's signal before any sample is seen.</summary>
public static class Simulation
{
    /// <summary>
    /// Its paths at these times of the data, which must not fall. They start at the model's origin, or else at the first time.
    /// Under selection each gap's law is met within 1e-9 in total variation for each S in it; otherwise exactly.
    /// </summary>
    public static Either<SwfError, PathLaw> Paths(this Model model, IEnumerable<double> times) => model.Paths([.. times], bySeries: false);

    internal static Either<SwfError, PathLaw> Paths(this Model model, double[] times, bool bySeries) =>
        from _ in times.CheckAll(TimeMap.CheckTime).Query()
        let origin = model.Origin.IfNone(times.FirstOrDefault())
        from _1 in times.CheckAll(time => time < origin ? SwfError.Invalid($"the time {time} comes before the origin, {origin}") : Valid)
        from timetable in Timetable.Create(Array.ConvertAll(times, time => model.Time.Between(origin, time)))
        from law in (model.IsConjugate && model.Initial.Level == 0, bySeries) switch
        {
            (true, true) => PathLaw.BySeries(model.Theta, model.Clock, timetable),
            (true, false) => PathLaw.ByClock(model.Theta, model.Clock, timetable),
            (false, false) => PathLaw.Along(model.Itinerary(origin, times), model.Clock, timetable),
            _ => new SwfError(
                ErrorKind.NoExactSampler,
                "the series method knows no selection, and no initial law but Dirichlet(theta); use the clock method"
            ),
        }
        select law;

    /// <summary>The start at this origin, and the legs from there through the times.</summary>
    internal static Itinerary Itinerary(this Model model, double origin, IEnumerable<double> times)
    {
        Leg[] Legs(double start, double end) =>
            [
                .. from leg in model.Selection.Stretches(start, end)
                select new Leg(model.Time.Between(leg.From, leg.To), model.Time.Scaled(leg.Coefficient)),
            ];
        return new(model.Initial, model.InitialLaw, model.Selection.Dominance, [.. times.Prepend(origin).Zip(times, Legs)]);
    }
}
