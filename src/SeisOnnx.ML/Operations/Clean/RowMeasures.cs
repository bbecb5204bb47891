using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Operations;

/// <summary>What cleaning measured of one row. Parts keep it as floats, in this order.</summary>
/// <param name="CoherentShare">As <see cref="TraceFindings.CoherentShare"/>.</param>
/// <param name="SummedDb">For each of the <see cref="TraceFindings.Subtracted"/> kinds, the sum of the falls of the traces that had it.</param>
internal sealed record RowMeasures(float CoherentShare, float[] SummedDb)
{
    public static RowMeasures Of(TraceFindings notes, PanelWindow window)
    {
        int[] core = [.. Enumerable.Range(0, notes.Kinds.Length).Where(window.CoreHolds)];
        float Sum(NoiseKinds kind, int column) =>
            core.Where(trace => notes.Kinds[trace].HasFlag(kind)).Sum(trace => notes.DropsDb[trace][column]);
        return new((float)notes.CoherentShare, [.. TraceFindings.Subtracted.Select(Sum)]);
    }

    public static RowMeasures Parse(float[] values) => new(values[0], values[1..]);

    /// <summary>None, if nothing was measured.</summary>
    public float[] ToValues() => CoherentShare > 0 || SummedDb.Any(sum => sum != 0) ? [CoherentShare, .. SummedDb] : [];
}
