using System.Collections;

namespace Swf;

/// <summary>The likelihood of all the series at one point.</summary>
internal sealed record Score(InferenceMethod Method, double Log, double Variance, IReadOnlyList<IReadOnlyList<double>> Ahead, ModelCheck Check);

/// <summary>A row for each series, all in one array. Series that are alike may share a row.</summary>
internal sealed class ScoreRows(int count, Func<int, int> rowOf, int[] starts, double[] values) : IReadOnlyList<IReadOnlyList<double>>
{
    public int Count => count;

    public IReadOnlyList<double> this[int index] => values[starts[rowOf(index)]..starts[rowOf(index) + 1]];

    public IEnumerator<IReadOnlyList<double>> GetEnumerator() => Enumerable.Range(0, count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
