using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>Reads the traces of one window of a file, for one thread.</summary>
internal sealed class WindowReader(TraceFile file, TraceIndex index, Corrections corrections)
{
    private readonly TraceLayout _layout = file.Layout;
    private readonly byte[] _record = new byte[file.Layout.RecordBytes];
    private float[]? _whole;

    /// <summary>The corrected samples of some traces, with NaN for nulls. Missing and absent traces are zeros.</summary>
    public Panel Read(PanelWindow window, int[] traces, TraceState[] states)
    {
        var times = window.Samples;
        var panel = new Panel(window.Lines.Count, window.Traces.Count, times.Count);
        bool plain = corrections.AreNone && times.End <= _layout.Samples;
        for (int i = 0; i < traces.Length; i++)
        {
            int trace = traces[i];
            if (trace < 0 || states[trace] == TraceState.Missing)
            {
                continue;
            }
            if (plain && index.Traits[trace] == TraceTraits.None)
            {
                file.ReadRecords(trace, _record);
                _layout.Codec.Decode(_record.AsSpan(_layout.HeaderBytes + times.Start * _layout.Codec.Bytes), panel[i]);
                continue;
            }
            var samples = Stored(trace);
            corrections.Balance(trace, samples);
            corrections.Place(trace, samples, times, panel[i]);
        }
        return panel;
    }

    /// <summary>A whole trace as it is stored, with NaN for nulls. The next call overwrites it.</summary>
    public Span<float> Stored(int trace)
    {
        _whole ??= new float[_layout.Samples];
        file.ReadRecords(trace, _record);
        index.Decode(trace, _layout, _record, _whole);
        return _whole;
    }

    /// <summary>The level of the trace at a place of a window. A missing one takes the inverse-distance mean of the nearest live ones.</summary>
    public TraceLevel LevelAt(PanelWindow window, int[] traces, int place)
    {
        if (!corrections.RemovesLevel)
        {
            return default;
        }
        bool IsLive(int at) => traces[at] >= 0 && index.States[traces[at]] != TraceState.Missing;
        TraceLevel Own(int at) => corrections.Balance(traces[at], Stored(traces[at]));
        if (IsLive(place))
        {
            return Own(place);
        }
        int width = window.Traces.Count;
        double sum = 0;
        double weights = 0;
        bool zeroMutes = false;
        foreach (var (down, along) in (ReadOnlySpan<(int, int)>)[(0, -1), (0, 1), (-1, 0), (1, 0)])
        {
            for (int distance = 1; ; distance++)
            {
                int line = place / width + distance * down;
                int trace = place % width + distance * along;
                if ((uint)line >= window.Lines.Count || (uint)trace >= width)
                {
                    break;
                }
                if (IsLive(line * width + trace))
                {
                    var level = Own(line * width + trace);
                    sum += level.Value / distance;
                    weights += 1.0 / distance;
                    zeroMutes |= level.HasZeroMutes;
                    break;
                }
            }
        }
        if (weights > 0)
        {
            return new(sum / weights, zeroMutes);
        }
        // A dead inline crosses a dead crossline here.
        int nearest = Enumerable
            .Range(0, traces.Length)
            .Where(IsLive)
            .DefaultIfEmpty(-1)
            .MinBy(at => Math.Abs(at / width - place / width) + Math.Abs(at % width - place % width));
        return nearest < 0 ? default : Own(nearest);
    }
}
