namespace Swf.Core.Mixtures;

/// <summary>Visits the runs of one level of a <see cref="Box"/>, in the order in which they are stored.</summary>
internal sealed class Runs(Box box, int level)
{
    private readonly int[] left = new int[box.Caps.Length];
    private bool started;

    /// <summary>The run's first point. Each later one has one more of type K−2 and one fewer of type K−1.</summary>
    public int[] Start { get; } = new int[box.Caps.Length];

    public int Offset { get; private set; }

    public int Length { get; private set; }

    public Range Range => Offset..(Offset + Length);

    /// <summary>The points of a level one by one, each in an array of its own.</summary>
    public static IEnumerable<int[]> Points(Box box, int level)
    {
        for (var run = new Runs(box, level); run.MoveNext();)
        {
            for (var i = 0; i < run.Length; i++)
                yield return [.. run.Start.AsSpan(..^2), run.Start[^2] + i, run.Start[^1] - i];
        }
    }

    public bool MoveNext()
    {
        var (last, j) = (box.RunType, 0);
        if (started)
        {
            for (j = last - 1; j >= 0 && Start[j] == box.Last(j, left[j]);)
                j--;
            if (j < 0)
                return false;
            left[j + 1] = left[j] - ++Start[j];
            j++;
        }
        else
        {
            (left[0], started) = (level, true);
        }

        for (; j <= last; j++)
            left[j + 1] = left[j] - (Start[j] = box.First(j, left[j]));
        Start[last + 1] = left[last + 1];
        (Offset, Length) = (Offset + Length, box.Size(last, left[last]));
        return true;
    }
}
