using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Uncertainty;

namespace SeisOnnx.Prestack;

/// <summary>
/// Collects the kriging variance of a window's targets, frequency by frequency, and turns it into amplitudes along their traces.
/// The kriging's time windows are a dozen periods long, so the envelope of the nearest live traces says where in one the errors lie.
/// </summary>
internal sealed class WindowVariance(int targets, int samples)
{
    /// <summary>How many kinds of amplitude there are.</summary>
    public const int Kinds = 3;

    private const int Neighbours = 6;

    private float[] _power = [];
    private Panel _explained = new(1, 0, 0);

    /// <summary>
    /// On the targets' own time axis: the kriging's deviation; the same, shaped by the nearest live traces' envelope; and that envelope.
    /// </summary>
    public Panel[] Amplitudes { get; } = [.. Enumerable.Range(0, Kinds).Select(_ => new Panel(1, targets, samples))];

    public void Begin(int timeWindows)
    {
        _power = new float[timeWindows];
        _explained = new Panel(1, targets, timeWindows);
    }

    /// <summary>Counts a cell's power. All of it is error unless the cell is then explained.</summary>
    public void Count(SpectralCell cell, int firstWindow)
    {
        for (int window = 0; window < cell.Snapshots / SpectralCell.Bins; window++)
        {
            _power[firstWindow + window] += cell.PowerIn(window);
        }
    }

    /// <summary>Takes from each target's error what the kriging of a cell explains.</summary>
    public void Explain(SpectralCell cell, int firstWindow, ReadOnlySpan<float> unexplained)
    {
        for (int window = 0; window < cell.Snapshots / SpectralCell.Bins; window++)
        {
            float power = cell.PowerIn(window);
            for (int target = 0; target < targets; target++)
            {
                _explained[target][firstWindow + window] += (1 - unexplained[target]) * power;
            }
        }
    }

    /// <summary>Makes the <see cref="Amplitudes"/>.</summary>
    /// <param name="flat">The live traces as they were kriged.</param>
    /// <param name="live">Their positions.</param>
    /// <param name="positions">The targets'.</param>
    /// <param name="hop">Samples from one time window to the next.</param>
    /// <param name="undo">Takes a target's flattened trace back to its own time and strength.</param>
    public void Finish(Panel flat, Stations[] live, Stations[] positions, int hop, Action<int, Span<float>, Span<float>> undo)
    {
        var powers = Powers.Of(flat).Smoothed(1, 1);
        float[] stretched = new float[flat.Samples];
        float[] share = new float[powers.Samples];
        foreach (var (target, position) in positions.Index())
        {
            float[] near = NearestPower(powers, live, position);
            float[] broad = [.. near];
            Powers.Smooth(broad, 2, 4, Math.Max(1, hop / 2 / Powers.Cell));
            float[] shares = [.. _power.Select((power, window) => power > 0 ? Math.Max(0, 1 - _explained[target][window] / power) : 1)];
            Powers.Read(shares, 0.5f * Powers.Cell / hop, (float)Powers.Cell / hop, share);
            float[][] kinds = [broad, [.. near], near];
            TensorPrimitives.Multiply(kinds[0], share, kinds[0]);
            TensorPrimitives.Multiply(kinds[1], share, kinds[1]);
            foreach (var (kind, cells) in kinds.Index())
            {
                TensorPrimitives.Sqrt(cells, cells);
                Powers.Stretch(cells, stretched);
                undo(target, stretched, Amplitudes[kind][target]);
            }
        }
    }

    // Flattened events differ more from one offset to the next than along the line, so a metre of offset counts as one of midpoint does.
    private static float[] NearestPower(Panel powers, Stations[] live, Stations target)
    {
        double Distance(int trace) =>
            (live[trace].Midpoint - target.Midpoint).Magnitude + Math.Abs(live[trace].Offset.Magnitude - target.Offset.Magnitude);
        int[] nearest = [.. Enumerable.Range(0, live.Length).OrderBy(Distance).Take(Neighbours)];
        float[] mean = new float[powers.Samples];
        Array.ForEach(nearest, trace => TensorPrimitives.MultiplyAdd(powers[trace], 1f / nearest.Length, mean, mean));
        return mean;
    }
}
