using System.Numerics;
using System.Runtime.InteropServices;
using Swf.Core.Mixtures;
using Swf.Core.Numerics;

namespace Swf.Core.Spectra;

/// <summary>
/// A kernel's law of the share and of the clock's state: for each state, the coefficients E pₙ(X), changed in place.
/// Each has a shadow, which takes every step with it, and gains at each a positive function that lies above that step's error.
/// The steps keep such an order, so the shadow's mass bounds the law's whole error, however surprising the later samples.
/// </summary>
internal sealed class Expansion : IDisposable
{
    /// <summary>The unit of rounding.</summary>
    public const double Epsilon = 1.1e-16;

    /// <summary>Constant functions of these masses, with no error.</summary>
    /// <param name="bases">Gives tables of at least a size.</param>
    /// <param name="masses">One for each state.</param>
    public Expansion(Func<int, Eigenbasis> bases, ReadOnlySpan<double> masses)
    {
        (Bases, Basis, States, Length, Errors) = (bases, bases(1), masses.Length, 1, new double[masses.Length]);
        Rows = Allocate();
        for (var state = 0; state < States; state++)
            Rows[2 * state, 0] = masses[state];
    }

    private Expansion(Expansion other) =>
        (Bases, Basis, States, Length, Errors, Rows) = (
            other.Bases,
            other.Basis,
            other.States,
            other.Length,
            new double[other.States],
            other.Rows with { Store = [.. other.Rows.Store] }
        );

    public Func<int, Eigenbasis> Bases { get; }

    public Eigenbasis Basis { get; private set; }

    public int States { get; }

    /// <summary>The coefficients in use. Before and after them lie zeros.</summary>
    public int Length { get; private set; }

    /// <summary>Each state's coefficients, and then its shadow's.</summary>
    public Matrix Rows { get; private set; }

    /// <summary>Where a step leaves the norm of its error in each state, for <see cref="Trim"/> and <see cref="Settle"/>.</summary>
    public double[] Errors { get; }

    public double Mass => MassOf(Rows.Alternate(0));

    /// <summary>The shadow's mass.</summary>
    public double Bound => MassOf(Rows.Alternate(1));

    /// <summary>The expected share.</summary>
    public double Mean => Basis.Diagonal[0] + (Basis.Off[1] * MassOf(Rows.Alternate(0) with { Start = Rows.Start + 1 }) / Mass);

    public Expansion Copy() => new(this);

    public double Norm(int state) => Matrix.Norm(Rows.Row(2 * state, Length));

    /// <summary>Each state's coefficients, or else its shadow's, apart from the kernel.</summary>
    public double[][] Snapshot(bool shadow = false) =>
        [.. Enumerable.Range(0, States).Select(state => Rows.Row((2 * state) + (shadow ? 1 : 0), Length)[..Length].ToArray())];

    /// <summary>Adds a multiple of these coefficients to a row.</summary>
    public void Add(int row, ReadOnlySpan<double> coefficients, double factor)
    {
        Resize(Math.Max(Length, coefficients.Length));
        Vectors.AddScaled(coefficients, factor, Rows.Row(row, Length));
    }

    /// <summary>Drops coefficients, or makes room for more, which are 0.</summary>
    public void Resize(int length)
    {
        if (length > Basis.Size)
        {
            var old = Rows;
            Basis = Bases(length);
            Rows = Allocate();
            for (var row = 0; row < 2 * States; row++)
                old.Row(row, Length).CopyTo(Rows.Row(row, Length));
            Scratch.Return(old.Store);
        }

        for (var row = 0; row < 2 * States && length < Length; row++)
            Rows.Row(row, Length)[length..].Clear();
        Length = length;
    }

    /// <summary>
    /// Drops the last coefficients, as far as their norm in each state is under a quarter of its error. A fixed length would not do:
    /// over a long stall, samples that sway to and fro raise what such a cut scatters, without limit.
    /// </summary>
    public void Trim()
    {
        var needed = 1;
        for (var state = 0; state < States; state++)
        {
            var row = Rows.Row(2 * state, Length);
            var (end, spare) = (Length, Errors[state] * Errors[state] / 16);
            while (end > needed && (spare -= row[end - 1] * row[end - 1]) >= 0)
                end--;
            needed = end;
        }

        Resize(needed);
    }

    /// <summary>Ends a step: adds its errors to the shadow, and scales both.</summary>
    public void Settle(double factor)
    {
        // The envelope is cut like the law, so far in a tail of ϖ it can have either sign.
        var (carried, reach) = (Bound < 0 ? -factor : factor, Basis.Reach(Length));
        var interior = MemoryMarshal.Cast<double, Vector<double>>(Basis.Interior.AsSpan());
        var ends = MemoryMarshal.Cast<double, Vector<double>>(Basis.Ends.AsSpan());
        for (var state = 0; state < States; state++)
        {
            var law = MemoryMarshal.Cast<double, Vector<double>>(Rows.Row(2 * state, Length));
            var shadow = Rows.Row((2 * state) + 1, Length);
            var whole = MemoryMarshal.Cast<double, Vector<double>>(shadow);
            var error = new Vector<double>(Errors[state] * factor);
            for (var i = 0; i < law.Length; i++)
                (law[i], whole[i]) = (law[i] * factor, (whole[i] * carried) + (((interior[i] * reach) + ends[i]) * error));
            shadow[Length..].Clear();
        }
    }

    /// <summary>Lets the next series reuse its memory. That is never needed, and the kernel must not be used again.</summary>
    public void Dispose() => Scratch.Return(Rows.Store);

    private Matrix Allocate()
    {
        var stride = Matrix.Padded(Basis.Size) + TwinLanes.Count;
        var size = Scratch.Slack + TwinLanes.Count + (2 * States * stride);
        var store = Scratch.Rent(size);
        store.AsSpan(0, size).Clear();
        return new(store, Scratch.Aligned(store) + TwinLanes.Count, stride);
    }

    private double MassOf(Matrix rows)
    {
        var sum = 0.0;
        for (var state = 0; state < States; state++)
            sum += rows[state, 0];
        return sum;
    }
}
