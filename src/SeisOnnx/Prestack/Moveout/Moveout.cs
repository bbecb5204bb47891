using System.Runtime.CompilerServices;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>A flat reflector as a window sees it.</summary>
/// <param name="Time">At the window's reference offset, in seconds.</param>
/// <param name="ZeroOffsetTime">In seconds.</param>
/// <param name="Velocity">Its stacking velocity.</param>
internal readonly record struct Reflection(double Time, double ZeroOffsetTime, double Velocity);

/// <summary>
/// Moves traces to the times that they would have at one reference offset X. For reflections t(x)^2 = t(X)^2 + (x^2 - X^2) / v^2,
/// and for straight events t(x) = t(X) + (x - X) / v. Within a window that stretches traces far less than moveout to zero offset does,
/// and it can be undone at every time, so nothing is muted.
/// </summary>
internal sealed class Moveout
{
    private const double MostStretch = 2.2;

    private readonly bool _hyperbolic;
    private readonly double _offset;
    private readonly double _interval;
    private readonly double _traceStart;
    private readonly double _start;
    private readonly double[] _zeroOffsetTimes;
    private readonly double[] _slownesses;

    /// <summary>Covers every sample of the traces that are to be predicted.</summary>
    public Moveout(MoveoutKind kind, Velocities velocities, PlacedTraces targets, double interval)
    {
        double nearest = targets.Stations.Min(trace => trace.Offset.Magnitude);
        double farthest = targets.Stations.Max(trace => trace.Offset.Magnitude);
        double length = (targets.Samples.Samples - 1) * interval;
        double end = targets.Start + length;
        var velocity = velocities.Stacking;
        double straight = kind == MoveoutKind.Linear ? 1 / velocities.Linear : 0;
        _hyperbolic = kind == MoveoutKind.Normal;
        _offset = Math.Sqrt((nearest * nearest + farthest * farthest) / 2);
        _interval = interval;
        _traceStart = targets.Start;

        double lead = (farthest - _offset) * (_hyperbolic ? 1 / velocity.At(0) : straight);
        double lag = _hyperbolic
            ? double.Hypot(end, Math.Sqrt(Math.Max(0, _offset * _offset - nearest * nearest)) / velocity.At(end)) - end
            : (_offset - nearest) * straight;
        int Whole(double time) => (int)Math.Ceiling(Math.Clamp(time, 0, length) / interval);
        _start = targets.Start - Whole(lead) * interval;
        Samples = Math.Max(2, Whole(lead) + targets.Samples.Samples + Whole(lag));
        _zeroOffsetTimes = new double[Samples];
        _slownesses = new double[Samples];
        Array.Fill(_slownesses, straight);

        // Where hyperbolas cross, the deeper one is followed.
        double zero = Time(Samples - 1);
        for (int i = Samples - 1; i >= 0 && _hyperbolic; i--)
        {
            while (zero > 0 && double.Hypot(zero, _offset / velocity.At(zero)) > Time(i))
            {
                zero -= interval / 4;
            }
            _zeroOffsetTimes[i] = Math.Max(0, zero);
            _slownesses[i] = 1 / velocity.At(zero);
        }
    }

    /// <summary>The length of a flattened trace.</summary>
    public int Samples { get; }

    /// <summary>What dip moveout depends on at a flattened sample, or null where events are not taken for reflections.</summary>
    public Reflection? ReflectionAt(int sample)
    {
        sample = Math.Clamp(sample, 0, Samples - 1);
        return _hyperbolic ? new(Math.Max(Time(sample), 8 * _interval), _zeroOffsetTimes[sample], 1 / _slownesses[sample]) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<float> trace, double offset, Span<float> flattened)
    {
        double[] times = TimesAt(offset);
        for (int i = 0; i < Samples; i++)
        {
            Resampling.Read(trace, (times[i] - _traceStart) / _interval, 0, flattened.Slice(i, 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(ReadOnlySpan<float> flattened, double offset, Span<float> trace)
    {
        double[] times = TimesAt(offset);
        for (int t = 0, i = 0; t < trace.Length; t++)
        {
            double time = _traceStart + t * _interval;
            while (i < Samples - 2 && times[i + 1] < time)
            {
                i++;
            }
            Resampling.Read(flattened, i + (time - times[i]) / (times[i + 1] - times[i]), 0, trace.Slice(t, 1));
        }
    }

    /// <summary>The flattened sample that a sample of a trace at this offset goes to.</summary>
    public int FlattenedAt(int sample, double offset) => TimesAt(offset).Count(time => time < _traceStart + sample * _interval);

    private double Time(int sample) => _start + sample * _interval;

    // From the end upward, with the stretch limited. Above the first reflection the shift stays as it is.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] TimesAt(double offset)
    {
        double[] times = new double[Samples];
        double excess = offset * offset - _offset * _offset;
        for (int i = Samples - 1; i >= 0; i--)
        {
            if (!_hyperbolic)
            {
                times[i] = Time(i) + (offset - _offset) * _slownesses[i];
                continue;
            }
            double exact = Math.Sqrt(Math.Max(0, Time(i) * Time(i) + excess * _slownesses[i] * _slownesses[i]));
            if (_zeroOffsetTimes[i] == 0)
            {
                times[i] = i == Samples - 1 ? Time(i) + (offset - _offset) * _slownesses[i] : times[i + 1] - _interval;
                continue;
            }
            times[i] =
                i == Samples - 1
                    ? exact
                    : Math.Clamp(exact, times[i + 1] - MostStretch * _interval, times[i + 1] - _interval / MostStretch);
        }
        return times;
    }
}
