namespace Swf.Core.Numerics;

/// <summary>
/// Positive stable laws, through Zolotarev's B(u) = (sin αu/α)^α (sin (1−α)u/(1−α))^(1−α) / sin u, which rises from 1 on (0, π).
/// </summary>
internal static class StableVariates
{
    /// <summary>The law with transform exp(−time · λ^α), by Kanter's formula. It can overflow to infinity.</summary>
    public static double Stable(this Rng rng, double alpha, double time) =>
        alpha
        * Math.Exp(
            (Math.Log(time) + LogB(alpha, Math.PI * rng.Uniform()) + ((1 - alpha) * Math.Log((1 - alpha) / rng.Exponential()))) / alpha
        );

    /// <summary>The law with transform exp(−time · ((λ+q)^α − q^α)), at a cost bounded over all parameters.</summary>
    public static double TemperedStable(this Rng rng, double alpha, double q, double time)
    {
        var tilt = time * Math.Pow(q, alpha);
        if (tilt >= 2)
            return tilt * alpha / q * StronglyTempered(rng, alpha, tilt);
        while (true)
        {
            var x = rng.Stable(alpha, time);
            if (q == 0 || q * x < rng.Exponential())
                return x;
        }
    }

    /// <summary>
    /// The first passage of λ^α over level 1: its time, what was left of the level just before it, and the jump.
    /// The undershoot is Beta(α, 1−α); given it, the jump is Pareto, and the time has the size-biased Mittag-Leffler law.
    /// </summary>
    public static (double Time, double Left, double Jump) StablePassage(this Rng rng, double alpha)
    {
        // Jöhnk's method, in logarithms; it accepts at least π/4 of its tries.
        double logBefore,
            left,
            total,
            logB,
            angle,
            allowed;
        do
        {
            (logBefore, left) = (-rng.Exponential() / alpha, Math.Exp(-rng.Exponential() / (1 - alpha)));
            total = Math.Exp(logBefore) + left;
        } while (total > 1);

        // An angle of density ∝ 1/B. As log B ≥ α(1−α)(u²/2 + u⁴/48), most refusals need no sine.
        do (angle, allowed) = (Math.PI * rng.Uniform(), rng.Exponential());
        while (alpha * (1 - alpha) * angle * angle * (0.5 + (angle * angle / 48)) > allowed || (logB = LogB(alpha, angle)) > allowed);

        var logTime = (alpha * (logBefore - Math.Log(total * alpha))) + ((1 - alpha) * Math.Log(rng.Gamma(2 - alpha) / (1 - alpha))) - logB;
        return (Math.Exp(logTime), left / total, left == 0 ? 0 : left / total * Math.Exp(rng.Exponential() / alpha));
    }

    private static double LogB(double alpha, double u)
    {
        var (s, rest) = (alpha * (1 - alpha), 1 - alpha);
        if (u <= 0.01)
            return s * u * u * (0.5 + (u * u * (((1 - s) / 36) + (u * u * (1 - s) * (1 - s) / 405))));
        var sine = Math.Sin(u);
        return (alpha * Math.Log(Math.Sin(alpha * u) / (alpha * sine))) + (rest * Math.Log(Math.Sin(rest * u) / (rest * sine)));
    }

    // Over its mean the draw is B(U) W^(−(1−α)/α), where (U, W) has a density ∝ B exp(−tilt · B · (1 + ξ(W))) with ξ convex and least,
    // 0, at 1. As log B ≥ α(1−α)u²/2, a half-normal U and an independent W from exp(−tilt · ξ) dominate it.
    private static double StronglyTempered(Rng rng, double alpha, double tilt)
    {
        double power = (1 - alpha) / alpha,
            precision = (tilt - 1) * alpha * (1 - alpha),
            right = Math.Sqrt(2 / (tilt * power)),
            left = right / (1 + right);
        double Xi(double d) =>
            Math.Abs(d) > 1e-4 * alpha
                ? ((1 - alpha) * d) + (alpha * Elementary.ExpM1(-power * Elementary.Log1P(d)))
                : power * d * d / 2 * (1 - ((power + 2) * d / 3 * (1 - ((power + 3) * d / 4 * (1 - ((power + 4) * d / 5))))));

        // W − 1 comes from a flat top between two chords of ξ.
        double rightFall = tilt * Xi(right),
            leftFall = Math.Min(700, tilt * Xi(-left));
        double rightMass = right * Math.Exp(-rightFall) / rightFall,
            leftMass = left * Math.Exp(-leftFall) / leftFall;
        while (true)
        {
            double pick = rng.Uniform() * (left + right + rightMass + leftMass),
                e = rng.Exponential();
            var (d, bound) =
                pick < left + right ? (pick - left, 0)
                : pick < left + right + rightMass ? (right * (1 + (e / rightFall)), rightFall + e)
                : (-left * (1 + (e / leftFall)), leftFall + e);
            var u = precision > 0.3 ? Math.Abs(rng.Normal()) / Math.Sqrt(precision) : Math.PI * rng.Uniform();
            if (d <= -1 || u >= Math.PI)
                continue;
            double logB = LogB(alpha, u),
                excess = Elementary.ExpM1(logB);
            if (
                (tilt * (excess + ((1 + excess) * Xi(d)))) - logB - bound - (precision > 0.3 ? precision * u * u / 2 : 0)
                < rng.Exponential()
            )
                return Math.Exp(logB - (power * Elementary.Log1P(d)));
        }
    }
}
