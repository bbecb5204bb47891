using System.Numerics.Tensors;
using SeisOnnx.Geometry;

namespace SeisOnnx.NetworkInputs;

/// <summary>What an input scheme starts from: a normalised panel, and which of its traces are live.</summary>
internal sealed record Recording(Panel Data, bool[] Live)
{
    /// <summary>A second panel that the scheme needs, such as labels or predicted multiples.</summary>
    public Panel? Guide { get; init; }

    /// <summary>For a line of a cube, the lines before it and after it, in order.</summary>
    public Panel[]? Beside { get; init; }

    /// <summary>The corner of the low-pass to undo, in cycles a sample, or zero to judge it from this panel.</summary>
    public double BandEdge { get; init; }

    /// <summary>The power of two by which the data was divided. The guide of a learnt process has not been.</summary>
    public int GainPower { get; init; }

    /// <summary>The number of the panel's first sample within the traces.</summary>
    public int FirstSample { get; init; }

    /// <summary>Each trace's distance from its source in metres, for a scheme that takes it.</summary>
    public float[]? Offsets { get; init; }
}

/// <summary>Writes some of a channel's values as a network takes them.</summary>
internal delegate void ChannelWriter<T>(int channel, ReadOnlySpan<float> values, Span<T> result);

/// <summary>A panel made ready for a network. Each result is <c>Base + Scale x output</c>.</summary>
internal sealed record ModelInput(Panel[] Channels, Panel[] Bases, Panel Scale)
{
    /// <summary>Far below the data, which is normalised to about one: it only keeps silence from being divided by zero.</summary>
    public const float Quiet = 1e-9f;

    public static ChannelWriter<float> Unchanged { get; } = (_, values, result) => values.CopyTo(result);

    /// <summary>Divides in place.</summary>
    public static Panel Over(Panel values, Panel scale)
    {
        TensorPrimitives.Divide(values.Values, scale.Values, values.Values);
        return values;
    }

    /// <summary>One for live traces and minus one for the others. Zero is left to mean "outside", as in a convolution's padding.</summary>
    public static Panel Signs(Panel like, bool[] live, float size = 1)
    {
        var mask = like.Blank();
        for (int trace = 0; trace < like.Count; trace++)
        {
            mask[trace].Fill(live[trace] ? size : -size);
        }
        return mask;
    }

    /// <summary>The given traces, as one line.</summary>
    public ModelInput Take(int[] traces) =>
        new(
            Array.ConvertAll(Channels, panel => panel.Take(traces)),
            Array.ConvertAll(Bases, panel => panel.Take(traces)),
            Scale.Take(traces)
        );

    /// <summary>Copies a window of every channel to a zeroed tensor of channels x <paramref name="shape"/>, which may be larger than the window.</summary>
    public void CopyTo<T>(Span<T> tensor, int[] shape, PanelWindow window, ChannelWriter<T> write)
    {
        int lines = shape.Length == 3 ? shape[0] : 1;
        for (int channel = 0; channel < Channels.Length; channel++)
        {
            for (int i = 0; i < window.Lines.Count * window.Traces.Count; i++)
            {
                (int line, int trace) = Math.DivRem(i, window.Traces.Count);
                var values = Channels[channel][(window.Lines.Start + line) * Scale.Traces + window.Traces.Start + trace];
                write(
                    channel,
                    values.Slice(window.Samples.Start, window.Samples.Count),
                    tensor[(((channel * lines + line) * shape[^2] + trace) * shape[^1])..]
                );
            }
        }
    }
}
