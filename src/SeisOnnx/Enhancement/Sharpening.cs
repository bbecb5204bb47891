using SeisOnnx.Geometry;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>Undoes a low-pass in data whose noise has been removed. Saved chains depend on its numbers.</summary>
internal static class Sharpening
{
    /// <summary>Limits the filter's gain to about seven.</summary>
    private const double Damping = 0.005;

    private const int MostAdded = 32;

    /// <summary>Sharpens a denoiser's result. A corner of zero is judged from its input.</summary>
    public static Panel Finish(Panel denoised, Panel input, double corner) =>
        Apply(denoised, corner > 0 ? corner : BandCorner.Of(BandCorner.Energy(input)));

    /// <param name="data">What a denoiser gave.</param>
    /// <param name="corner">The low-pass's corner, in cycles a sample.</param>
    public static Panel Apply(Panel data, double corner)
    {
        int added = Math.Min(MostAdded, data.Samples - 1);
        var sharp = TraceFilter.Apply(Continued(data, added), frequency => TraceFilter.InverseLowPass(frequency, corner, Damping));
        return sharp.Cut(PanelWindow.Whole(sharp) with { Samples = Extent.Whole(data.Samples).Moved(added) });
    }

    // A step at a trace's end would ring. So each goes on beyond its ends with the same value and slope, and fades.
    private static Panel Continued(Panel data, int added)
    {
        var longer = new Panel(data.Lines, data.Traces, data.Samples + 2 * added);
        float[] fade = [.. Enumerable.Range(0, added + 1).Select(step => 0.5f + 0.5f * MathF.Cos(MathF.PI * step / (added + 1)))];
        for (int trace = 0; trace < data.Count; trace++)
        {
            Span<float> from = data[trace],
                to = longer[trace];
            from.CopyTo(to[added..]);
            for (int step = 1; step <= added; step++)
            {
                to[added - step] = fade[step] * (2 * from[0] - from[step]);
                to[^(added + 1 - step)] = fade[step] * (2 * from[^1] - from[^(step + 1)]);
            }
        }
        return longer;
    }
}
