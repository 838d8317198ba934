using System.Numerics;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;
using static Swf.Core.Spectra.Expansion;

namespace Swf.Core.Spectra;

/// <summary>
/// Prediction under an inverse clock, over one gap. State 0 is the running clock, and the others are its traps. In the Laplace domain
/// r = [v₀ + Σ vⱼ ξⱼ/(γ+ξⱼ)]/(ψ(γ) + λₙ), v₀ ← b r and vⱼ ← (vⱼ + wⱼ r)/(γ+ξⱼ). The <see cref="ExponentialRule"/> inverts that, so the step
/// is two matrix products with a division between. The smoother's way back is their transpose.
/// </summary>
internal sealed class TrapStep
{
    private readonly Matrix leave,
        enter;
    private readonly double[] stay;
    private readonly Complex[] exponents;

    public TrapStep(Traps traps, double gap, bool backward)
        : this(traps, gap, backward, ExponentialRule.Terms) { }

    /// <summary>The same by any rule that gives f(t) as Re Σ (w/t) F(z/t).</summary>
    public TrapStep(Traps traps, double gap, bool backward, (Complex Node, Complex Weight)[] rule)
    {
        exponents = new Complex[rule.Length];
        var (states, (drift, rates, weights, _, _)) = (traps.Rates.Length + 1, traps);
        var (leaving, entering) = backward ? (weights, rates) : (rates, weights);
        (leave, enter, stay) = (new(new double[Parts * states], 0, states), new(new double[states * Parts], 0, Parts), new double[states]);
        void Set(int k, int state, Complex left, Complex entered) =>
            (leave[2 * k, state], leave[(2 * k) + 1, state], enter[state, 2 * k], enter[state, (2 * k) + 1]) = (
                left.Real,
                left.Imaginary,
                entered.Real,
                -entered.Imaginary
            );
        for (var k = 0; k < exponents.Length; k++)
        {
            var (node, weight) = (rule[k].Node / gap, rule[k].Weight / gap);
            Complex slope = drift;
            Set(k, 0, backward ? drift : 1, weight * (backward ? 1 : drift));
            for (var j = 0; j < rates.Length; j++)
            {
                var (x, y) = (node.Real + rates[j], node.Imaginary);
                var inverse = new Complex(x, -y) * (1 / ((x * x) + (y * y)));
                Set(k, j + 1, leaving[j] * inverse, weight * (entering[j] * inverse));
                slope += weights[j] * inverse;
            }

            exponents[k] = node * slope;
        }

        // Subnormal numbers are slow, and a trap is refilled by far more than this.
        for (var j = 0; j < rates.Length; j++)
            stay[j + 1] = rates[j] * gap < 200 ? Math.Exp(-rates[j] * gap) : 0;
    }

    /// <summary>The doubles that it holds.</summary>
    public int Size => ((2 * Parts) + 1) * stay.Length;

    /// <summary>ψ at each node.</summary>
    public Complex[] Exponents => exponents;

    // The real and the imaginary part at each node.
    private int Parts => 2 * exponents.Length;

    /// <summary>Sets the parts of r's numerator, from a row for each state.</summary>
    public void Leave(Matrix states, Matrix running, int length) => running.SetProduct(leave, states, (Parts, stay.Length, length));

    /// <summary>Ends the step, from the parts of r.</summary>
    public void Enter(Matrix running, Matrix states, int length) => states.SetProduct(enter, running, (stay.Length, Parts, length), stay);

    public void Apply(Expansion law)
    {
        var (length, width) = (law.Length, Matrix.Padded(law.Length));
        var store = Scratch.Rent(Scratch.Slack + (2 * Parts * width));
        var running = new Matrix(store, Scratch.Aligned(store), width);
        for (var side = 0; side < 2; side++)
            Leave(law.Rows.Alternate(side), running.Alternate(side), length);
        Span<double> sizes = stackalloc double[Parts / 2];
        for (var k = 0; k < sizes.Length; k++)
            sizes[k] = Divide(running with { Start = running.Start + (4 * k * width) }, exponents[k], law.Basis.Rates);
        for (var side = 0; side < 2; side++)
            Enter(running.Alternate(side), law.Rows.Alternate(side), length);
        Scratch.Return(store);

        // The rule's terms cancel by about a hundred, and each is rounded a few times.
        for (var state = 0; state < law.States; state++)
        {
            var terms = 0.0;
            for (var k = 0; k < sizes.Length; k++)
                terms += sizes[k] * (Math.Abs(enter[state, 2 * k]) + Math.Abs(enter[state, (2 * k) + 1]));
            law.Errors[state] = 5 * Epsilon * terms;
        }

        law.Settle(1);
    }

    // Divides by ψ + λₙ the rows 0 + 2i, the law's, and 1 + 3i, the shadow's. It gives the norm of the first.
    private static double Divide(Matrix rows, Complex exponent, double[] rates)
    {
        ref var first = ref rows[0, 0];
        var (squares, y) = (Vector<double>.Zero, new Vector<double>(exponent.Imaginary));
        for (nint n = 0, stride = rows.Stride; n < stride; n += Vector<double>.Count)
        {
            var x = new Vector<double>(rates, (int)n) + new Vector<double>(exponent.Real);
            var scale = Vector<double>.One / ((x * x) + (y * y));
            for (var at = n; at < 2 * stride; at += stride)
            {
                var (real, imaginary) = (Vectors.At(ref first, at) * scale, Vectors.At(ref first, at + (2 * stride)) * scale);
                (real, imaginary) = ((real * x) + (imaginary * y), (imaginary * x) - (real * y));
                real.StoreUnsafe(ref first, (nuint)at);
                imaginary.StoreUnsafe(ref first, (nuint)(at + (2 * stride)));
                squares += at == n ? (real * real) + (imaginary * imaginary) : Vector<double>.Zero;
            }
        }

        return Math.Sqrt(Vector.Sum(squares));
    }
}
