using System.Collections;

namespace Swf;

/// <summary>An answer for each time, with the likelihood of the series.</summary>
/// <typeparam name="T">A <see cref="Posterior"/>, or your summary of one.</typeparam>
public sealed class InferenceResult<T> : IReadOnlyList<T>
{
    private readonly IReadOnlyList<T> points;

    internal InferenceResult(IReadOnlyList<T> points, Likelihood likelihood) => (this.points, Likelihood) = (points, likelihood);

    /// <summary>The probability of the whole series.</summary>
    public Likelihood Likelihood { get; }

    /// <inheritdoc/>
    public int Count => points.Count;

    /// <inheritdoc/>
    public T this[int index] => points[index];

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => points.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
