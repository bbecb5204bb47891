using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>What the near traces tell about a line: whether it has a direct wave and how long that lasts, and when the sea floor answers.</summary>
internal sealed class FirstArrivals
{
    private const int Shots = 12,
        Apart = 4;

    private readonly MarineLine _line;

    public FirstArrivals(MarineLine line)
    {
        _line = line;
        DirectWave = line.DirectWave;
        LineShot[] sampled =
        [
            .. Enumerable.Range(0, Shots).Select(i => line.Shots[(2 * i + 1) * line.Shots.Count / (2 * Shots)]).Distinct(),
        ];
        Pair[] pairs = [.. sampled.Select(NearPair).OfType<Pair>()];
        (SeaFloor, Period) = (line.SamplesFromZero, 10);
        if (pairs.Length == 0)
        {
            return;
        }
        double[] power = TraceFilter.PowerSpectrum(
            new Panel(1, pairs.Length, line.SamplesFromZero, [.. pairs.SelectMany(pair => pair.Near)])
        );
        Period = Math.Clamp(
            2 * (power.Length - 1) * power.Sum(value => value * value) / (power.Select((value, k) => value * value * k).Sum() + 1e-300),
            2,
            100
        );

        // Seen at the speed of water, a direct wave stands at one time in every shot.
        int early = (int)(2 * Period);
        float[] size = Envelope([.. pairs.Select(pair => Shifted(pair.Near, line.WaterTime(pair.Offset) - early, line.SamplesFromZero))]);
        int peak = FirstPeak(size, 0.04f);
        double[] slopes = [.. Enumerable.Range(0, 24).Select(i => i / 20.0)];
        double Likeness(double slope) =>
            pairs.Average(pair =>
            {
                double start = line.WaterTime(pair.Offset) + peak - early - Period;
                float[] near = Shifted(pair.Near, start, early),
                    far = Shifted(pair.Far, start + slope * line.WaterTime(pair.Step), early);
                return TensorPrimitives.Dot(near, far) / (TensorPrimitives.Norm(near) * TensorPrimitives.Norm(far) + 1e-30);
            });
        if (DirectWave is null && slopes.MaxBy(Likeness) >= 0.9)
        {
            int end = peak;
            while (end + 1 < size.Length && end < peak + 3 * Period && size[end] > 0.03f * size[peak] && size[end + 1] <= size[end])
            {
                end++;
            }
            DirectWave = new(end - early + 0.2 * Period, 0.5 * Period);
        }
        double[] floors =
        [
            .. pairs
                .Select(pair =>
                    Math.Sqrt(
                        Math.Max(
                            0,
                            Math.Pow(FirstPeak(Envelope([Muted(pair.Near, pair.Offset)]), 0.25f), 2)
                                - Math.Pow(line.WaterTime(pair.Offset), 2)
                        )
                    )
                )
                .Order(),
        ];
        SeaFloor = floors[floors.Length / 4];
        ShowsGhosts = DirectWave is not null && sampled.Select(DirectOverReflected).Order().ElementAt(sampled.Length / 2) < 1;
    }

    /// <summary>Null without one.</summary>
    public DirectWave? DirectWave { get; }

    public bool HasDirectWave => DirectWave is not null;

    /// <summary>Whether the direct wave is faint by the time that the sea floor's reflection joins it, as ghosts make it.</summary>
    public bool ShowsGhosts { get; }

    /// <summary>The sample of the first reflection at zero offset, where the water is shallow.</summary>
    public double SeaFloor { get; }

    /// <summary>The samples in a period of the dominant frequency.</summary>
    public double Period { get; }

    /// <summary>Fades a trace that starts at time zero in, after the direct wave.</summary>
    public void Mute(Span<float> trace, double offset) => Mute(trace, offset, 0);

    /// <summary>
    /// The same, but letting go at offsets where the sea floor's reflection has caught up with the direct wave. There ghosts have usually all but
    /// cancelled the direct wave, while that reflection is total, and causes the loudest multiples of all.
    /// </summary>
    public void MuteNear(Span<float> trace, double offset) => Mute(trace, offset, ShowsGhosts ? Joined(offset) : 0);

    // From 0, where the mute is clear of the sea floor's reflection, to 1.
    private float Joined(double offset)
    {
        double time = _line.WaterTime(offset),
            gap = double.Hypot(time, SeaFloor) - time - (DirectWave?.End ?? 0);
        return (float)(Math.Clamp(1.5 - gap / Period, 0, 1) * Math.Clamp(time / (1.5 * Period) - 1, 0, 1));
    }

    // The energy that the mute takes over what it leaves, on the farthest trace where the two are still apart.
    private double DirectOverReflected(LineShot shot)
    {
        int[] live = [.. Enumerable.Range(0, shot.Live.Length).Where(i => shot.Live[i]).OrderBy(i => Math.Abs(shot.Offsets[i]))];
        if (live.Length == 0)
        {
            return double.PositiveInfinity;
        }
        int chosen = live.LastOrDefault(i => Joined(shot.Offsets[i]) == 0, live[0]);
        var traces = shot.Read();
        Amplitudes.Normalize(traces, shot.Live);
        float[] whole = Shifted(traces[chosen], -_line.Delay, _line.SamplesFromZero),
            left = Muted(whole, shot.Offsets[chosen]);
        return Math.Pow(TensorPrimitives.Distance(whole, left) / (TensorPrimitives.Norm(left) + 1e-30), 2);
    }

    private void Mute(Span<float> trace, double offset, float kept)
    {
        if (DirectWave is var (after, ramp))
        {
            double end = _line.WaterTime(offset) + after;
            for (int t = 0; t < Math.Min(trace.Length, end); t++)
            {
                trace[t] *= float.Lerp((float)Math.Pow(double.SinPi(0.5 * Math.Max(0, 1 - (end - t) / ramp)), 2), 1, kept);
            }
        }
    }

    private static float[] Shifted(ReadOnlySpan<float> trace, double start, int length)
    {
        float[] result = new float[length];
        Resampling.Read(trace, start, 1, result);
        return result;
    }

    // The top of the first rise that stands clear of the noise and reaches a share of the largest.
    private static int FirstPeak(float[] size, float share)
    {
        float level = Math.Min(
            TensorPrimitives.Max(size),
            Math.Max(share * TensorPrimitives.Max(size), 3 * size.Order().ElementAt(size.Length / 10))
        );
        int peak = Array.FindIndex(size, value => value >= level);
        while (peak + 1 < size.Length && size[peak + 1] > size[peak])
        {
            peak++;
        }
        return peak;
    }

    private float[] Muted(float[] trace, double offset)
    {
        float[] copy = (float[])trace.Clone();
        Mute(copy, offset);
        return copy;
    }

    // The RMS under a triangle one period wide at half its height.
    private float[] Envelope(float[][] traces)
    {
        int half = (int)Math.Ceiling(0.7 * Period);
        float[] power = [.. traces[0].Select((_, t) => traces.Sum(trace => trace[t] * trace[t]))];
        return
        [
            .. power.Select(
                (_, t) =>
                    MathF.Sqrt(
                        Enumerable.Range(-half, 2 * half + 1).Sum(lag => (half + 1 - Math.Abs(lag)) * power.ElementAtOrDefault(t + lag))
                    )
            ),
        ];
    }

    // Two traces of one side, clear of the source's near field.
    private Pair? NearPair(LineShot shot)
    {
        int side = shot.Offsets.Count(offset => offset > 0) * 2 >= shot.Offsets.Length ? 1 : -1;
        int[] near =
        [
            .. Enumerable
                .Range(0, shot.Offsets.Length)
                .Where(i => shot.Live[i] && side * shot.Offsets[i] > 1.5 * _line.Spacing)
                .OrderBy(i => side * shot.Offsets[i])
                .Take(Apart + 1),
        ];
        if (near.Length < 2)
        {
            return null;
        }
        var traces = shot.Read();
        Amplitudes.Normalize(traces, shot.Live);
        float[] FromZero(int i) => Shifted(traces[i], -_line.Delay, _line.SamplesFromZero);
        return new(FromZero(near[0]), FromZero(near[^1]), shot.Offsets[near[0]], shot.Offsets[near[^1]] - shot.Offsets[near[0]]);
    }

    private sealed record Pair(float[] Near, float[] Far, double Offset, double Step);
}
