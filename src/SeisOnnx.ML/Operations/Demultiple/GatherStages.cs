using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Multiples;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>The output of a stage that estimates a row's multiples.</summary>
internal sealed class GuideColumn
{
    public float[] Guide { get; set; } = [];
}

/// <summary>The input of a stage that works on one gather.</summary>
internal sealed class GatherRow : PlacedPanel
{
    public Stations[] ToStations() =>
        [.. Enumerable.Range(0, Sources.Length / 2).Select(i => new Stations(Point(Sources, i), Point(Receivers, i)))];

    public MarineGather ToGather()
    {
        var traces = ToRecorded();
        bool placed =
            Sources?.Length == 2 * traces.Count && Receivers?.Length == 2 * traces.Count && Sources.Concat(Receivers).All(double.IsFinite);
        if (traces.Lines > 1 || !placed)
        {
            throw new InputException(
                "Multiples are found from a gather's moveout. Give each row one gather, with an x and a y for each trace in Sources and in Receivers."
            );
        }
        if (!(SampleInterval is > 0 and < 1 && Math.Abs(Delay) < 10 * traces.Samples * SampleInterval))
        {
            throw new InputException(
                $"A gather has the SampleInterval {SampleInterval} and the Delay {Delay}. Give both in seconds, such as 0.004 and 0."
            );
        }
        return new(traces, MarineGather.OffsetsOf(ToStations()), ToLive(), SampleInterval, Delay);
    }

    private static System.Numerics.Complex Point(double[] values, int trace) => new(values[2 * trace], values[2 * trace + 1]);
}

/// <summary>Gives each gather its own SRME as its guide.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.GatherSrme.1")]
internal sealed class GatherSrmeStage : Stage<GatherRow, GuideColumn>
{
    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog, MultiplesAnalysis analysis, int iterations) =>
        Estimator(catalog, new Settings(analysis.SeaFloor, analysis.GainPower, iterations));

    /// <summary>A gather's multiples. What is null is found from the gather alone.</summary>
    public static Panel Multiples(MarineGather gather, SeaFloor? known, double? gainPower, int iterations)
    {
        var floor = known?.Under(gather) ?? (SeaFloorSearch.Find(gather) is { } pick ? SeaFloor.Of([pick]) : null);
        return floor is null
            ? gather.Traces.Blank()
            : GatherSrme.Multiples(gather, floor, gainPower ?? GatherSrme.FindGainPower([gather], floor), iterations);
    }

    protected override void Map(GatherRow input, GuideColumn output)
    {
        var settings = input.Read<Settings>();
        output.Guide = Multiples(input.ToGather(), settings.SeaFloor, settings.GainPower, settings.Iterations).Values;
    }

    internal sealed record Settings(SeaFloor? SeaFloor, double? GainPower, int Iterations);
}

/// <summary>Gives each CMP gather the multiples that the parabolic Radon transform finds as its guide.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Radon.1")]
internal sealed class RadonStage : Stage<GatherRow, GuideColumn>
{
    public static VelocityFunction? VelocityOf(IReadOnlyList<Velocities>? known, IReadOnlyCollection<Stations> gather) =>
        known is null ? null : Velocities.At(known, TraceSet.Centre(gather)).Stacking;

    protected override void Map(GatherRow input, GuideColumn output)
    {
        var settings = input.Read<Settings>();
        var gather = input.ToGather();
        if (!RadonDemultiple.Suits(gather))
        {
            output.Guide = gather.Traces.Blank().Values;
            return;
        }
        var velocity = VelocityOf(settings.Velocities, input.ToStations());
        var cut = settings is { ReferenceOffset: { } reference, Cut: { } least, MostMoveout: { } most }
            ? new RadonCut(reference, least, most)
            : RadonDemultiple.FindCut(
                [RadonDemultiple.Flatten(gather, velocity)],
                settings.ReferenceOffset,
                settings.Cut,
                settings.MostMoveout
            );
        double? floor = settings.SeaFloor ?? OwnSeaFloor(RadonDemultiple.Flatten(gather, velocity));
        output.Guide = RadonDemultiple.Multiples(gather, cut, velocity, floor > 0 ? new(floor.Value, floor.Value, 0) : null).Values;
    }

    private static double? OwnSeaFloor(MarineGather flat) =>
        SeaFloorSearch.Find(flat) is { Confirmed: true } pick ? pick.Seconds - pick.DelaySeconds / 2 : null;

    /// <summary>In seconds and metres. What is null is found from each gather alone.</summary>
    internal sealed record Settings(double? ReferenceOffset, double? Cut, double? MostMoveout, double? SeaFloor, Velocities[]? Velocities);
}

/// <summary>Matches each row's guide, which another system predicted, to the multiples in its samples.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.AdaptiveMatch.1")]
internal sealed class AdaptiveMatchStage : Stage<SurveyRow, GuideColumn>
{
    protected override void Map(SurveyRow input, GuideColumn output)
    {
        var data = input.ToRecorded();
        var prediction = input.ToGuide(Guide.Prediction);
        bool[] live = input.ToLive();
        // The interval only tells how far the samples may be thinned.
        double interval = input.SampleInterval > 0 ? input.SampleInterval : 1;
        output.Guide = new float[data.Values.Length];
        for (int line = 0; line < data.Lines; line++)
        {
            var gather = new MarineGather(
                data.Line(line),
                new double[data.Traces],
                live[(line * data.Traces)..((line + 1) * data.Traces)],
                interval
            );
            AdaptiveSubtraction.Match(gather, prediction.Line(line)).Values.CopyTo(output.Guide, line * gather.Traces.Values.Length);
        }
    }
}

/// <summary>The input of a stage that needs a row's sample interval, and not its positions.</summary>
internal sealed class SurveyRow : SeismicPanel
{
    public double SampleInterval { get; set; }
}
