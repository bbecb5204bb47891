using System.Collections.Concurrent;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Data;

/// <summary>A file to write.</summary>
/// <param name="Path">Its extension names the container.</param>
/// <param name="Format">Its sample format, if not the input's.</param>
internal sealed record OutputRequest(string Path, string? Format)
{
    /// <summary>Files that it may not replace, beside its input.</summary>
    public IEnumerable<string> OtherInputs { get; init; } = [];

    /// <summary>The only traces to write, in rising order, if not all.</summary>
    public int[]? Selected { get; init; }

    /// <summary>What to add to its text header, if anything.</summary>
    public string? History { get; init; }

    /// <summary>A second file to write, with the standard deviations of the restored samples.</summary>
    public string? Uncertainty { get; init; }

    /// <summary>For that file, the traces that earlier passes restored.</summary>
    public IEnumerable<int> RestoredEarlier { get; init; } = [];
}

/// <summary>Writes a survey's copy, with the traces that a chain restored, remade or removed. Rows may come in any order, from any thread.</summary>
internal sealed class SurveySaver : IDisposable
{
    private readonly Survey _survey;
    private readonly TraceFile _template;
    private readonly int[]? _selected;
    private readonly TraceWriter _writer;
    private readonly UncertaintyWriter? _uncertainty;
    private readonly IEnumerable<int> _restoredEarlier;
    private readonly TraceState[] _states;
    private readonly ConcurrentBag<(PanelWindow Window, Recovery Whole, Recovery Removed, Similarity Similarity)> _scores = [];
    private readonly ConcurrentBag<TraceNote> _notes = [];
    private long _filled;

    /// <param name="survey">The input.</param>
    /// <param name="template">What is copied: the survey's file, or a blank one with new traces.</param>
    /// <param name="output">What is written.</param>
    public SurveySaver(Survey survey, TraceFile template, OutputRequest output)
    {
        _survey = survey;
        _template = template;
        _selected = output.Selected;
        _states = template == survey.File ? [.. survey.Index.States] : [.. Enumerable.Repeat(TraceState.Missing, template.Layout.Traces)];
        _restoredEarlier = output.RestoredEarlier;
        var copied = _selected is null ? template : new SelectedFile(template, _selected);
        _writer = new(copied, output.Path, output.Format, output.OtherInputs);
        try
        {
            _uncertainty = output.Uncertainty is { } path ? new(copied, path, output.OtherInputs) : null;
        }
        catch
        {
            _writer.Dispose();
            throw;
        }
        if (output.History is { } history)
        {
            Writers.ForEach(writer => writer.AddHistory(history));
        }
    }

    /// <summary>The state of each of the template's traces. Those that are not written stay as they were.</summary>
    public TraceState[] States => _states;

    /// <summary>What the rows noted of their traces, in no order.</summary>
    public IReadOnlyList<TraceNote> Notes => [.. _notes];

    // The output comes last, so that it is never in place without its uncertainty.
    private List<TraceWriter> Writers => _uncertainty is null ? [_writer] : [_uncertainty.Writer, _writer];

    private IEnumerable<string> Warnings => Writers.SelectMany(writer => writer.Warnings);

    public void Begin(Work work) => Writers.ForEach(writer => writer.CopyTraces(work));

    public void Write(PanelWindow window, PanelPatch patch)
    {
        _scores.Add((window, patch.Whole, patch.Removed, patch.Similarity));
        foreach (var edit in patch.Edits.Where(edit => PlaceOf(edit.Trace) >= 0))
        {
            _writer.Replace(PlaceOf(edit.Trace), edit.FirstSample, edit.Samples);
            _states[edit.Trace] = edit.State;
            if (edit.State == TraceState.Damaged)
            {
                Interlocked.Increment(ref _filled);
            }
        }
        foreach (var edit in patch.Deviations.Where(edit => PlaceOf(edit.Trace) >= 0))
        {
            _uncertainty?.Write(PlaceOf(edit.Trace), edit);
        }
        patch.Notes.Where(note => PlaceOf(note.Trace) >= 0).ToList().ForEach(_notes.Add);
    }

    public ProcessingResult Commit(Work work)
    {
        int[] restored = [.. Enumerable.Range(0, _states.Length).Where(trace => _states[trace] == TraceState.Restored)];
        var written = _selected ?? Enumerable.Range(0, _states.Length);
        _uncertainty?.MarkUnknown(restored.Union(_restoredEarlier).Select(PlaceOf).Where(place => place >= 0).Order());
        if (_template != _survey.File)
        {
            Writers.ForEach(writer => writer.Commit(work));
            return new(restored.Length, written.Count() - restored.Length, 0, null, null, [.. Warnings]);
        }
        foreach (var writer in Writers)
        {
            NewTraces.RestoredHeaders.Write(_survey.Table, _survey.Geometry, restored, writer, PlaceOf);
            writer.Commit(_selected is null ? _survey.Geometry : null, work);
        }

        var scores = _scores
            .OrderBy(score =>
                (score.Window.Grid, score.Window.Lines.CoreStart, score.Window.Traces.CoreStart, score.Window.Samples.CoreStart)
            )
            .ToArray();
        Recovery? Total(IEnumerable<Recovery> parts) => Recovery.Sum(parts) is { Samples: > 0 } sum ? sum : null;
        int missing = written.Count(trace => _states[trace] == TraceState.Missing && _survey.Table.Roles[trace] != TraceRole.Padding);
        int changed = _states.Count(state => state == TraceState.Changed);
        return new ProcessingResult(
            restored.Length,
            missing,
            _filled,
            Total(scores.Select(score => score.Whole)),
            Total(scores.Select(score => score.Removed)),
            [.. Warnings, .. changed > 0 ? RemakingWarnings() : []]
        )
        {
            ChangedTraces = changed,
            Similarity = StructuralSimilarity.Mean(scores.Select(score => (score.Similarity, (double)score.Window.Size)))
                is { Scales: > 0 } mean
                ? mean
                : null,
        };
    }

    /// <summary>Opens the committed output.</summary>
    public TraceFile OpenOutput() => _writer.OpenOutput();

    /// <summary>Opens the committed uncertainty, if there is one.</summary>
    public TraceFile? OpenUncertainty() => _uncertainty?.Writer.OpenOutput();

    public void Dispose()
    {
        _uncertainty?.Dispose();
        _writer.Dispose();
    }

    // Negative for a trace that is not written.
    private int PlaceOf(int trace) => _selected is null ? trace : Array.BinarySearch(_selected, trace);

    private IEnumerable<string> RemakingWarnings()
    {
        int skipped = _survey
            .Geometry.Grids.SelectMany(grid => grid.Duplicates?.SelectMany(twins => twins) ?? [])
            .Count(twin => PlaceOf(twin) >= 0 && _states[twin] != TraceState.Restored && _states[twin].HasData());
        if (skipped > 0)
        {
            yield return $"{skipped:N0} live traces share their place with another, and were left as they are. "
                + "Give each its own inline and crossline, or pass --gather-by.";
        }
        if (_survey.Corrections.KeepsPositive)
        {
            yield return $"{_survey.Path} is never negative, so it may hold envelopes, and this step is made for waves that swing both ways. "
                + "Negative results were set to zero. If you have the traces from before the envelope was taken, process those.";
        }
    }
}
