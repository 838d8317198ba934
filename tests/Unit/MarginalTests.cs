using Swf.Core.Mixtures;
using static Swf.Tests.Check;
using static Swf.Tests.Unit.Make;

namespace Swf.Tests.Unit;

/// <summary>A share's law at counts up to the limit, where a difference of log-gammas leaves five digits.</summary>
public class MarginalTests
{
    // From tests/Reference/make_quantiles.py.
    [Theory]
    [InlineData(300000, 700000, 1e-9, 0.29725634583366839, 1.34816285322863e-5)]
    [InlineData(300000, 700000, 0.5, 0.30000006666668602, 870.563608342985)]
    [InlineData(300000, 700000, 0.975, 0.30089874621600345, 127.392665826587)]
    [InlineData(300000000, 700000000, 1e-9, 0.29991308838278661, 0.000424874879268062)]
    [InlineData(300000000, 700000000, 0.5, 0.30000000006666667, 27529.63279277)]
    [InlineData(300000000, 700000000, 0.975, 0.30002840315533924, 4032.94753468887)]
    [InlineData(3, 999999997, 1e-9, 5.4145668205120721e-12, 645.626826279603)]
    [InlineData(3, 999999997, 0.5, 3.1729055966932258e-9, 225991069.243187)]
    [InlineData(3, 999999997, 0.975, 8.0063821152715624e-9, 18192274.4476976)]
    [InlineData(0, 1000000000, 1e-9, 7.8539816320109877e-28, 6.36619772526736e+17)]
    [InlineData(0, 1000000000, 0.5, 2.2746821147704843e-10, 942272503.751032)]
    [InlineData(0, 1000000000, 0.975, 2.5119430898745297e-9, 28873347.7921865)]
    [InlineData(10000, 999990000, 1e-9, 9.4123161817476861e-6, 0.0641072604851142)]
    [InlineData(10000, 999990000, 0.5, 1.000016666530855e-5, 3989420.58924419)]
    [InlineData(10000, 999990000, 0.975, 1.0197445715613885e-5, 576894.201337525)]
    public void Quantiles_keep_their_digits_at_huge_counts(int first, int second, double p, double share, double density)
    {
        var law = Law(ThetaOf(0.5, 0.5), ([first, second], 1));
        Close(share, law.Marginal(0).Quantile(p), 2e-12);
        Close(1 - share, law.Marginal(1).UpperQuantile(p), 1e-12);
        Close(p, law.Marginal(0).Distribution(share), 1e-10);
        Close(density, law.Marginal(0).Density(share), 1e-10);
    }

    // Beta(a, b) is the mixture of its posteriors after n draws, with beta-binomial weights.
    [Theory]
    [InlineData(3e8, 7e8)]
    [InlineData(2.5, 1e9)]
    [InlineData(1e9, 40)]
    public void A_run_of_beta_laws_at_huge_counts_is_the_law_that_it_was_lifted_from(double a, double b)
    {
        const int Draws = 70;
        double[] weights = [1];
        for (var n = 0; n < Draws; n++)
            weights = [
                .. weights.Append(0)
                    .Zip(weights.Prepend(0))
                    .Select((w, i) => ((w.Item1 * (b + n - i)) + (w.Item2 * (a + i - 1))) / (a + b + n))
            ];
        var (single, lifted) = (new Marginal([new(a, b, [1])]), new Marginal([new(a, b, weights)]));
        foreach (var p in new[] { 1e-9, 0.3, 0.975 })
        {
            Close(single.Quantile(p), lifted.Quantile(p), 2e-12);
            Close(single.Distribution(single.Quantile(p)), lifted.Distribution(single.Quantile(p)), 1e-10);
        }
    }
}
