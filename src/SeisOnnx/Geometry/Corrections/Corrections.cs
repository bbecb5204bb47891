using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Geometry;

/// <summary>
/// What makes stored traces comparable with their neighbours, and its inverse:
/// corrected(t) = scale x stored(t - shift) - level. A plain file has none of the three.
/// </summary>
internal sealed record Corrections
{
    public static Corrections None { get; } = new();

    /// <summary>Each trace's factor to true amplitudes, if they differ.</summary>
    public float[]? Scales { get; init; }

    public TimeShifts? Shifts { get; init; }

    public bool RemovesLevel { get; init; }

    /// <summary>Whether the traces are envelopes, so that a result below zero is raised to it.</summary>
    public bool KeepsPositive { get; init; }

    public bool AreNone => Scales is null && Shifts is null && !RemovesLevel && !KeepsPositive;

    /// <summary>Scales a whole stored trace in place, and removes its level, which it returns.</summary>
    public TraceLevel Balance(int trace, Span<float> samples)
    {
        if (Scales is not null)
        {
            TensorPrimitives.Multiply(samples, Scales[trace], samples);
        }
        return RemovesLevel ? TraceLevel.Remove(samples) : default;
    }

    /// <summary>Copies a whole trace to a stretch of the common time axis. What the trace does not reach is left as it is.</summary>
    public void Place(int trace, ReadOnlySpan<float> samples, Extent times, Span<float> placed)
    {
        var (whole, fraction) = Shifts?.Of(trace) ?? default;
        int first = Math.Max(times.Start, whole);
        int end = Math.Min(times.End, whole + samples.Length + (fraction > 0 ? 1 : 0));
        if (first < end)
        {
            Shift(samples, first - whole - fraction, placed[(first - times.Start)..(end - times.Start)]);
        }
    }

    /// <summary>The inverse of both: the stored samples that the core of a corrected stretch stands for, and the number of the first.</summary>
    public (int First, float[] Samples) Undo(int trace, ReadOnlySpan<float> placed, Extent times, int samples, TraceLevel level)
    {
        var (whole, fraction) = Shifts?.Of(trace) ?? default;
        int first = Math.Clamp(times.CoreStart - whole, 0, samples);
        float[] stored = new float[Math.Clamp(times.CoreEnd - whole, 0, samples) - first];
        if (stored.Length > 0)
        {
            Shift(placed, first + whole + fraction - times.Start, stored);
        }
        if (RemovesLevel)
        {
            level.AddTo(stored);
        }
        if (Scales is not null)
        {
            TensorPrimitives.Divide(stored, Scales[trace], stored);
        }
        if (KeepsPositive)
        {
            TensorPrimitives.Max(stored, 0, stored);
        }
        return (first, stored);
    }

    private static void Shift(ReadOnlySpan<float> from, double start, Span<float> to)
    {
        if (double.IsInteger(start))
        {
            from.Slice((int)start, to.Length).CopyTo(to);
        }
        else
        {
            Resampling.Read(from, start, 1, to);
        }
    }
}
