using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Pipelines;

/// <summary>What a pass did.</summary>
/// <param name="Result">Its counts, scores and warnings.</param>
/// <param name="States">The state of each trace in its output.</param>
/// <param name="Findings">What its steps found out about the survey.</param>
internal sealed record PassOutcome(ProcessingResult Result, TraceState[] States, Result Findings)
{
    public static PassOutcome Of(RowSource rows, ProcessingResult saved, TraceState[] states, IReadOnlyList<Data.TraceNote> notes)
    {
        var findings = new Result();
        rows.Plan.Describe(findings, notes);
        List<string> warnings = [.. rows.Pass.Effects.HasFlag(Effects.FillsMissing) ? rows.Plan.GapWarnings(states) : []];
        foreach (var supplement in rows.Supplements)
        {
            supplement.Describe(findings);
            warnings.AddRange(supplement.Warnings);
        }
        return new(saved with { Warnings = [.. warnings, .. saved.Warnings] }, states, findings);
    }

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
            var findings = new Result().Fields([.. stored.Fields.Select(field => (field.Key, field.Value?.DeepClone()))]);
            findings.Lines.AddRange(stored.Lines.Select(line => (line[0], line[1])));
            var result = new ProcessingResult(0, 0, stored.FilledSamples, null, null, stored.Warnings);
            return new(result, [.. MemoryMarshal.Cast<byte, TraceState>(stored.States)], findings);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Keeps all that a later pass's <see cref="After"/> needs.</summary>
    public void Save(string path)
    {
        string[][] lines = [.. Findings.Lines.Select(line => (string[])[line.Label, line.Text])];
        var stored = new Stored(Result.FilledSamples, [.. Result.Warnings], SeismicPanel.Encode(States), lines, Findings.Json);
        OutputFile.WriteAll(path, JsonSerializer.SerializeToUtf8Bytes(stored));
    }

    /// <summary>What this pass and the one before did together. A trace that was restored and then remade counts as restored.</summary>
    public PassOutcome After(PassOutcome earlier)
    {
        static TraceState Both(TraceState first, TraceState second) =>
            (first, second) switch
            {
                (TraceState.Restored, not TraceState.Missing) => TraceState.Restored,
                (TraceState.Changed, TraceState.Live or TraceState.Damaged) => TraceState.Changed,
                _ => second,
            };
        TraceState[] states = [.. earlier.States.Zip(States, Both)];
        var result = Result with
        {
            RestoredTraces = states.Count(state => state == TraceState.Restored),
            ChangedTraces = states.Count(state => state == TraceState.Changed),
            FilledSamples = earlier.Result.FilledSamples + Result.FilledSamples,
            Warnings = [.. earlier.Result.Warnings.Union(Result.Warnings)],
        };
        return new(result, states, new Result().Add(earlier.Findings).Add(Findings));
    }

    private sealed record Stored(long FilledSamples, string[] Warnings, byte[] States, string[][] Lines, JsonObject Fields);
}
