using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>The window of a survey that the pictures show, at full resolution: bounded in size, and where there is much to see.</summary>
internal sealed class Preview
{
    private const int MostTraces = 330,
        MostSamples = 500;

    private readonly Survey _survey;

    /// <param name="survey">The input.</param>
    /// <param name="outcome">Each trace's state in the output.</param>
    public Preview(Survey survey, TraceState[] outcome)
    {
        _survey = survey;
        var lines =
            from grid in survey.Geometry.Grids.Index()
            from line in Enumerable.Range(0, grid.Item.Lines)
            from traces in Extent.Split(grid.Item.Traces, MostTraces, 0)
            select new PanelWindow(grid.Index, new Extent(line, 1, line, 1), traces, Extent.Whole(survey.Samples));
        // The best line to show has many restored traces, and enough live ones to judge them by. Of equals, it is in the middle.
        var chosen = lines.MaxBy(window =>
        {
            var states = survey.TracesOf(window).Where(trace => trace >= 0).Select(trace => outcome[trace]).ToArray();
            int live = states.Count(state => state.HasData() && state != TraceState.Restored);
            return Math.Min(states.Length - live, 2 * live)
                + 1e-3 * live
                - 1e-7 * Math.Abs(window.Lines.Start - survey.Geometry.Grids[window.Grid].Lines / 2);
        });
        // Where delays vary, a gather's times start later and last longer than one trace.
        var all = survey.Whole(chosen.Grid).Samples;
        Window = Extent
            .Split(all.Count, MostSamples, 0)
            .Select(times => chosen with { Samples = new(all.Start + times.Start, times.Count, all.Start + times.Start, times.Count) })
            .MaxBy(window => survey.Read(window).Values.Sum(value => float.IsFinite(value) ? Math.Sqrt(Math.Abs(value)) : 0));
    }

    private Preview(Survey survey, PanelWindow window)
    {
        _survey = survey;
        Window = window;
    }

    public PanelWindow Window { get; }

    public TraceGrid Grid => _survey.Geometry.Grids[Window.Grid];

    public string Name => Grid.Axes is var (inlines, _) ? $"inline {inlines.First + inlines.Step * Window.Lines.Start}" : Grid.Name;

    /// <summary>Seconds a sample, or null if the file does not say.</summary>
    public double? Interval => _survey.SampleIntervalMicroseconds > 0 ? _survey.SampleIntervalMicroseconds / 1e6 : null;

    /// <summary>All of each of some lines of a survey's traces, such as <see cref="Excerpts"/> gives.</summary>
    public static Preview[] Of(Survey survey, IReadOnlyList<TraceGrid> lines)
    {
        var arranged = survey.Arranged(survey.Geometry with { Grids = lines });
        return [.. lines.Select((_, i) => new Preview(arranged, arranged.Whole(i)))];
    }

    /// <summary>The window of the survey, or of a file with the same traces.</summary>
    public Panel Read(TraceFile file, TraceState[] states) => Finite(_survey.Read(Window, file, states));

    /// <summary>Zeroes what is NaN or infinite, in place.</summary>
    public static Panel Finite(Panel panel) => panel.Finite();

    public static Axis Along(string label, KeyAxis axis, int first, int count) =>
        new(label, axis.First + axis.Step * (first - 0.5), axis.First + axis.Step * (first + count - 0.5));

    /// <summary>Crosslines in a cube; else the offset, CDP or channel if one steps evenly; else the trace's number in the file, or its place.</summary>
    public Axis Across()
    {
        if (Grid.Axes is var (_, crosslines))
        {
            return Along("Crossline", crosslines, Window.Traces.Start, Window.Traces.Count);
        }
        // Unevenly spaced traces have empty places between them.
        var placed = _survey.TracesOf(Window).Index().Where(place => place.Item >= 0).ToArray();
        var keys =
            _survey.Index.Keys.Length == 0
                ? []
                : placed.Select(place => (Place: place.Index, Keys: _survey.Index.Keys[place.Item])).ToArray();
        (string Label, Func<TraceKeys, double> Of)[] choices =
            keys.Length < 2
                ? []
                :
                [
                    (_survey.Table.Units.Feet ? "Offset (ft)" : "Offset (m)", k => k.Offset),
                    ("CDP", k => k.Cdp),
                    ("Channel", k => k.Channel),
                ];
        foreach (var (label, of) in choices)
        {
            double step = (of(keys[^1].Keys) - of(keys[0].Keys)) / (keys[^1].Place - keys[0].Place);
            double At(double place) => of(keys[0].Keys) + step * (place - keys[0].Place);
            if (step != 0 && keys.All(key => Math.Abs(of(key.Keys) - At(key.Place)) < 0.5 * Math.Abs(step)))
            {
                return new Axis(label, At(-0.5), At(Window.Traces.Count - 0.5));
            }
        }
        bool inFileOrder = placed.Length == Window.Traces.Count && placed.All(place => place.Item == placed[0].Item + place.Index);
        return inFileOrder
            ? new Axis("Trace", placed[0].Item + 0.5, placed[^1].Item + 1.5)
            : new Axis("Place along the line", Window.Traces.Start + 0.5, Window.Traces.End + 0.5);
    }

    public Axis Down() =>
        new(Interval is null ? "Sample" : "Time (ms)", TimeOf(Window.Samples.Start - 0.5), TimeOf(Window.Samples.End - 0.5));

    /// <summary>In milliseconds, with the recording delay; or the sample's number if there is no interval.</summary>
    public double TimeOf(double sample) =>
        Interval is { } interval ? 1000 * (_survey.StartTime(Window) + interval * (sample - Window.Samples.Start)) : sample + 1;
}
