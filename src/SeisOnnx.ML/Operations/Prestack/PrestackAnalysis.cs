using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>How traces are predicted across gathers, for the stages 'prestack' and 'regularise'.</summary>
internal sealed record PrestackAnalysis : Analysis, ICheckedSettings
{
    /// <summary>The velocities at some midpoints. Between those they are interpolated.</summary>
    [MinLength(1)]
    public VelocityZone[]? Velocities { get; init; }

    /// <summary>The predictions that are summed, as cross-validation on hidden traces chose them. The first shapes the windows.</summary>
    [MinLength(1)]
    public KrigingPrediction[]? Predictions { get; init; }

    /// <summary>The weight of the estimate that each gather gives alone. At zero, the stages that make it are left out.</summary>
    [Range(0.0, 10.0)]
    public double? GatherWeight { get; init; }

    /// <summary>How far 'regularise' moves a recorded trace to its cell along the predicted dips. At zero it moves by normal moveout alone.</summary>
    [Range(0.0, 1.0)]
    public double? DipWeight { get; init; }

    /// <summary>For the uncertainty, as hidden traces chose them: the weights of the kriging variance, of the same shaped by the nearest live traces' envelope, of those traces' power, and of the prediction's own.</summary>
    [Range(0.0, 1e3)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? VarianceWeights { get; init; }

    [JsonInclude]
    internal SurveyScales? Scales { get; init; }

    [JsonInclude]
    internal SurfaceTerms? Surface { get; init; }

    void ICheckedSettings.Check()
    {
        if (VarianceWeights is { Length: not ErrorWeights.Count } weights)
        {
            throw new InputException($"there are {weights.Length} 'varianceWeights'. Give {ErrorWeights.Count}, or drop the key.");
        }
    }

    /// <summary>What parts have known it by since release 0.2.0.</summary>
    internal static KeyValuePair<string, string> IdentityOf(KrigingModel model) =>
        new("the approach across gathers", TextHash.Of(JsonSerializer.Serialize(model))[..16]);

    internal static PrestackAnalysis Of(KrigingModel model) =>
        new()
        {
            Scales = model.Scales,
            Surface = model.Surface,
            DipWeight = model.DipWeight,
            Velocities = Array.ConvertAll(model.Zones, VelocityZone.Of),
            Predictions = Array.ConvertAll(model.Shares, KrigingPrediction.Of),
            GatherWeight = model.GatherWeight,
        };

    /// <summary>Only a whole analysis has one.</summary>
    internal KrigingModel ToModel() =>
        new(
            Scales!,
            Array.ConvertAll(Velocities!, zone => zone.ToVelocities()),
            Array.ConvertAll(Predictions!, prediction => prediction.ToWeight()),
            GatherWeight!.Value
        )
        {
            Surface = Surface,
            DipWeight = DipWeight,
        };

    /// <summary>Finds what is absent.</summary>
    /// <param name="set">The traces.</param>
    /// <param name="moveout">The only moveout to use, if the user chose one.</param>
    /// <param name="picks">The user's stacking velocities, which imply normal moveout.</param>
    /// <param name="balanced">Whether to use the balanced method.</param>
    /// <param name="byGather">A method to blend with, if there is one.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    internal PrestackAnalysis Complete(
        TraceSet set,
        MoveoutKind? moveout,
        Velocities[]? picks,
        bool balanced,
        GatherMethod? byGather,
        Work work
    )
    {
        moveout = picks is null ? moveout : MoveoutKind.Normal;
        var zones = picks ?? (Velocities is null ? null : Array.ConvertAll(Velocities, zone => zone.ToVelocities()));
        bool chosen =
            Predictions is not null
            && Predictions.All(prediction => prediction.Moveout == (moveout ?? prediction.Moveout))
            && (GatherWeight is not null || byGather is null);
        var scanned = SurveyScan.Of(set, zones, balanced, work);
        if (!chosen)
        {
            var found = Of(CrossValidation.Select(set, scanned, moveout, byGather, work));
            bool kept = Predictions is not null && moveout is null;
            return found with
            {
                Predictions = kept ? Predictions : found.Predictions,
                GatherWeight = GatherWeight ?? found.GatherWeight,
                DipWeight = DipWeight ?? found.DipWeight,
            };
        }
        return Of(scanned) with { Predictions = Predictions, GatherWeight = GatherWeight ?? 0, DipWeight = DipWeight };
    }
}

/// <summary>The velocities about one midpoint.</summary>
internal sealed record VelocityZone : ICheckedSettings
{
    /// <summary>The midpoint's easting.</summary>
    public double XMetres { get; init; }

    /// <summary>The midpoint's northing.</summary>
    public double YMetres { get; init; }

    /// <summary>Zero-offset times, in rising order.</summary>
    [Range(-100.0, 1000.0)]
    public double[] TimesSeconds { get; init; } = [];

    /// <summary>The stacking velocity at each of those times.</summary>
    [Range(10.0, 1e9)]
    public double[] StackingMetresPerSecond { get; init; } = [];

    /// <summary>The velocity of the strongest straight events, for linear moveout.</summary>
    [Range(10.0, 1e9)]
    public double LinearMetresPerSecond { get; init; } = 1500;

    public static VelocityZone Of(Velocities zone) =>
        new()
        {
            XMetres = zone.X,
            YMetres = zone.Y,
            TimesSeconds = zone.Stacking.Times,
            StackingMetresPerSecond = zone.Stacking.Velocities,
            LinearMetresPerSecond = zone.Linear,
        };

    public Velocities ToVelocities() => new(XMetres, YMetres, new(TimesSeconds, StackingMetresPerSecond), LinearMetresPerSecond);

    public void Check()
    {
        if (TimesSeconds.Length == 0 || TimesSeconds.Length != StackingMetresPerSecond.Length)
        {
            throw new InputException(
                $"there are {TimesSeconds.Length} 'timesSeconds' and {StackingMetresPerSecond.Length} 'stackingMetresPerSecond'. "
                    + "Give one velocity for each time, and at least one."
            );
        }
        if (TimesSeconds.Zip(TimesSeconds.Skip(1)).Any(pair => pair.Second <= pair.First))
        {
            throw new InputException("'timesSeconds' must rise from one to the next. Sort them with their velocities.");
        }
    }
}

/// <summary>One way to predict a trace from its neighbours, and its weight in the result.</summary>
internal sealed record KrigingPrediction : ICheckedSettings
{
    /// <summary>The shape of the events that are flattened first.</summary>
    public MoveoutKind Moveout { get; init; } = MoveoutKind.Normal;

    /// <summary>How many metres of midpoint a metre of offset counts for. The less, the longer the windows are in offset.</summary>
    [Range(0.001, 100.0)]
    public double OffsetWeight { get; init; } = 0.2;

    /// <summary>The live traces in a window.</summary>
    [Range(8, 1024)]
    public int LiveTraces { get; init; } = 160;

    /// <summary>Whether a trace is like the one with its source and receiver exchanged.</summary>
    public bool Reciprocal { get; init; } = true;

    /// <summary>The share of the signal that is peculiar to a trace's shot, and the same again to its receiver: statics and coupling.</summary>
    [Range(0.0, 0.45)]
    public double StationShare { get; init; }

    /// <summary>Whether the first arrivals near the source are direct waves, and not reflections.</summary>
    public bool DirectWaves { get; init; } = true;

    /// <summary>Whether statics are taken out, where the stage balances the traces and the survey has any.</summary>
    public bool Statics { get; init; }

    /// <summary>Whether the strengths of shots and receivers are taken out, likewise.</summary>
    public bool StationGains { get; init; }

    /// <summary>Whether dips change slowly with time, which halves the work where the stage balances the traces.</summary>
    public bool SteadyDips { get; init; }

    /// <summary>Factors for its weights where offset over time is 50, 100, 200 and so on to 6,400 m/s. Without them, all times and offsets are alike.</summary>
    [Range(0.0, 20.0)]
    public double[]? FactorsByApparentVelocity { get; init; }

    /// <summary>Its weight in a trace that its own gather gives no estimate of.</summary>
    [Range(-10.0, 10.0)]
    public double Weight { get; init; } = 1;

    /// <summary>Its weight in any other trace, beside 'gatherWeight'.</summary>
    [Range(-10.0, 10.0)]
    public double WeightBesideGather { get; init; } = 1;

    public static KrigingPrediction Of(BlendWeight share) =>
        new()
        {
            Moveout = share.Approach.Moveout,
            OffsetWeight = share.Approach.OffsetWeight,
            LiveTraces = share.Approach.Support,
            Reciprocal = share.Approach.Reciprocal,
            StationShare = share.Approach.StationShare,
            DirectWaves = share.Approach.HasDirectWaves,
            Statics = share.Approach.Statics,
            StationGains = share.Approach.StationGains,
            SteadyDips = share.Approach.SteadyDips,
            FactorsByApparentVelocity = share.Fan,
            Weight = share.Weight,
            WeightBesideGather = share.WeightBesideGather,
        };

    public BlendWeight ToWeight() =>
        new(
            new(Moveout, OffsetWeight, LiveTraces, Reciprocal, StationShare)
            {
                HasDirectWaves = DirectWaves,
                Statics = Statics,
                StationGains = StationGains,
                SteadyDips = SteadyDips,
            },
            Weight,
            WeightBesideGather
        )
        {
            Fan = FactorsByApparentVelocity,
        };

    public void Check()
    {
        if (FactorsByApparentVelocity is { Length: not VelocityFan.Rays } factors)
        {
            throw new InputException($"there are {factors.Length} 'factorsByApparentVelocity'. Give {VelocityFan.Rays}, or drop the key.");
        }
    }
}
