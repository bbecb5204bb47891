using System.Runtime.InteropServices;
using System.Text.Json;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;

namespace SeisOnnx.ML.Pipelines;

/// <summary>What a pass did.</summary>
/// <param name="Result">Its counts, scores and warnings.</param>
/// <param name="States">The state of each trace in its output.</param>
/// <param name="Notes">What its rows noted of their traces.</param>
internal sealed record PassOutcome(ProcessingResult Result, TraceState[] States, IReadOnlyList<TraceNote> Notes)
{
    /// <summary>Reads what <see cref="Save"/> wrote in this release, or gives null.</summary>
    public static PassOutcome? Read(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }
        try
        {
            var stored = JsonSerializer.Deserialize<Stored>(File.ReadAllBytes(path))!;
            var result = new ProcessingResult(0, 0, stored.FilledSamples, null, null, stored.Warnings);
            return new(result, [.. MemoryMarshal.Cast<byte, TraceState>(stored.States)], PanelPatch.Parse(stored.Notes).Notes);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Keeps all that its report and a later pass's <see cref="After"/> need.</summary>
    public void Save(string path)
    {
        byte[] notes = new PanelPatch([], default, default, default) { Notes = Notes }.ToBytes();
        var stored = new Stored(Result.FilledSamples, [.. Result.Warnings], SeismicPanel.Encode(States), notes);
        OutputFile.WriteAll(path, JsonSerializer.SerializeToUtf8Bytes(stored));
    }

    /// <summary>What this pass and the one before did together. A trace that was restored and then remade counts as restored.</summary>
    /// <param name="earlier">The pass before.</param>
    /// <param name="sameTraces">Whether this pass's output has the traces of its input.</param>
    /// <param name="selected">The only traces that count, if not all do.</param>
    public PassOutcome After(PassOutcome earlier, bool sameTraces, int[]? selected)
    {
        static TraceState Both(TraceState first, TraceState second) =>
            (first, second) switch
            {
                (TraceState.Restored, not TraceState.Missing) => TraceState.Restored,
                (TraceState.Changed, TraceState.Live or TraceState.Damaged) => TraceState.Changed,
                _ => second,
            };
        TraceState[] states = sameTraces ? [.. earlier.States.Zip(States, Both)] : States;
        var counted = selected?.Select(trace => states[trace]) ?? states;
        var result = Result with
        {
            RestoredTraces = counted.Count(state => state == TraceState.Restored),
            ChangedTraces = counted.Count(state => state == TraceState.Changed),
            FilledSamples = earlier.Result.FilledSamples + Result.FilledSamples,
            Warnings = [.. earlier.Result.Warnings.Union(Result.Warnings)],
        };
        return new(result, states, sameTraces ? [.. earlier.Notes, .. Notes] : Notes);
    }

    private sealed record Stored(long FilledSamples, string[] Warnings, byte[] States, byte[] Notes);
}
