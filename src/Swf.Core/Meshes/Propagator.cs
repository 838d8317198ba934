namespace Swf.Core.Meshes;

/// <summary>
/// exp(tG) for a generator G and any t: a Taylor series over a unit of time, and its squares, which are made as they are needed.
/// A gap is so many units, by their binary digits, and a rest by the series again.
/// </summary>
/// <param name="generator">G.</param>
/// <param name="tick">The unit is this times a power of 2, so gaps that are whole numbers of ticks often leave no rest.</param>
internal sealed class Propagator(Sheet generator, double tick)
{
    // The series runs until its terms are this small. A unit may be shortened so many times over, to reach the tick.
    private const double Negligible = 1e-20,
        MostShortening = 64;

    private readonly double norm = Math.Max(generator.Norm, 1e-100);

    public Sheet Generator => generator;

    private double Unit => Math.ScaleB(tick, Math.ILogB(Math.Clamp(norm * tick, 1 / MostShortening, 1) / (norm * tick)));

    // Threads that race for a power compute the same value.
    private Power First => field ??= new(Series(Sheet.Identity(generator.Size), generator, Unit).Stochastic());

    /// <summary>exp(gap · G).</summary>
    public Sheet Over(double gap) =>
        Digits(gap) switch
        {
            ([var only], 0) => only,
            ([var first, .. var others], var rest) => Through(first.Copy(), others, rest, backward: false).Stochastic(),
            (_, var rest) => Series(Sheet.Identity(generator.Size), generator, rest).Stochastic(),
        };

    /// <summary>Moves each row over a gap: a law forwards, or a function backwards.</summary>
    public void Advance(Sheet rows, double gap, bool backward)
    {
        var (powers, rest) = Digits(gap);
        Through(rows, powers, rest, backward);
    }

    private Sheet Series(Sheet rows, Sheet step, double time)
    {
        var term = rows.Copy();
        for (var (k, size) = (1, norm * time); size > Negligible || k == 1; size *= norm * time / ++k)
        {
            term.Multiply(step);
            for (var row = 0; row < rows.Rows; row++)
                Sheet.Scale(term[row], time / k);
            rows.Add(term, 1);
        }

        return rows;
    }

    private Sheet Through(Sheet rows, Sheet[] powers, double rest, bool backward)
    {
        foreach (var power in powers)
            rows.Multiply(backward ? power.Transposed : power);
        return rest > 0 ? Series(rows, backward ? generator.Transposed : generator, rest) : rows;
    }

    private (Sheet[] Powers, double Left) Digits(double gap)
    {
        const double Rounding = 1e-15;
        var (units, powers, power) = (Math.Floor(gap / Unit * (1 + Rounding)), new List<Sheet>(), (Power?)null);
        for (var left = units; left > 0; left = Math.Floor(left / 2))
        {
            power = power?.Square ?? First;
            if (left % 2 == 1)
                powers.Add(power.Step);
        }

        return ([.. powers], gap - (units * Unit) is var rest && rest > 2 * Rounding * gap ? rest : 0);
    }

    private sealed class Power(Sheet step, bool isFinal = false)
    {
        public Sheet Step => step;

        public Power Square => isFinal ? this : field ??= new(step.Copy().Multiply(step).Stochastic(), HasForgotten);

        // Once the start hardly matters, one more square is the stationary law to every digit.
        private bool HasForgotten =>
            Math.Abs(step[0][0] - step[step.Size - 1][0]) < 1e-13 && Sheet.Repeating(step[0], step.Size).Add(step, -1).Norm < 1e-13;
    }
}
