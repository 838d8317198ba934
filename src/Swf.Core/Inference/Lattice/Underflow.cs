using Swf.Core.Mixtures;
using static Swf.Core.Numerics.Elementary;

namespace Swf.Core.Inference;

/// <summary>
/// A bound on the part of the filter lost to underflow, relative to the part kept. Surprising samples can raise it from
/// 1e-280 to 1, so it is filtered along: as a number while that is sharp enough, and then as a mixture.
/// </summary>
/// <param name="LogMass">The lost part that is not in the shadow has at most this mass…</param>
/// <param name="LogPeak">…and at most this density, relative to Dir(θ).</param>
/// <param name="Shadow">The rest is at most this mixture, times the exponential of its evidence.</param>
internal sealed record Underflow(double LogMass, double LogPeak, Option<Conditioned> Shadow)
{
    private const double LogLostInAStep = -645,
        LogNegligible = -58,
        LogShadowFrom = -345,
        LogTolerated = -28;

    private const string TooSmall =
        " may rest on weights too small for double precision, so its probability cannot be vouched for. "
        + "The model moves far too slowly for these data: use a smaller time scale, or a clock with jumps";

    public static Underflow Nothing { get; } = new(double.NegativeInfinity, double.NegativeInfinity, None);

    /// <summary>The logarithm of the bound on the lost mass.</summary>
    public double LogLost => LogSum(LogMass, Shadow.Match(shadow => shadow.LogEvidence, double.NegativeInfinity));

    /// <summary>Whether the loss may exceed 1e-12.</summary>
    public bool Matters => !(LogLost < LogTolerated);

    /// <summary>The loss in the product of two laws, each with its own.</summary>
    public static Underflow OfProduct(Underflow left, Underflow right) =>
        new(LogSum(LogLostInAStep, LogSum(left.LogLost, right.LogLost)), double.PositiveInfinity, None);

    public static SwfError Refusal(string subject) => new(ErrorKind.Limit, subject + TooSmall);

    public static bool Caused(SwfError fault) => fault.Message.EndsWith(TooSmall, StringComparison.Ordinal);

    /// <summary>That the loss stays under 1e-12 once the law is multiplied by <paramref name="other"/>, with this evidence.</summary>
    public Checked CheckBeside(Mixture other, double logEvidence, string subject) =>
        LogLost + other.Theta.LogHighestDensity(other.Level) - logEvidence < LogTolerated ? Valid : Refusal(subject);

    public Underflow Update(Counts sample, Conditioned kept)
    {
        var gain = sample.LogBestProbability() - kept.LogEvidence;
        var shadow =
            from before in Shadow
            let after = Conditioning.Apply(before.Mixture, sample)
            select after with { LogEvidence = before.LogEvidence + after.LogEvidence - kept.LogEvidence };
        return new(LogMass + gain, LogPeak + gain, shadow);
    }

    public Either<SwfError, Underflow> Predict(Mixture before, Predicted after, Func<Mixture, Either<SwfError, Predicted>> predict)
    {
        var theta = before.Theta;
        var (mass, peak) = (LogSum(LogMass, LogLostInAStep), LogSum(LogPeak, LogLostInAStep + theta.LogHighestDensity(before.Level)));
        var shadowPeak = Shadow.Match(
            shadow => shadow.LogEvidence + theta.LogHighestDensity(shadow.Mixture.Level),
            double.NegativeInfinity
        );

        // Once the loss is everywhere negligible beside the weight on Dir(θ), it is so for good.
        return LogSum(peak, shadowPeak) < Math.Log(after.Forgotten) + LogNegligible
            ? Nothing
            : Shadow.Match<Either<SwfError, Underflow>>(
                shadow =>
                    from moved in predict(shadow.Mixture).Query()
                    let next = new Conditioned(moved.Mixture, shadow.LogEvidence + moved.Loss)
                    select peak > LogNegligible ? new Underflow(mass, peak, next) : Nothing with { Shadow = Plus(next, peak) },
                () =>
                    peak is < LogShadowFrom or > LogNegligible
                        ? new Underflow(mass, peak, None)
                        : Nothing with { Shadow = new Conditioned(Mixture.Stationary(theta), peak) }
            );
    }

    // The shadow plus exp(logWeight) · Dir(θ).
    private static Conditioned Plus(Conditioned shadow, double logWeight)
    {
        var (theta, scale) = (shadow.Mixture.Theta, Math.Max(shadow.LogEvidence, logWeight));
        var scaled =
            from layer in shadow.Mixture.Layers
            select new Layer(
                layer.Floor,
                layer.Box,
                layer.Depth,
                Array.ConvertAll(layer.Weights, w => w * Math.Exp(shadow.LogEvidence - scale))
            );
        return Mixture.Normalised(theta, [Layer.Point(new(new int[theta.Types]), Math.Exp(logWeight - scale)), .. scaled], scale);
    }
}
