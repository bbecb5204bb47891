using System.Collections.Concurrent;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Data;

/// <summary>Writes a survey's copy, with the traces that a chain restored, remade or removed. Rows may come in any order, from any thread.</summary>
/// <param name="survey">The input.</param>
/// <param name="template">What is copied: the survey's file, or a blank one with new traces.</param>
/// <param name="path">The file to write.</param>
/// <param name="format">Its sample format, if not the template's.</param>
/// <param name="otherInputs">Files that it may not replace.</param>
internal sealed class SurveySaver(Survey survey, TraceFile template, string path, string? format, IEnumerable<string> otherInputs)
    : IDisposable
{
    private readonly TraceWriter _writer = new(template, path, format, otherInputs);
    private readonly TraceState[] _states =
        template == survey.File ? [.. survey.Index.States] : [.. Enumerable.Repeat(TraceState.Missing, template.Layout.Traces)];
    private readonly ConcurrentBag<(PanelWindow Window, Recovery Whole, Recovery Removed, Similarity Similarity)> _scores = [];
    private readonly ConcurrentBag<TraceNote> _notes = [];
    private long _filled;

    public string Path => path;

    /// <summary>The state of each trace in the output.</summary>
    public TraceState[] States => _states;

    /// <summary>What the rows noted of their traces, in no order.</summary>
    public IReadOnlyList<TraceNote> Notes => [.. _notes];

    public void Begin(Work work) => _writer.CopyTraces(work);

    public void Write(PanelWindow window, PanelPatch patch)
    {
        _scores.Add((window, patch.Whole, patch.Removed, patch.Similarity));
        foreach (var edit in patch.Edits)
        {
            _writer.Replace(edit.Trace, edit.FirstSample, edit.Samples);
            _states[edit.Trace] = edit.State;
        }
        patch.Notes.ToList().ForEach(_notes.Add);
        Interlocked.Add(ref _filled, patch.Edits.Count(edit => edit.State == TraceState.Damaged));
    }

    public ProcessingResult Commit(Work work)
    {
        int[] restored = [.. Enumerable.Range(0, _states.Length).Where(trace => _states[trace] == TraceState.Restored)];
        if (template != survey.File)
        {
            _writer.Commit(work);
            return new(restored.Length, _states.Length - restored.Length, 0, null, null, [.. _writer.Warnings]);
        }
        NewTraces.RestoredHeaders.Write(survey.Table, survey.Geometry, restored, _writer);
        _writer.Commit(survey.Geometry, work);

        var scores = _scores
            .OrderBy(score =>
                (score.Window.Grid, score.Window.Lines.CoreStart, score.Window.Traces.CoreStart, score.Window.Samples.CoreStart)
            )
            .ToArray();
        Recovery? Total(IEnumerable<Recovery> parts) => Recovery.Sum(parts) is { Samples: > 0 } sum ? sum : null;
        int missing = _states.Count(state => state == TraceState.Missing) - survey.Index.Count(TraceRole.Padding);
        int changed = _states.Count(state => state == TraceState.Changed);
        return new ProcessingResult(
            restored.Length,
            missing,
            _filled,
            Total(scores.Select(score => score.Whole)),
            Total(scores.Select(score => score.Removed)),
            [.. _writer.Warnings, .. changed > 0 ? RemakingWarnings() : []]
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

    public void Dispose() => _writer.Dispose();

    private IEnumerable<string> RemakingWarnings()
    {
        int skipped = survey
            .Geometry.Grids.SelectMany(grid => grid.Duplicates?.SelectMany(twins => twins) ?? [])
            .Count(twin => _states[twin] != TraceState.Restored && _states[twin].HasData());
        if (skipped > 0)
        {
            yield return $"{skipped:N0} live traces share their place with another, and were left as they are. "
                + "Give each its own inline and crossline, or pass --gather-by.";
        }
        if (survey.Corrections.KeepsPositive)
        {
            yield return $"{survey.Path} is never negative, so it may hold envelopes, and this step is made for waves that swing both ways. "
                + "Negative results were set to zero. If you have the traces from before the envelope was taken, process those.";
        }
    }
}
