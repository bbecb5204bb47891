using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>The settings of <see cref="PrestackStage"/>.</summary>
/// <param name="Recipe">What was learnt of the survey, if each row is one of its windows. Without it, each row is a small survey of its own.</param>
/// <param name="Moveout">For such a row: the moveout to use, or null to find the best.</param>
/// <param name="Balance">For such a row: whether to use the balanced method.</param>
internal sealed record PrestackSettings(KrigingModel? Recipe, MoveoutKind? Moveout, bool Balance = false)
{
    /// <summary>For the uncertainty, the <see cref="ErrorWeights"/>, unless each row is to find its own.</summary>
    public double[]? VarianceWeights { get; init; }
}

/// <summary>The same as <see cref="PrestackStage"/>, with the standard deviations of the restored traces.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.UncertainPrestack.1")]
internal sealed class UncertainPrestackStage : Stage<PrestackStage.Input, UncertainPrestackStage.Output>
{
    private readonly PrestackStage _plain = new();

    protected override void Map(PrestackStage.Input input, Output output)
    {
        var deviations = input.ToPanel().Blank();
        _plain.Restore(input, output, deviations);
        output.Uncertainty = deviations.Values;
    }

    internal sealed class Output : SamplesAndStates
    {
        public float[] Uncertainty { get; set; } = [];
    }
}

/// <summary>Restores a row's missing traces from its live ones, at their positions. A guide holds estimates that each gather gave alone.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Prestack.1")]
internal sealed class PrestackStage : Stage<PrestackStage.Input, SamplesAndStates>
{
    private const int FewestLive = 3;

    // A recipe's text can be long, and every row has the same.
    private Tuple<string, PrestackSettings>? _parsed;

    protected override void Map(Input input, SamplesAndStates output) => Restore(input, output, null);

    /// <summary>Restores a row, and fills in its <paramref name="deviations"/> if those are given.</summary>
    public void Restore(Input input, SamplesAndStates output, Panel? deviations)
    {
        var parsed =
            _parsed is { } last && last.Item1 == input.Settings
                ? last
                : _parsed = new(input.Settings, SettingsJson.Read<PrestackSettings>(input.Settings));
        var states = input.ToStates();
        var window = input.ToWindow();
        var result = input.ToPanel().Copy();
        var traces = new PlacedTraces(input.ToStations(), input.ToRecorded(), input.Delay);
        int[] live = [.. Enumerable.Range(0, states.Length).Where(trace => states[trace].HasData())];
        int[] missing =
        [
            .. Enumerable.Range(0, states.Length).Where(trace => states[trace] == TraceState.Missing && window.CoreHolds(trace)),
        ];
        double[]? weights = parsed.Item2.VarianceWeights;
        void Restore(KrigingModel recipe, int[] targets, int[] around)
        {
            var guide =
                input.Guide?.Length == input.Samples.Length ? new Panel(1, traces.Count, result.Samples, input.Guide).Take(targets) : null;
            var variance = deviations is null ? null : new WindowVariance(targets.Length, result.Samples);
            var restored = recipe.Restore(
                traces.Take(around),
                Array.ConvertAll(targets, trace => traces.Stations[trace]),
                input.SampleInterval,
                guide,
                variance: variance
            );
            var own = variance is null
                ? null
                : ErrorWeights.Deviations(weights ?? ErrorWeights.Usual, ErrorWeights.Parts(variance, restored));
            foreach (var (i, trace) in targets.Index())
            {
                restored[i].CopyTo(result[trace]);
                own?[i].CopyTo(deviations![trace]);
                states[trace] = TraceState.Restored;
            }
        }
        if (missing.Length > 0 && live.Length < FewestLive && parsed.Item2.Recipe is null)
        {
            throw new InputException(
                $"A row of {states.Length:N0} traces has {live.Length} live ones, and no other row can help it, as with one row for each shot. "
                    + "Load the rows with LoadAcrossGathers, from a file or from SurveyArrays.ToSurvey, and give those windows to InterpolateAcrossGathers."
            );
        }
        if (missing.Length > 0 && live.Length >= FewestLive)
        {
            if (parsed.Item2.Recipe is { } known)
            {
                Restore(known, missing, live);
            }
            else
            {
                var set = new TraceSet(traces.Stations, live, missing, input.SampleInterval, traces.Take);
                var scanned = SurveyScan.Of(set, null, parsed.Item2.Balance, StageWork.Current);
                var recipe = CrossValidation.Select(set, scanned, parsed.Item2.Moveout, null, StageWork.Current);
                weights = deviations is null ? null : ErrorWeights.Calibrate(set, recipe, null, StageWork.Current);
                var windows = new KrigingWindows(set, recipe, missing, trace => traces.Stations[trace]);
                StageWork.Current.For(windows.Count, i => Restore(recipe, windows.Targets(i), windows[i].Live));
            }
        }
        output.Samples = result.Values;
        output.States = SeismicPanel.Encode(states);
    }

    internal sealed class Input : PlacedPanel
    {
        public Stations[] ToStations()
        {
            int count = ToPanel().Count;
            if (
                !(SampleInterval > 0)
                || !double.IsFinite(Delay)
                || Sources?.Length != 2 * count
                || Receivers?.Length != 2 * count
                || !Sources.Concat(Receivers).All(double.IsFinite)
                || Sources.AsSpan().SequenceEqual(Receivers)
            )
            {
                throw new InputException(
                    $"A row of {count:N0} traces lacks its sample interval or its positions. Load the rows with LoadAcrossGathers, or make them of the class "
                        + $"{nameof(SurveyPanel)} and set SampleInterval, and an x and a y for each trace in Sources and in Receivers."
                );
            }
            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => new Stations(new(Sources[2 * i], Sources[2 * i + 1]), new(Receivers[2 * i], Receivers[2 * i + 1]))),
            ];
        }
    }
}
