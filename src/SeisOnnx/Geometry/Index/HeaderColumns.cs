namespace SeisOnnx.Geometry;

/// <summary>What the delay and the weighting factor share: a number for each trace, which matters only where it varies.</summary>
internal static class HeaderColumns
{
    /// <summary>Gives each missing trace with a zero its nearest live trace's value, unless zero is a value that live traces have too.</summary>
    public static void FillBlanks(double[] values, TraceIndex index)
    {
        bool[] live = new bool[values.Length];
        for (int trace = 0; trace < values.Length; trace++)
        {
            live[trace] = index.IsLive(trace);
        }
        bool zeroIsAValue = values.Where((value, trace) => live[trace] && value == 0).Any();
        var near = Gaps.Neighbours(live);
        for (int trace = 0; trace < values.Length; trace++)
        {
            var (left, right) = near[trace];
            if (!live[trace] && values[trace] == 0 && left >= 0 && !zeroIsAValue)
            {
                values[trace] = values[Math.Abs(trace - left) <= Math.Abs(right - trace) ? left : right];
            }
        }
    }

    /// <summary>The neighbouring live traces of the grids whose values differ.</summary>
    public static IEnumerable<TracePair> Changes(double[] values, TraceIndex index, SurveyGeometry geometry) =>
        geometry
            .Grids.SelectMany(grid => NeighbourMisfit.Neighbours([.. grid.Members.Where(index.IsLive)]))
            .Where(pair => values[pair.First] != values[pair.Second]);

    /// <summary>The least and the greatest value of some traces.</summary>
    public static (double Low, double High) Range(double[] values, IEnumerable<int> traces)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (int trace in traces)
        {
            low = Math.Min(low, values[trace]);
            high = Math.Max(high, values[trace]);
        }
        return (low, high);
    }
}
