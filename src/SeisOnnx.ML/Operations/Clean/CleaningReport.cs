using System.Text.Json.Nodes;
using SeisOnnx.Cleaning;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says in which traces each kind of noise was found, and shows them.</summary>
internal sealed class CleaningReport(FinishedPass done, NoiseKinds wanted, (NoiseKinds Kinds, string Cause)? skipped) : StepReport
{
    private readonly (NoiseKinds Kind, string Word, int[] Traces)[] _found =
    [
        .. from name in NoiseNames.Each
        where wanted.HasFlag(name.Kind) && skipped?.Kinds.HasFlag(name.Kind) != true
        let traces = done.Notes.Where(note => note.Noise.HasFlag(name.Kind)).Select(note => note.Trace)
        select (name.Kind, name.Word, traces.Distinct().Order().ToArray()),
    ];

    public override IEnumerable<object> Findings =>
        [new CleaningFindings(_found.ToDictionary(noise => noise.Kind, IReadOnlyList<int> (noise) => noise.Traces))];

    public override void Describe(Result result)
    {
        var lists = new JsonObject();
        foreach (var (kind, word, traces) in _found)
        {
            lists[word] = new JsonArray([.. traces.Select(trace => JsonValue.Create(trace + 1))]);
            string count = traces.Length == 0 ? "none found" : $"{traces.Length:N0} trace{(traces.Length == 1 ? "" : "s")}";
            result.Add(Label(kind), kind == NoiseKinds.Hum && traces.Length > 0 ? $"{count}, at {Frequency(result)}" : count);
        }
        result.Fields(("noiseTraces", lists), ("skipped", Result.Node((skipped?.Kinds ?? NoiseKinds.None).Words())));
        if (skipped is var (kinds, cause))
        {
            result.Add("Skipped", $"{string.Join(" and ", kinds.Words())}, as {cause}");
        }
    }

    public override IReadOnlyList<PageSection> Pictures(Survey? truth) =>
        new CleaningPictures(done.Plan.Survey, [.. _found.Select(noise => (noise.Word, noise.Traces.ToHashSet()))]).All();

    private static string Label(NoiseKinds kind) =>
        kind switch
        {
            NoiseKinds.NoisyChannels => "Only noise",
            NoiseKinds.ReversedChannels => "Reversed",
            NoiseKinds.GroundRoll => "Ground roll",
            _ => kind.ToString(),
        };

    private string Frequency(Result result)
    {
        float[] all = [.. done.Notes.Where(note => note.Noise.HasFlag(NoiseKinds.Hum)).Select(note => note.HumCycles).Order()];
        double cycles = all[all.Length / 2];
        double? hertz =
            done.Plan.Survey.SampleIntervalMicroseconds > 0
                ? Math.Round(1e6 * cycles / done.Plan.Survey.SampleIntervalMicroseconds, 2)
                : null;
        result.Fields(("humHertz", hertz));
        return hertz is null ? $"{cycles:F4} cycles a sample" : $"{hertz:F2} Hz";
    }
}
