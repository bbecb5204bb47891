using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>What the near traces tell about a line: whether it has a direct wave and how long that lasts, and when the sea floor answers.</summary>
internal sealed class FirstArrivals
{
    private const int Shots = 12;

    // The traces from the first of a pair to the second.
    private const int Apart = 4;

    private static readonly CalibrationThresholds Thresholds = CalibrationThresholds.Default;

    private readonly MarineLine _line;

    public FirstArrivals(MarineLine line)
    {
        _line = line;
        DirectWave = line.DirectWave;
        SeaFloor = line.SamplesFromZero;
        LineShot[] sampled =
        [
            .. Enumerable.Range(0, Shots).Select(i => line.Shots[(2 * i + 1) * line.Shots.Count / (2 * Shots)]).Distinct(),
        ];
        Pair[] pairs = [.. sampled.Select(NearPair).OfType<Pair>()];
        if (pairs.Length == 0)
        {
            return;
        }
        Period = DominantPeriod(new Panel(1, pairs.Length, line.SamplesFromZero, [.. pairs.SelectMany(pair => pair.Near)]));
        DirectWave ??= FindDirectWave(pairs);
        if (line.SeaFloor is not null)
        {
            // An air gun's bubble can be louder than all the reflections, and far lower in frequency.
            float[] reflections = [.. pairs.SelectMany(pair => AfterSeaFloor(pair.Near.ToArray(), pair.Offset).ToArray())];
            Period = reflections.Any(value => value != 0)
                ? DominantPeriod(new(1, pairs.Length, line.SamplesFromZero, reflections))
                : Period;
        }
        double latest = line.SeaFloor?.Deepest / line.Interval + Period ?? double.PositiveInfinity;
        SeaFloor = Math.Min(latest, Statistics.Quantile(pairs.Select(ZeroOffsetTime), 0.25));
        ShowsGhosts = DirectWave is not null && Statistics.Median(sampled.Select(DirectOverReflected)) < 1;
    }

    /// <summary>Null without one.</summary>
    public DirectWave? DirectWave { get; }

    public bool HasDirectWave => DirectWave is not null;

    /// <summary>Whether the direct wave is faint by the time that the sea floor's reflection joins it, as ghosts make it.</summary>
    public bool ShowsGhosts { get; }

    /// <summary>The sample of the first reflection at zero offset, where the water is shallow.</summary>
    public double SeaFloor { get; }

    /// <summary>The samples in a period of the dominant frequency.</summary>
    public double Period { get; } = 10;

    /// <summary>The samples in a period of the frequency about which the traces' spectrum peaks.</summary>
    public static double DominantPeriod(Panel traces)
    {
        double[] power = TraceFilter.PowerSpectrum(traces);
        double moment = power.Select((value, k) => value * value * k).Sum() + 1e-300;
        return Math.Clamp(2 * (power.Length - 1) * power.Sum(value => value * value) / moment, 2, 100);
    }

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

    private Span<float> AfterSeaFloor(Span<float> trace, double offset)
    {
        if (_line.SeaFloor is { } floor)
        {
            Multiples.SeaFloor.FadeIn(trace, floor.FirstReflection(offset, Period * _line.Interval) / _line.Interval, 0.5 * Period);
        }
        return trace;
    }

    private void Mute(Span<float> trace, double offset, float kept)
    {
        AfterSeaFloor(trace, offset);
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

    // Seen at the speed of water, a direct wave stands at one time in every shot.
    private DirectWave? FindDirectWave(Pair[] pairs)
    {
        int early = (int)(2 * Period);
        float[][] aligned = [.. pairs.Select(pair => Shifted(pair.Near, _line.WaterTime(pair.Offset) - early, _line.SamplesFromZero))];
        float[] size = SeaFloorPicker.SmoothEnvelopeOf(aligned, Period);
        int peak = Thresholds.FirstArrival.Peak(size);
        double Likeness(Pair pair, double slope)
        {
            double start = _line.WaterTime(pair.Offset) + peak - early - Period;
            float[] near = Shifted(pair.Near, start, early);
            float[] far = Shifted(pair.Far, start + slope * _line.WaterTime(pair.Step), early);
            return TensorPrimitives.Dot(near, far) / (TensorPrimitives.Norm(near) * TensorPrimitives.Norm(far) + 1e-30);
        }
        double best = Enumerable.Range(0, 24).Select(i => i / 20.0).MaxBy(slope => pairs.Average(pair => Likeness(pair, slope)));
        if (best < Thresholds.DirectWaveSlope)
        {
            return null;
        }
        int end = peak;
        double latest = Math.Min(size.Length - 1, peak + Thresholds.DirectWavePeriods * Period);
        while (end < latest && size[end] > Thresholds.DirectWaveEnd * size[peak] && size[end + 1] <= size[end])
        {
            end++;
        }
        return new(end - early + 0.2 * Period, 0.5 * Period);
    }

    private double ZeroOffsetTime(Pair pair)
    {
        double peak = Thresholds.SeaFloor.Peak(SeaFloorPicker.SmoothEnvelopeOf([Muted(pair.Near, pair.Offset)], Period));
        return Math.Sqrt(Math.Max(0, peak * peak - Math.Pow(_line.WaterTime(pair.Offset), 2)));
    }

    private float[] Muted(float[] trace, double offset)
    {
        float[] copy = (float[])trace.Clone();
        Mute(copy, offset);
        return copy;
    }

    // Two traces of one side, clear of the source's near field.
    private Pair? NearPair(LineShot shot)
    {
        int[] near = [.. shot.Outward().Where(i => Math.Abs(shot.Offsets[i]) > 1.5 * _line.Spacing).Take(Apart + 1)];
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
