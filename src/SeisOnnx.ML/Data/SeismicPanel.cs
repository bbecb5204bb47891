using System.Diagnostics.CodeAnalysis;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML;

/// <summary>
/// One row of a chain: a gather, or a window of a line or a cube. An app needs to set only <see cref="Samples"/> and <see cref="Shape"/>,
/// with zeros or NaN for the missing traces. The same class receives the result.
/// </summary>
[SuppressMessage("Performance", "CA1819", Justification = "ML.NET binds vector columns to array properties.")]
public class SeismicPanel
{
    /// <summary>The samples, trace after trace.</summary>
    public float[] Samples { get; set; } = [];

    /// <summary>Traces and samples, or inlines, crosslines and samples.</summary>
    public int[] Shape { get; set; } = [];

    /// <summary>For each trace: 0 live, 1 missing, 2 live with NaN or infinite samples, 3 outside the survey, 4 restored, 5 remade. If empty, the samples decide.</summary>
    public byte[] States { get; set; } = [];

    /// <summary>Where a loader cut this panel from its survey. If empty, the panel stands alone.</summary>
    public int[] Window { get; set; } = [];

    /// <summary>For a stage that needs it, a second value for each sample: a conditional model's labels or probabilities, or the estimated multiples.</summary>
    public float[] Guide { get; set; } = [];

    /// <summary>For sharpening, the corner of the low-pass to undo, in cycles a sample. It lies near the end of the survey's band. If zero, it is judged from this panel.</summary>
    public double BandEdge { get; set; }

    internal static int[] Encode(PanelWindow window) =>
        [
            window.Grid,
            .. new[] { window.Lines, window.Traces, window.Samples }.SelectMany(axis =>
                (int[])[axis.Start, axis.Count, axis.CoreStart, axis.CoreCount]
            ),
            window.GridSize.Lines,
            window.GridSize.Traces,
        ];

    internal static PanelWindow Decode(ReadOnlySpan<int> w) =>
        new(w[0], new(w[1], w[2], w[3], w[4]), new(w[5], w[6], w[7], w[8]), new(w[9], w[10], w[11], w[12])) { GridSize = (w[13], w[14]) };

    internal static byte[] Encode(TraceState[] states) => Array.ConvertAll(states, state => (byte)state);

    /// <summary>The samples as a panel, which shares their array.</summary>
    internal Panel ToPanel()
    {
        (int lines, int traces, int samples) = Shape switch
        {
            [var b, var c] => (1, b, c),
            [var a, var b, var c] => (a, b, c),
            _ => (0, 0, 0),
        };
        return
            lines > 0
            && traces > 0
            && samples > 0
            && (double)lines * traces * samples == Samples?.Length
            && (States is null or [] || States.Length == lines * traces)
            ? new Panel(lines, traces, samples, Samples)
            : throw new InputException(
                $"A panel has {Samples?.Length ?? 0:N0} samples and the shape [{string.Join(", ", Shape ?? [])}]. Set Shape to [traces, samples] or [inlines, crosslines, samples], and States to one value a trace or none."
            );
    }

    internal PanelWindow ToWindow() => Window is { Length: > 0 } ? Decode(Window) : PanelWindow.Whole(ToPanel());

    internal TraceState[] ToStates()
    {
        var panel = ToPanel();
        return States is { Length: > 0 }
            ? Array.ConvertAll(States, state => (TraceState)state)
            : [.. Enumerable.Range(0, panel.Count).Select(trace => Classify(panel[trace]))];
    }

    /// <summary>Which traces hold data to interpolate from.</summary>
    internal bool[] ToLive() => Array.ConvertAll(ToStates(), TraceStates.HasData);

    /// <summary>A copy with zeros for the missing traces, and with NaN and infinite samples filled.</summary>
    internal Panel ToRecorded()
    {
        var (states, live) = (ToStates(), ToLive());
        var recorded = ToPanel().Keep(live);
        Interpolation.StraySamples.Fill(
            recorded,
            live,
            Enumerable.Range(0, states.Length).Where(trace => states[trace] == TraceState.Damaged)
        );
        return recorded;
    }

    /// <summary>A checked copy of the guide.</summary>
    internal Panel ToGuide(Guide kind)
    {
        var guide = ToPanel().Blank();
        if (Guide?.Length != guide.Values.Length)
        {
            throw new InputException(
                $"A panel has {guide.Values.Length:N0} samples, and its Guide has {Guide?.Length ?? 0:N0}. Set it to {kind.InWords()}, one for each sample."
            );
        }
        Guide.CopyTo(guide.Values, 0);
        return kind.FirstFault(Guide) is >= 0 and var place
            ? throw new InputException($"A panel's Guide has {Guide[place]} at index {place}. Set it to {kind.InWords()}.")
            : guide;
    }

    /// <summary>Whether the core has a missing trace, and the panel a live one.</summary>
    internal bool NeedsRestoring()
    {
        var window = ToWindow();
        return ToLive().Contains(true)
            && ToStates().Index().Any(trace => trace.Item == TraceState.Missing && window.CoreHolds(trace.Index));
    }

    private static TraceState Classify(ReadOnlySpan<float> trace)
    {
        (bool signal, bool stray) = (false, false);
        foreach (float sample in trace)
        {
            (signal, stray) = (signal || (sample != 0 && float.IsFinite(sample)), stray || !float.IsFinite(sample));
        }
        return !signal ? TraceState.Missing
            : stray ? TraceState.Damaged
            : TraceState.Live;
    }
}
