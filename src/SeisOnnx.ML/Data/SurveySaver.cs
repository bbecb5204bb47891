using System.Collections.Concurrent;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Data;

/// <summary>Writes a survey's copy, with the traces that a chain restored, remade or removed. Rows may come in any order, from any thread.</summary>
internal sealed class SurveySaver(Survey survey, string path, string? format, params IEnumerable<string> otherInputs) : IDisposable
{
    private readonly TraceWriter _writer = new(survey.File, path, format, otherInputs);
    private readonly TraceState[] _states = (TraceState[])survey.Index.States.Clone();
    private readonly ConcurrentBag<(PanelWindow Window, Recovery Whole, Recovery Removed, Similarity Similarity)> _scores = [];
    private long _filled;

    /// <summary>The state of each trace in the output.</summary>
    public TraceState[] States => _states;

    public void Begin(Work work) => _writer.CopyTraces(work);

    public void Write(ResultRow row)
    {
        var (panel, window, states) = (row.Panel.ToPanel(), row.Panel.ToWindow(), row.Panel.ToStates());
        var grid = survey.Geometry.Grids[window.Grid];
        int[] traces = survey.TracesOf(window);
        _scores.Add((window, row.Whole, row.Removed, row.Similarity));
        foreach (int i in Enumerable.Range(0, traces.Length).Where(i => traces[i] >= 0 && window.CoreHolds(i)))
        {
            var samples = panel[i][window.Samples.Core];
            int place = (window.Lines.Start + i / panel.Traces) * grid.Traces + window.Traces.Start + i % panel.Traces;
            var twins = grid.Duplicates?[place].Where(twin => survey.Index.States[twin] == TraceState.Missing) ?? [];
            if (states[i] == TraceState.Missing && survey.Index.States[traces[i]] != TraceState.Missing)
            {
                _writer.Replace(traces[i], window.Samples.CoreStart, new float[samples.Length]);
                _states[traces[i]] = TraceState.Missing;
            }
            else if (states[i] == TraceState.Changed)
            {
                _writer.Replace(traces[i], window.Samples.CoreStart, samples);
                _states[traces[i]] = TraceState.Changed;
            }
            else if (states[i] == TraceState.Live && survey.Index.States[traces[i]] == TraceState.Damaged)
            {
                FillStrays(traces[i], window.Samples.CoreStart, samples);
            }
            foreach (
                int trace in states[i] switch
                {
                    TraceState.Restored => twins.Append(traces[i]),
                    TraceState.Live => twins,
                    _ => [],
                }
            )
            {
                _writer.Replace(trace, window.Samples.CoreStart, samples);
                _states[trace] = TraceState.Restored;
            }
        }
    }

    public ProcessingResult Commit(Work work)
    {
        int[] restored = [.. Enumerable.Range(0, _states.Length).Where(trace => _states[trace] == TraceState.Restored)];
        Array.ForEach(restored, _writer.MarkLive);
        _writer.Commit(survey.Geometry, work);

        var scores = _scores
            .OrderBy(score =>
                (score.Window.Grid, score.Window.Lines.CoreStart, score.Window.Traces.CoreStart, score.Window.Samples.CoreStart)
            )
            .ToArray();
        Recovery? Total(IEnumerable<Recovery> parts) => Recovery.Sum(parts) is { Samples: > 0 } sum ? sum : null;
        int missing = _states.Count(state => state == TraceState.Missing),
            changed = _states.Count(state => state == TraceState.Changed),
            skipped = survey.Geometry.Grids.SelectMany(grid => grid.Duplicates?.SelectMany(twins => twins) ?? []).Count(twin => _states[twin] != TraceState.Restored && _states[twin].HasData());
        return new ProcessingResult(
            restored.Length,
            missing,
            _filled,
            Total(scores.Select(score => score.Whole)),
            Total(scores.Select(score => score.Removed)),
            [.. _writer.Warnings, .. skipped > 0 && changed > 0 ? [$"{skipped:N0} live traces share their place with another, and were left as they are. Give each its own inline and crossline, or pass --gather-by."] : (string[])[]]
        )
        {
            ChangedTraces = changed,
            Similarity = StructuralSimilarity.Mean(scores.Select(score => (score.Similarity, (double)score.Window.Size))) is { Scales: > 0 } mean ? mean : null,
        };
    }

    /// <summary>Opens the committed output.</summary>
    public TraceFile OpenOutput() => new StoredTraceFile(InputFile.Open(path), _writer.Layout, []);

    public void Dispose() => _writer.Dispose();

    // Sample by sample, so that the trace's finite samples keep their bits in any format.
    private void FillStrays(int trace, int first, ReadOnlySpan<float> samples)
    {
        var layout = survey.File.Layout;
        byte[] record = new byte[layout.RecordBytes];
        survey.File.ReadRecords(trace, record);
        for (int t = 0; t < samples.Length; t++)
        {
            if (!double.IsFinite(layout.Codec.Read(record.AsSpan(layout.HeaderBytes + (first + t) * layout.Codec.Bytes))))
            {
                _writer.Replace(trace, first + t, samples.Slice(t, 1));
                Interlocked.Increment(ref _filled);
            }
        }
    }
}
