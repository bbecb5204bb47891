using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>Interpolates prestack traces onto a regular grid of midpoints and offset vectors. Its output has new traces, in CDP gathers.</summary>
internal sealed record RegulariseStep : KrigingStep
{
    /// <summary>The distance between midpoints, in metres. The default is half the station interval.</summary>
    [Range(1e-3, 1e6)]
    public double? Bin { get; init; }

    /// <summary>The distance between offset vectors, in metres. The default keeps about the recorded fold.</summary>
    [Range(1e-3, 1e6)]
    public double? OffsetStep { get; init; }

    /// <summary>The direction of the inlines, in degrees clockwise from north. The default is that of the receiver lines.</summary>
    [Range(-360.0, 360.0)]
    public double? Azimuth { get; init; }

    internal override Effects Effects => Effects.Regrids;

    internal override Step For(Survey survey, Action<string> warn)
    {
        var prestack = PrestackSurvey.Of(survey);
        bool HasData(int trace) => survey.Index.States[trace].HasData();
        string? fault =
            prestack.Obstacle is { } obstacle ? $"{obstacle}. Set the coordinates of each trace's source and receiver"
            : prestack.Doubtful.Any(HasData) ? $"{prestack.DoubtInWords}. Correct their headers, or flag them dead"
            : survey.Table.Units.AreAngles ? "its coordinates are longitudes and latitudes. Project them to metres or feet first"
            : prestack.Sets.Count > 1 ? $"it has {prestack.Sets.Count} components. Put each in a file of its own"
            : LayoutFaults.Borehole(prestack.Sets[0]) is { } well
                ? $"{well}. A grid of midpoints cannot hold that: use 'seisonnx interpolate'"
            : null;
        var scales = fault is null ? SurveyScales.Measure(prestack.Sets[0]) : null;
        fault ??= LayoutFaults.OffTheLine(prestack.Sets[0], scales!, Azimuth);
        if (fault is not null)
        {
            throw new InputException($"{survey.Path} cannot be regularised: {fault}.");
        }
        int[] live = prestack.Sets[0].Live;
        int[] unused = [.. Enumerable.Range(0, survey.Traces).Where(trace => HasData(trace) && Array.BinarySearch(live, trace) < 0)];
        if (unused.Length > 0)
        {
            warn(
                $"{survey.Path} has traces that are auxiliary or have no coordinates, which are left out: {PrestackSurvey.Named(unused)}."
            );
        }
        if (survey.Corrections.RemovesLevel)
        {
            warn($"{survey.Path} has a large mean, which the regularised traces do not have.");
        }
        // A grid that is too large is refused here, before the analysis.
        GridOf(survey, scales!);
        return this;
    }

    private protected override PrestackAnalysis Analyse(PassInput input, PrestackAnalysis given, Work work) =>
        Complete(given with { GatherWeight = 0 }, input.Survey, null, work);

    internal override RowPlan Plan(PassInput input, Work work) => GridPlan.Of(input.Survey, GridOf(input.Survey, Model!.Scales), Model);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) =>
        Model is { } model
            ? Stage(chain.Catalog, new PrestackSettings(model, null))
            : throw new InputException(
                "The stage 'regularise' makes new traces from a whole survey, which no ML.NET chain can do. Run the pipeline on a survey."
            );

    internal override StepReport Report(FinishedPass done) => new GridReport(Model!, done);

    private BinGrid GridOf(Survey survey, SurveyScales scales)
    {
        var set = PrestackSurvey.Of(survey).Sets[0];
        double bin = Bin ?? BinGrid.Round(scales.Spacing / 2);
        double step = OffsetStep ?? BinGrid.UsualStep(set, scales, bin);
        return new(
            survey.Path,
            set,
            scales,
            bin,
            OffsetStep is null && Balance ? BinGrid.Uncrowded(step, set, scales, bin) : step,
            Azimuth
        );
    }
}
