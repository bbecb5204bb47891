using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;

namespace SeisOnnx.ML.Data;

/// <summary>Turns a processed row back into stored samples, undoing whatever was corrected when it was read.</summary>
internal sealed class RowEdits
{
    private readonly Survey _survey;
    private readonly Panel _panel;
    private readonly PanelWindow _window;
    private readonly TraceState[] _states;
    private readonly TraceState[] _before;
    private readonly int[] _traces;
    private readonly WindowReader _reader;
    private ILookup<int, SampleRun>? _nullMutes;

    public RowEdits(Survey survey, SeismicPanel row)
    {
        _survey = survey;
        _panel = row.ToPanel();
        _window = row.ToWindow();
        _states = row.ToStates();
        _before = survey.Index.States;
        _traces = survey.TracesOf(_window);
        _reader = new WindowReader(survey.File, survey.Index, survey.Corrections);
    }

    private IEnumerable<int> Core => Enumerable.Range(0, _traces.Length).Where(place => _traces[place] >= 0 && _window.CoreHolds(place));

    public IEnumerable<TraceEdit> All() => Core.SelectMany(At).Where(edit => edit.Samples.Length > 0);

    /// <summary>The row's standard deviations, for each trace that it restores. They are moved and scaled as its samples are, but have no level.</summary>
    public IEnumerable<TraceEdit> Deviations(float[] values)
    {
        var deviations = new Panel(_panel.Lines, _panel.Traces, _panel.Samples, values);
        var corrections = _survey.Corrections with { RemovesLevel = false };
        TraceEdit Of(int place, int trace)
        {
            var (first, samples) = corrections.Undo(trace, deviations[place], _window.Samples, _survey.Samples, default!);
            TensorPrimitives.Abs(samples, samples);
            return new(trace, first, TraceState.Restored, samples);
        }
        return from place in Core
            where _states[place] is TraceState.Restored or TraceState.Live
            from trace in _states[place] == TraceState.Restored ? MissingTwins(place).Append(_traces[place]) : MissingTwins(place)
            select Of(place, trace);
    }

    // The runs of samples that pass a test, each as an edit of its own.
    private static IEnumerable<TraceEdit> Runs(TraceEdit edit, Func<int, bool> keep, int longest)
    {
        for (int first = 0, end; first < edit.Samples.Length; first = Math.Max(end, first + 1))
        {
            for (end = first; end < edit.Samples.Length && end - first < longest && keep(edit.FirstSample + end); )
            {
                end++;
            }
            if (end > first)
            {
                yield return edit with
                {
                    FirstSample = edit.FirstSample + first,
                    Samples = edit.Samples[first..end],
                };
            }
        }
    }

    private IEnumerable<TraceEdit> At(int place)
    {
        int trace = _traces[place];
        return _states[place] switch
        {
            TraceState.Missing when _before[trace] != TraceState.Missing => [Emptied(place)],
            TraceState.Changed => Remade(place),
            TraceState.Restored => Twins(place).Append(Stored(place, trace, TraceState.Restored)),
            TraceState.Live when _before[trace] == TraceState.Damaged => Twins(place).Concat(Strays(place)),
            TraceState.Live => Twins(place),
            _ => [],
        };
    }

    private TraceEdit Stored(int place, int trace, TraceState state)
    {
        var level = _reader.LevelAt(_window, _traces, place);
        var (first, samples) = _survey.Corrections.Undo(trace, _panel[place], _window.Samples, _survey.Samples, level);
        return new(trace, first, state, samples);
    }

    private TraceEdit Emptied(int place)
    {
        var edit = Stored(place, _traces[place], TraceState.Missing);
        Array.Clear(edit.Samples);
        return edit;
    }

    // Missing traces that share the place get what is there now.
    private IEnumerable<TraceEdit> Twins(int place) => MissingTwins(place).Select(twin => Stored(place, twin, TraceState.Restored));

    private IEnumerable<int> MissingTwins(int place)
    {
        var grid = _survey.Geometry.Grids[_window.Grid];
        int cell = (_window.Lines.Start + place / _panel.Traces) * grid.Traces + _window.Traces.Start + place % _panel.Traces;
        return (grid.Duplicates?[cell] ?? []).Where(twin => _before[twin] == TraceState.Missing);
    }

    // A mute stays as it was stored: as NaN or a null value, or as zeros that a shift between samples would blur.
    private IEnumerable<TraceEdit> Remade(int place)
    {
        int trace = _traces[place];
        var edit = Stored(place, trace, TraceState.Changed);
        if (_survey.Corrections.Shifts?.Of(trace).Fraction > 0)
        {
            bool[] muted = TraceLevel.ZeroMutes(_reader.Stored(trace));
            for (int t = 0; t < edit.Samples.Length; t++)
            {
                edit.Samples[t] = muted[edit.FirstSample + t] ? 0 : edit.Samples[t];
            }
        }
        if (_before[trace] != TraceState.Damaged)
        {
            return [edit];
        }
        float[] stored = _reader.Stored(trace).ToArray();
        return Runs(edit, t => float.IsFinite(stored[t]) || !IsInNullMute(place, t), longest: int.MaxValue);
    }

    // Sample by sample, so that the trace's other samples keep their bits in any format.
    private IEnumerable<TraceEdit> Strays(int place)
    {
        var edit = Stored(place, _traces[place], TraceState.Damaged);
        float[] stored = _reader.Stored(_traces[place]).ToArray();
        return Runs(edit, t => !float.IsFinite(stored[t]) && !IsInNullMute(place, t), longest: 1);
    }

    private bool IsInNullMute(int place, int sample)
    {
        _nullMutes ??= StraySamples
            .Muted(_survey.Read(_window), Array.ConvertAll(_survey.StatesOf(_window), TraceStates.HasData))
            .ToLookup(run => run.Trace);
        int time = sample + (_survey.Corrections.Shifts?.Of(_traces[place]).Whole ?? 0) - _window.Samples.Start;
        return _nullMutes[place].Any(run => time >= run.First && time < run.End);
    }
}
