using System.Numerics;
using System.Runtime.CompilerServices;
using Swf.Core.Mixtures;
using static Swf.Core.Numerics.Vectors;
using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>Bayes' rule in the eigenbasis: the product with a sample's probability, g(x) ∝ xᵃ(1 − x)ᵇ.</summary>
internal static class Weighing
{
    /// <summary>A larger sample is taken by its <see cref="Connection"/>, whose cost does not grow with its size.</summary>
    public const int MostFactors = 48;

    /// <summary>
    /// Conditions the law on a sample. It gives the sample's log-probability, with what rounding adds to that beyond the shadow; or none
    /// if the law would need too many coefficients. It makes none that the coming <see cref="Damping"/>, over <paramref name="gap"/>, drops.
    /// </summary>
    public static Option<(double Log, double Error)> Weigh(this Expansion law, Counts sample, double gap)
    {
        var (a, b) = (sample[0], sample[1]);
        for (var state = 0; state < law.States; state++)
            law.Errors[state] = law.Norm(state);
        var needed = Needed(law.Length, a + b, law.Basis.Jacobi.Total);
        var most = Damping.Survivors(law.Basis, gap);
        for (var size = law.Basis.Size; gap > 0 && most > size && size < Math.Min(needed, Eigenbasis.MostSize);)
            most = Damping.Survivors(law.Bases(size *= 2), gap);
        if (Math.Min(most, needed) > Eigenbasis.MostSize)
            return None;

        // An error is a multiple of the law's norm before, times the greatest value of what multiplies it.
        var (log, rounding) = a + b <= MostFactors ? ByFactors(law, a, b, most) : Connection.Weigh(law, sample, needed, most);
        for (var state = 0; state < law.States; state++)
            law.Errors[state] *= rounding;
        law.Trim();
        var mass = law.Mass;
        law.Settle(1 / mass);
        return a + b == 0 ? (0, 0) : (log + Math.Log(mass), Epsilon * (a + b <= MostFactors ? 16 : 1000 + (16 * Math.Abs(log))));
    }

    /// <summary>
    /// The coefficients after a sample. Those of Dir(θ+m) fall as exp(−λₙ/|m|), and a law is a mixture of such, so λ of the length
    /// grows in proportion to the sample's size.
    /// </summary>
    public static int Needed(int length, int size, double total) =>
        (int)Math.Min(length + (double)size, 16 + (1.05 * Math.Sqrt(((double)length * length) + (76 * (size + Math.Min(total, size))))));

    // x and 1 − x are tridiagonal. They are taken in turn, in the sample's proportion, so that no early error outgrows the result.
    private static (double Log, double Rounding) ByFactors(Expansion law, int a, int b, int most)
    {
        var (n, before) = (a + b, law.Length);
        int LengthAfter(int taken) => (int)Math.Min(before + taken, (long)most + n - taken);
        law.Resize(Math.Max(before, Math.Min(before + n, (int)((before + (long)most + n + 1) / 2))));
        for (var state = 0; state < law.States; state++)
        {
            for (int k = 1, owed = n / 2; k <= n; k++)
            {
                var isFirst = (owed += a) >= n;
                owed -= isFirst ? n : 0;
                Multiply(law, 2 * state, isFirst ? law.Basis.Diagonal : law.Basis.Mirror, isFirst ? 1 : -1, LengthAfter(k));
            }
        }

        law.Resize(Math.Min(law.Length, most));
        var (ways, peak) = (1.0, 1.0);
        for (var k = 1; k <= n; k++)
            (ways, peak) = k <= a ? (ways * ((b + k) / (double)k), peak * (a / (double)n)) : (ways, peak * (b / (double)n));
        return (Math.Log(ways), Epsilon * (8 + (2 * n)) * peak);
    }

    // A row and its shadow. The entries below a block are read before the block under them is stored.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(Expansion law, int row, double[] diagonal, double sign, int length)
    {
        ref double u = ref law.Rows[row, 0],
            v = ref law.Rows[row + 1, 0],
            middle = ref diagonal[0],
            off = ref law.Basis.Off[0];
        var (uBelow, vBelow, signs) = (At(ref u, -1), At(ref v, -1), new Vector<double>(sign));
        for (nint i = 0; i < length; i += Vector<double>.Count)
        {
            var (low, here, high) = (At(ref off, i) * signs, At(ref middle, i), At(ref off, i + 1) * signs);
            var x = Vector.MultiplyAddEstimate(high, At(ref u, i + 1), Vector.MultiplyAddEstimate(here, At(ref u, i), low * uBelow));
            var y = Vector.MultiplyAddEstimate(high, At(ref v, i + 1), Vector.MultiplyAddEstimate(here, At(ref v, i), low * vBelow));
            uBelow = At(ref u, i + Vector<double>.Count - 1);
            vBelow = At(ref v, i + Vector<double>.Count - 1);
            x.StoreUnsafe(ref u, (nuint)i);
            y.StoreUnsafe(ref v, (nuint)i);
        }
    }
}
