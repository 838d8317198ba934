namespace Swf.Core.Processes;

/// <summary>
/// The rarer share x as z = u², with u = arcsin √x. Then dz = (θ₁/2 + z g(z)) dt + √z dW: a branching process with immigration, whose
/// rate of growth g is smooth up to <see cref="Edge"/>. It is G′, for G = (θ₁−½) log(sin u / u) + (θ₂−½) log cos u + A(x).
/// </summary>
internal sealed class ArcsineChart(Forces forces)
{
    /// <summary>The greatest u, where x is 0.9006.</summary>
    public const double Edge = 1.25;

    private readonly double own = forces.Theta1 - 0.5,
        other = forces.Theta2 - 0.5;

    public double Theta => forces.Theta1;

    /// <summary>g′ up to the edge, from (log(sin u / u))″, (log cos u)″, x″ and x′², each of which is monotone in z.</summary>
    public Bounds Bend { get; } =
        ((forces.Theta1 - 0.5) * new Bounds(-0.016, -0.011))
        + ((forces.Theta2 - 0.5) * new Bounds(-1.23, -0.166))
        + (forces.Push(new Bounds(0, 0.901)) * new Bounds(-0.667, -0.33))
        + (forces.Bend * new Bounds(0.057, 1));

    /// <summary>G.</summary>
    public double Potential(double z)
    {
        var u = Math.Sqrt(z);
        var (sin, cos) = Math.SinCos(u);
        return (z > 0 ? own * Math.Log(sin / u) : 0) + (other * Math.Log(cos)) + forces.Potential(sin * sin);
    }

    /// <summary>g and z g′, in a form that does not cancel near 0.</summary>
    public (double Rate, double Change) Growth(double z)
    {
        var u = Math.Sqrt(z);
        var (sin, cos) = Math.SinCos(u);
        double sinc = z > 0 ? sin / u : 1,
            cot = cos / sinc,
            tan = sinc / cos,
            stretch = sinc * cos,
            push = forces.Push(sin * sin);
        var logSinc =
            z > 0.01 ? (cot - 1) / (2 * z) : -((1.0 / 6) + (z * ((1.0 / 90) + (z * ((1.0 / 945) + (z * ((1.0 / 9450) + (z / 93555))))))));
        return (
            (own * logSinc) - (other * tan / 2) + (push * stretch),
            (-own * (logSinc + (((cot * logSinc) + 0.5) / 2)))
                - (other * ((1 / (cos * cos)) - tan) / 4)
                + (push * ((cos * cos) - (sin * sin) - stretch) / 2)
                + (forces.Bend * z * stretch * stretch)
        );
    }
}
