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
internal sealed record Underflow(double LogMass, double LogPeak, Conditioned? Shadow)
{
    private const double LogLostInAStep = -645,
        LogNegligible = -58,
        LogShadowFrom = -345,
        LogTolerated = -28;

    public static Underflow None { get; } = new(double.NegativeInfinity, double.NegativeInfinity, null);

    /// <summary>The logarithm of the bound on the lost mass.</summary>
    public double LogLost => LogSum(LogMass, Shadow?.LogEvidence ?? double.NegativeInfinity);

    /// <summary>Whether the loss may exceed 1e-12.</summary>
    public bool Matters => !(LogLost < LogTolerated);

    /// <summary>The loss in the product of two laws, each with its own.</summary>
    public static Underflow OfProduct(Underflow left, Underflow right) =>
        new(LogSum(LogLostInAStep, LogSum(left.LogLost, right.LogLost)), double.PositiveInfinity, null);

    /// <summary>Whether the loss may exceed 1e-12 once the law is multiplied by <paramref name="other"/>, with this evidence.</summary>
    public bool MattersBeside(Mixture other, double logEvidence) =>
        !(LogLost + other.Theta.LogHighestDensity(other.Level) - logEvidence < LogTolerated);

    public static SwfError Refusal(string subject) =>
        new(
            ErrorKind.Limit,
            $"{subject} may rest on weights too small for double precision, so its probability cannot be vouched for. "
                + "The model moves far too slowly for these data: use a smaller time scale, or a clock with jumps"
        );

    public Underflow Update(Counts sample, Conditioned kept)
    {
        var gain = sample.LogBestProbability() - kept.LogEvidence;
        var shadow = Shadow is null ? null : Conditioning.Apply(Shadow.Mixture, sample);
        return new(
            LogMass + gain,
            LogPeak + gain,
            shadow is null ? null : shadow with { LogEvidence = Shadow!.LogEvidence + shadow.LogEvidence - kept.LogEvidence }
        );
    }

    public Either<SwfError, Underflow> Predict(Mixture before, Predicted after, Func<Mixture, Either<SwfError, Predicted>> predict)
    {
        var theta = before.Theta;
        var (mass, peak) = (LogSum(LogMass, LogLostInAStep), LogSum(LogPeak, LogLostInAStep + theta.LogHighestDensity(before.Level)));
        var shadowPeak = Shadow is null ? double.NegativeInfinity : Shadow.LogEvidence + theta.LogHighestDensity(Shadow.Mixture.Level);

        // Once the loss is everywhere negligible beside the weight on Dir(θ), it is so for good.
        if (LogSum(peak, shadowPeak) < Math.Log(after.Forgotten) + LogNegligible)
            return None;
        if ((Shadow is null && peak < LogShadowFrom) || peak > LogNegligible)
            return Shadow is null ? new Underflow(mass, peak, null) : predict(Shadow.Mixture).Map(p => new Underflow(mass, peak, Moved(p)));

        var stationary = Mixture.Stationary(theta);
        return Shadow is null
            ? None with
            {
                Shadow = new(stationary, peak),
            }
            : predict(Shadow.Mixture).Map(p => None with { Shadow = Plus(Moved(p), peak) });
    }

    private Conditioned Moved(Predicted shadow) => new(shadow.Mixture, Shadow!.LogEvidence + shadow.Loss);

    // The shadow plus exp(logWeight) · Dir(θ).
    private static Conditioned Plus(Conditioned shadow, double logWeight)
    {
        var (theta, scale) = (shadow.Mixture.Theta, Math.Max(shadow.LogEvidence, logWeight));
        List<Layer> layers = [Layer.Point(new(new int[theta.Types]), Math.Exp(logWeight - scale))];
        foreach (var layer in shadow.Mixture.Layers)
            layers.Add(
                new(layer.Floor, layer.Box, layer.Depth, Array.ConvertAll(layer.Weights, w => w * Math.Exp(shadow.LogEvidence - scale)))
            );
        return Mixture.Normalised(theta, layers, scale);
    }
}
