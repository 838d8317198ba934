namespace Swf.Core.Inference.Scanning;

/// <summary>A curve between two neighbouring points, as Newton's polynomial through the nearest eight.</summary>
internal sealed class Arc
{
    private const int Order = 8,
        Halvings = 26;

    private readonly double[] places,
        differences;

    /// <summary>From the point of this number to the next.</summary>
    public Arc(Knot[] knots, int first)
    {
        (First, From, To) = (first, knots[first].Place, knots[first + 1].Place);
        var (middle, count) = ((From + To) / 2, Math.Min(Order, knots.Length));
        (places, differences) = (new double[count], new double[count]);
        for (var (k, left, right) = (0, first, first + 1); k < count; k++)
        {
            var takesLeft = right == knots.Length || (left >= 0 && middle - knots[left].Place <= knots[right].Place - middle);
            var knot = knots[takesLeft ? left-- : right++];
            (places[k], differences[k], KnotError) = (knot.Place, knot.Log, Math.Max(KnotError, knot.Error));
        }

        for (var (k, product) = (1, 1.0); k < count; k++)
        {
            for (var i = count - 1; i >= k; i--)
                differences[i] = (differences[i] - differences[i - 1]) / (places[i] - places[i - k]);
            product *= middle - places[k - 1];
            Error = k < count - 2 ? 0 : Math.Max(Error, Math.Abs(differences[k] * product));
        }
    }

    public int First { get; }

    public double From { get; }

    public double To { get; }

    /// <summary>The larger of the last two terms at the middle, which is about the error without them.</summary>
    public double Error { get; }

    /// <summary>The greatest error of its points.</summary>
    public double KnotError { get; }

    /// <summary>The highest point, if it has one summit.</summary>
    public (double Place, double Log) Top =>
        (
            At(From).Slope <= 0 ? From
            : At(To).Slope >= 0 ? To
            : Solve(place => At(place).Slope > 0)
        )
            is var top
            ? (top, At(top).Value)
            : default;

    /// <summary>Where it passes a level that lies between its ends' values.</summary>
    public double Crossing(double level) => At(From).Value < level is var rises ? Solve(place => At(place).Value < level == rises) : 0;

    private double Solve(Func<double, bool> isBefore)
    {
        var (low, high) = (From, To);
        for (var i = 0; i < Halvings; i++)
            (low, high) = (low + high) / 2 is var middle && isBefore(middle) ? (middle, high) : (low, middle);
        return (low + high) / 2;
    }

    private (double Value, double Slope) At(double place)
    {
        var (value, slope) = (0.0, 0.0);
        for (var k = places.Length - 1; k >= 0; k--)
            (value, slope) = (differences[k] + ((place - places[k]) * value), value + ((place - places[k]) * slope));
        return (value, slope);
    }
}
