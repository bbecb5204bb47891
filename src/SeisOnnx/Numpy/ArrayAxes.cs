namespace SeisOnnx.Numpy;

/// <summary>Which axes of a stored array are its inlines, traces and time. The others have length one.</summary>
/// <param name="rank">How many axes the array has.</param>
/// <param name="order">The array's axis for each of the survey's, time last.</param>
internal sealed class ArrayAxes(int rank, int[] order)
{
    private const int ShortestColumn = 16;

    public IReadOnlyList<int> Order { get; } = order;

    public int Time => Order[^1];

    /// <summary>The axes of an array, or null if it is simply traces x samples or inline x crossline x samples.</summary>
    public static ArrayAxes? Of(string path, int[] stored, int? timeAxis, List<string> warnings)
    {
        if (timeAxis >= stored.Length || timeAxis < -stored.Length)
        {
            throw new InputException(
                $"--time-axis is {timeAxis}, but {path} has the shape {string.Join(" x ", stored)}. Give an axis from 0 to {stored.Length - 1}."
            );
        }
        // Images are often saved with a last axis for their one channel, and batches with a first for their one image.
        // A column is one trace, unless it is too short for that.
        int longLast = stored is [< ShortestColumn, 1] ? 1 : Array.FindLastIndex(stored, size => size > 1);
        int time = timeAxis is { } given ? (given + stored.Length) % stored.Length : longLast;
        if (time < 0 || (time == stored.Length - 1 && stored.Length <= 3))
        {
            return stored.Length <= 3 ? null : new(stored.Length, [stored.Length - 1]);
        }
        int[] order = [.. Enumerable.Range(0, stored.Length).Where(axis => axis != time && stored[axis] > 1), time];
        if (order.Length > 3)
        {
            throw new InputException($"--time-axis is {timeAxis}, but that axis of {path} has length one. Name the axis of the samples.");
        }
        var axes = new ArrayAxes(stored.Length, order);
        if (timeAxis is null)
        {
            warnings.Add(
                $"{path} has the shape {string.Join(" x ", stored)}. Each axis of length one is passed over, so it is read as "
                    + $"{string.Join(" x ", axes.Logical(stored))}, with time on axis {time}. Pass --time-axis to decide."
            );
        }
        return axes;
    }

    /// <summary>The survey's dimensions, time last.</summary>
    public int[] Logical(IReadOnlyList<int> stored) => [.. Order.Select(axis => stored[axis])];

    /// <summary>The array's dimensions for a survey's.</summary>
    public int[] Stored(IReadOnlyList<int> logical)
    {
        int[] stored = [.. Enumerable.Repeat(1, rank)];
        for (int i = 0; i < Order.Count; i++)
        {
            stored[Order[i]] = logical[i];
        }
        return stored;
    }

    /// <summary>The product of the dimensions that come after time in the array.</summary>
    public int TracesAfterTime(IReadOnlyList<int> logical) => Stored(logical).Skip(Time + 1).Aggregate(1, (a, b) => a * b);

    /// <summary>The axes of a new array that has time where it was asked for.</summary>
    public static ArrayAxes ForOutput(string path, int rank, int timeAxis)
    {
        if (timeAxis >= rank || timeAxis < -rank)
        {
            throw new InputException($"--time-axis is {timeAxis}, but {path} gets {rank} axes. Give an axis from 0 to {rank - 1}.");
        }
        int time = (timeAxis + rank) % rank;
        return new(rank, [.. Enumerable.Range(0, rank).Where(axis => axis != time), time]);
    }

    public override string ToString() => $"axes {string.Join(',', Order)} of {rank}";
}
