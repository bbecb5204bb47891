using System.Text.Json.Nodes;
using SeisOnnx.Cleaning;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each gather, or stretch of a line or an inline. Traces stay whole, as hum and bad channels are judged over all their length.</summary>
internal sealed record CleaningPlan(Survey Survey, NoiseKinds Wanted, (NoiseKinds Kinds, string Cause)? Skipped)
    : RowPlan(Survey, WholeTraces(Survey))
{
    private const string Found = "noiseTraces";
    private const int MostSamples = 1 << 19;
    private const int LongestTrace = 1 << 14;

    public static PanelWindow[] WholeTraces(Survey survey) =>
        [
            .. from grid in survey.Geometry.Grids.Index()
            let times = survey.Whole(grid.Index).Samples
            from line in Enumerable.Range(0, grid.Item.Lines)
            from traces in Extent.Split(grid.Item.Traces, Math.Clamp(MostSamples / times.Count, 128, 1024), halo: 24)
            from samples in Extent.Split(times.Count, LongestTrace, halo: 512)
            select new PanelWindow(grid.Index, new(line, 1, line, 1), traces, samples.Moved(times.Start))
            {
                GridSize = (grid.Item.Lines, grid.Item.Traces),
            },
        ];

    public override void Describe(Result result, IReadOnlyList<TraceNote> notes)
    {
        var found = new JsonObject();
        foreach (var (kind, word) in NoiseNames.Each.Where(name => Wanted.HasFlag(name.Kind) && Skipped?.Kinds.HasFlag(name.Kind) != true))
        {
            int[] traces = [.. notes.Where(note => note.Noise.HasFlag(kind)).Select(note => note.Trace + 1).Distinct().Order()];
            found[word] = new JsonArray([.. traces.Select(trace => JsonValue.Create(trace))]);
            string count = traces.Length == 0 ? "none found" : $"{traces.Length:N0} trace{(traces.Length == 1 ? "" : "s")}";
            result.Add(Label(kind), kind == NoiseKinds.Hum && traces.Length > 0 ? $"{count}, at {Frequency(result, notes)}" : count);
        }
        result.Fields((Found, found), ("skipped", Result.Node((Skipped?.Kinds ?? NoiseKinds.None).Words())));
        if (Skipped is var (kinds, cause))
        {
            result.Add("Skipped", $"{string.Join(" and ", kinds.Words())}, as {cause}");
        }
    }

    public override IReadOnlyList<PageSection> Pictures(TraceFile output, TraceState[] states, Survey? truth, Result findings)
    {
        var kinds = findings.Json[Found]!
            .AsObject()
            .Select(kind => (kind.Key, kind.Value!.AsArray().Select(trace => (int)trace! - 1).ToHashSet()));
        return new CleaningPictures(Survey, output, states, truth, [.. kinds]).All();
    }

    private static string Label(NoiseKinds kind) =>
        kind switch
        {
            NoiseKinds.NoisyChannels => "Only noise",
            NoiseKinds.ReversedChannels => "Reversed",
            NoiseKinds.GroundRoll => "Ground roll",
            _ => kind.ToString(),
        };

    private string Frequency(Result result, IReadOnlyList<TraceNote> notes)
    {
        float[] all = [.. notes.Where(note => note.Noise.HasFlag(NoiseKinds.Hum)).Select(note => note.HumCycles).Order()];
        double cycles = all[all.Length / 2];
        double? hertz = Survey.SampleIntervalMicroseconds > 0 ? Math.Round(1e6 * cycles / Survey.SampleIntervalMicroseconds, 2) : null;
        result.Fields(("humHertz", hertz));
        return hertz is null ? $"{cycles:F4} cycles a sample" : $"{hertz:F2} Hz";
    }
}
