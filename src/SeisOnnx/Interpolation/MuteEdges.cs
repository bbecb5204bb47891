using SeisOnnx.Numerics;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Tells zeros that were cut into the data from those where a modelled or coarsely stored wave has merely died away.
/// Beside a mute, even a tapered one, the first sample is already well above the smallest that the panel holds.
/// </summary>
internal sealed class MuteEdges(Panel recorded)
{
    /// <summary>A mute that is carried across a gap stops this many samples short of the straight line, so that it cuts into no data.</summary>
    public const int Margin = 2;

    private float? _faint;

    /// <summary>Whether the typical one of some samples, each the first beside a run of zeros, belongs to a cut.</summary>
    public bool AreCut(IEnumerable<float> firstSamples)
    {
        float[] sizes = [.. firstSamples.Select(Math.Abs)];
        return sizes.Length > 0 && Statistics.Median(sizes) > (_faint ??= Faint());
    }

    private float Faint()
    {
        double squares = 0;
        float smallest = float.PositiveInfinity;
        int count = 0;
        foreach (float sample in recorded.Values)
        {
            if (sample != 0)
            {
                squares += (double)sample * sample;
                smallest = Math.Min(smallest, Math.Abs(sample));
                count++;
            }
        }
        return (float)Math.Max(2.5 * smallest, 0.002 * Math.Sqrt(squares / count));
    }
}
