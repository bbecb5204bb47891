using System.Text.Json;
using System.Text.Json.Nodes;
using SeisOnnx.Cleaning;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says in which traces each kind of noise was found, how much went, and where that is doubtful; and shows them.</summary>
/// <param name="done">The pass.</param>
/// <param name="wanted">The kinds that were asked for.</param>
/// <param name="skipped">Those that the survey does not allow.</param>
/// <param name="analysis">The line's, unless each gather was cleaned alone.</param>
internal sealed class CleaningReport(
    FinishedPass done,
    NoiseKinds wanted,
    (NoiseKinds Kinds, string Cause)? skipped,
    CleanAnalysis? analysis
) : StepReport
{
    private const int MostListed = 10;
    private const int MostNamed = 3;

    // Of all traces. Fewer shifted ones are ordinary statics, and need no word.
    private const double ManyShifted = 0.02;

    private readonly (NoiseKinds Kind, string Word, int[] Traces)[] _found =
    [
        .. from name in NoiseNames.Each
        where wanted.HasFlag(name.Kind) && skipped?.Kinds.HasFlag(name.Kind) != true
        let traces = done.Notes.Where(note => note.Noise.HasFlag(name.Kind)).Select(note => note.Trace)
        select (name.Kind, name.Word, traces.Distinct().Order().ToArray()),
    ];

    private readonly ILookup<int, RowMeasures> _rows = done
        .Notes.Where(note => note.Measures is not null)
        .ToLookup(note => note.Trace, note => RowMeasures.Parse(note.Measures!));

    public override IEnumerable<object> Findings => [Found];

    public override IEnumerable<string> Warnings
    {
        get
        {
            var survey = done.Plan.Survey;
            if (analysis?.Doubt is ConeRule.ShortSpread or ConeRule.SlowReflections)
            {
                string cause =
                    analysis.Doubt == ConeRule.ShortSpread
                        ? $"its spread is shorter than {ConeThresholds.Default.ShortestSpreadMetres} m, where reflections can be as slow as ground roll"
                        : "nothing arrives ahead of them, and they curve as reflections do";
                yield return $"The slow waves of {survey.Path} were left: {cause}. If they are noise, pass --force-on ground-roll, or give the cone's velocities.";
            }
            var doubtful = Gathers.FindAll(gather => gather.CoherentShare > GuardThresholds.Default.Coherent.None);
            if (doubtful.Count > 0)
            {
                string more = doubtful.Count > MostNamed ? $" and {doubtful.Count - MostNamed:N0} more" : "";
                yield return $"In {Named(doubtful)}{more} of {survey.Path}, that much of the noise was coherent as reflections are, so less was removed. Look at what --noise writes there.";
            }
            if (Found.ShiftedTraces.Count > ManyShifted * done.Rows.Windows.Sum(window => (long)window.Traces.CoreCount))
            {
                yield return $"{Found.ShiftedTraces.Count:N0} traces of {survey.Path} are shifted against their neighbours, as by heave or statics. They were left, and bad channels among them may be missed. Correct the shifts first.";
            }
        }
    }

    // Those in which anything was coherent, the worst first.
    private List<(string Gather, double CoherentShare)> Gathers => field ??= GathersByShare();

    private CleaningFindings Found =>
        field ??= new(_found.ToDictionary(noise => noise.Kind, IReadOnlyList<int> (noise) => noise.Traces))
        {
            RemovedDb = _found
                .Where(noise =>
                    analysis is not null
                    && done.Pass.Strength == 1
                    && noise.Traces.Length > 0
                    && TraceFindings.Subtracted.Contains(noise.Kind)
                )
                .ToDictionary(noise => noise.Kind, noise => Math.Round(SummedDb(noise.Kind) / noise.Traces.Length, 2)),
            LineNoises = analysis?.Kinds ?? NoiseKinds.None,
            ConeVelocities = analysis?.ConeVelocities is [var slowest, var fastest] ? (slowest, fastest) : null,
            GroundRollHighestHz = analysis?.GroundRollHighestHz,
            SwellHighestHz = analysis?.SwellHighestHz,
            HumHz = analysis?.HumHz ?? [],
            ShiftedTraces = [.. done.Notes.Where(note => note.Rule == ChannelRule.Shifted).Select(note => note.Trace).Distinct().Order()],
            WorstGathers = [.. Gathers.Take(MostListed)],
        };

    public override void Describe(Result result)
    {
        var lists = new JsonObject();
        var falls = new JsonObject();
        foreach (var (kind, word, traces) in _found)
        {
            lists[word] = Numbered(traces);
            List<string> parts =
            [
                traces.Length == 0 ? "none found" : $"{traces.Length:N0} trace{(traces.Length == 1 ? "" : "s")}{Action(kind)}",
            ];
            if (Found.RemovedDb.TryGetValue(kind, out double decibels))
            {
                falls[word] = decibels;
                parts.Add($"down by {decibels:F1} dB on average");
            }
            result.Add(Label(kind), string.Join(", ", traces.Length == 0 ? parts : parts.Concat(Details(kind, result))));
        }
        result.Fields(("noiseTraces", lists), ("skipped", Result.Node((skipped?.Kinds ?? NoiseKinds.None).Words())));
        if (skipped is var (kinds, cause))
        {
            result.Add("Skipped", $"{string.Join(" and ", kinds.Words())}, as {cause}");
        }
        if (analysis is not null)
        {
            DescribeLine(result.Fields(("removedDb", falls)), analysis);
        }
    }

    public override IReadOnlyList<PageSection> Pictures(Survey? truth) =>
        new CleaningPictures(done.Plan.Survey, [.. _found.Select(noise => (noise.Word, noise.Traces.ToHashSet()))]).All();

    private static JsonArray Numbered(IEnumerable<int> traces) => new([.. traces.Select(trace => JsonValue.Create(trace + 1))]);

    private static string Named(IEnumerable<(string Gather, double CoherentShare)> gathers) =>
        string.Join(", ", gathers.Take(MostNamed).Select(gather => $"{gather.Gather} ({100 * gather.CoherentShare:F0}%)"));

    private static string Label(NoiseKinds kind) =>
        kind switch
        {
            NoiseKinds.NoisyChannels => "Noisy channels",
            NoiseKinds.ReversedChannels => "Wrong polarity",
            NoiseKinds.GroundRoll => "Ground roll",
            _ => kind.ToString(),
        };

    private string Action(NoiseKinds kind) =>
        kind switch
        {
            NoiseKinds.NoisyChannels => NoisyChannelsAction(),
            NoiseKinds.ReversedChannels => ", reversed",
            _ => "",
        };

    private string NoisyChannelsAction()
    {
        int silent = done.Notes.Where(note => note.Rule == ChannelRule.Silent).DistinctBy(note => note.Trace).Count();
        return silent == 0
            ? ", replaced by interpolation"
            : $", of which {silent:N0} recorded next to nothing and {(silent == 1 ? "was" : "were")} zeroed, for interpolate to restore"
                + (silent < Found.Traces[NoiseKinds.NoisyChannels].Count ? "; the rest are replaced by interpolation" : "");
    }

    private void DescribeLine(Result result, CleanAnalysis line)
    {
        var rules = done
            .Notes.Where(note => note.Rule != ChannelRule.None)
            .GroupBy(note => note.Rule)
            .OrderBy(rule => rule.Key)
            .Select(rule =>
                KeyValuePair.Create(
                    JsonNamingPolicy.KebabCaseLower.ConvertName($"{rule.Key}"),
                    (JsonNode?)Numbered(rule.Select(note => note.Trace).Distinct().Order())
                )
            );
        result.Fields(
            ("lineNoises", Result.Node(line.Noises)),
            ("coneVelocities", Result.Node(line.ConeVelocities)),
            ("groundRollHighestHz", line.GroundRollHighestHz),
            ("swellHighestHz", line.SwellHighestHz),
            ("channelRules", new JsonObject(rules)),
            (
                "worstGathers",
                new JsonArray([
                    .. Found.WorstGathers.Select(gather => new JsonObject
                    {
                        ["gather"] = gather.Gather,
                        ["coherentShare"] = gather.CoherentShare,
                    }),
                ])
            )
        );
        if (Gathers.Count > 0)
        {
            result.Add("Worst gathers", $"{Named(Gathers)}, by the share of the noise that was coherent");
        }
    }

    private IEnumerable<string> Details(NoiseKinds kind, Result result) =>
        kind switch
        {
            NoiseKinds.Hum => [$"at {Frequency(result)}"],
            NoiseKinds.Swell when Found.SwellHighestHz is { } hertz => [$"below {hertz:0.#} Hz"],
            NoiseKinds.GroundRoll when Found.ConeVelocities is var (slowest, fastest) =>
            [
                $"from {slowest:N0} to {fastest:N0} m/s and below {Found.GroundRollHighestHz:0.#} Hz",
            ],
            _ => [],
        };

    // In the order of the traces, as rows finish in any order and rounding would follow that.
    private double SummedDb(NoiseKinds kind) =>
        _rows
            .OrderBy(row => row.Key)
            .SelectMany(rows => rows.Select(row => (double)row.SummedDb[TraceFindings.Subtracted.IndexOf(kind)]).Order())
            .Sum();

    private List<(string Gather, double CoherentShare)> GathersByShare()
    {
        var grids = done.Plan.Survey.Geometry.Grids;
        var shares =
            from window in _rows.Count == 0 ? [] : done.Rows.Windows
            from row in _rows[done.Plan.TracesOf(window).FirstOrDefault(-1)]
            let grid = grids[window.Grid]
            group row.CoherentShare by (
                window.Grid,
                Name: grid.IsCube ? $"line {window.Lines.Start + 1} of {grid.Name}" : grid.Name
            ) into gather
            select (Gather: gather.Key.Name, CoherentShare: Math.Round(Math.Min(1, gather.Max()), 2));
        return [.. shares.Where(gather => gather.CoherentShare > 0).OrderByDescending(gather => gather.CoherentShare)];
    }

    private string Frequency(Result result)
    {
        double cycles = Numerics.Statistics.Median(
            done.Notes.Where(note => note.Noise.HasFlag(NoiseKinds.Hum)).Select(note => note.HumCycles)
        );
        double microseconds = done.Plan.Survey.SampleIntervalMicroseconds;
        double? hertz = microseconds > 0 ? Math.Round(1e6 * cycles / microseconds, 2) : null;
        result.Fields(("humHertz", hertz));
        return hertz is null ? $"{cycles:F4} cycles a sample" : $"{hertz:F2} Hz";
    }
}
