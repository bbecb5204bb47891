using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SeisOnnx;

/// <summary>Traces in memory: one line for a section or a gather, several for a block of a cube. Time runs fastest.</summary>
internal sealed class Panel(int lines, int traces, int samples, float[]? values = null)
{
    public int Lines { get; } = lines;

    /// <summary>Traces in one line.</summary>
    public int Traces { get; } = traces;

    public int Samples { get; } = samples;

    public float[] Values { get; } = values ?? new float[checked(lines * traces * samples)];

    /// <summary>Traces in all lines.</summary>
    public int Count => Lines * Traces;

    /// <summary>Whether it has traces in both directions, as a block of a cube has and a line of either direction has not.</summary>
    public bool IsSolid => Lines > 1 && Traces > 1;

    /// <summary>The sizes as an array, without the lines if there is only one.</summary>
    public int[] Shape => Lines > 1 ? [Lines, Traces, Samples] : [Traces, Samples];

    public Span<float> this[int trace] => Values.AsSpan(trace * Samples, Samples);

    public Panel Blank() => new(Lines, Traces, Samples);

    public Panel Copy() => new(Lines, Traces, Samples, (float[])Values.Clone());

    /// <summary>Sets each value to own x itself + weight x the other's + constant, and returns this panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Panel Combine(float own, Panel other, float weight, float constant = 0)
    {
        float[] values = Values,
            others = other.Values;
        ArgumentOutOfRangeException.ThrowIfNotEqual(others.Length, values.Length);
        int i = 0;
        for (; i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
        {
            (new Vector<float>(others, i) * weight + new Vector<float>(values, i) * own + new Vector<float>(constant)).CopyTo(values, i);
        }
        for (; i < values.Length; i++)
        {
            values[i] = others[i] * weight + values[i] * own + constant;
        }
        return this;
    }

    public Panel Minus(Panel other)
    {
        var difference = Blank();
        TensorPrimitives.Subtract(Values, other.Values, difference.Values);
        return difference;
    }

    /// <summary>Zeroes what is NaN or infinite, and returns this panel.</summary>
    public Panel Finite()
    {
        foreach (ref float value in Values.AsSpan())
        {
            value = float.IsFinite(value) ? value : 0;
        }
        return this;
    }

    /// <summary>One of the lines.</summary>
    public Panel Line(int line) => new(1, Traces, Samples, Values.AsSpan(line * Traces * Samples, Traces * Samples).ToArray());

    /// <summary>A copy in which only the live traces have values.</summary>
    public Panel Keep(ReadOnlySpan<bool> live)
    {
        var kept = Blank();
        kept.CopyFrom(this, live);
        return kept;
    }

    public void CopyFrom(Panel other, ReadOnlySpan<bool> chosen)
    {
        for (int trace = 0; trace < Count; trace++)
        {
            if (chosen[trace])
            {
                other[trace].CopyTo(this[trace]);
            }
        }
    }

    /// <summary>The given traces, as one line.</summary>
    public Panel Take(IReadOnlyList<int> chosen)
    {
        var line = new Panel(1, chosen.Count, Samples);
        for (int i = 0; i < chosen.Count; i++)
        {
            this[chosen[i]].CopyTo(line[i]);
        }
        return line;
    }

    /// <summary>The trace numbers of each line, and in a cube of each line of the other direction too.</summary>
    public IEnumerable<int[]> Slices()
    {
        var along = Enumerable.Range(0, Lines).Select(line => Enumerable.Range(line * Traces, Traces).ToArray());
        var across = Enumerable
            .Range(0, Traces)
            .Select(trace => Enumerable.Range(0, Lines).Select(line => line * Traces + trace).ToArray());
        return Lines == 1 ? along : along.Concat(across);
    }
}
