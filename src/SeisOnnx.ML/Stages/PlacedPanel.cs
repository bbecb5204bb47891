using System.Diagnostics.CodeAnalysis;

namespace SeisOnnx.ML.Stages;

/// <summary>The input of a stage that needs the time and the place of a row's traces.</summary>
[SuppressMessage("Performance", "CA1819", Justification = "ML.NET binds vector columns to array properties.")]
internal class PlacedPanel : ConfiguredPanel
{
    public double SampleInterval { get; set; }

    public double Delay { get; set; }

    public double[] Sources { get; set; } = [];

    public double[] Receivers { get; set; } = [];

    /// <summary>Each trace's distance from its source in metres, or null unless they are known and differ.</summary>
    public double[]? ToOffsets() => OffsetsOf(this, Sources, Receivers);

    /// <summary>The same for any row.</summary>
    public static double[]? OffsetsOf(SeismicPanel row, double[]? sources, double[]? receivers)
    {
        int count = row.ToPanel().Count;
        if (sources?.Length != 2 * count || receivers?.Length != 2 * count)
        {
            return null;
        }
        double[] offsets =
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => double.Hypot(receivers[2 * i] - sources[2 * i], receivers[2 * i + 1] - sources[2 * i + 1])),
        ];
        double[] recorded = [.. offsets.Zip(row.ToLive()).Where(trace => trace.Second).Select(trace => trace.First).Order()];
        return offsets.All(double.IsFinite) && recorded.Length > 2 && recorded[^1] - recorded[0] > 0.02 * recorded[^1] ? offsets : null;
    }
}
