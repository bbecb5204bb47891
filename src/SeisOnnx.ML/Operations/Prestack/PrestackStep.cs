using Microsoft.ML;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>
/// Restores the missing traces of prestack data across gathers, at their true midpoints and offsets. If the stages before it only restore
/// each gather alone, it blends their result in, and leaves them out where they add nothing.
/// </summary>
internal sealed record PrestackStep : KrigingStep
{
    /// <summary>Whether to leave this stage out on a file without usable coordinates, instead of refusing the file.</summary>
    public bool Optional { get; init; }

    internal override Effects Effects => Effects.FillsMissing;

    internal override bool RestoresGathers => true;

    internal override string BeyondChain => "what it finds of the whole survey. The chain takes each row for a small survey of its own.";

    internal override Step? For(Survey survey, Action<string> warn)
    {
        bool optional = Optional && Velocity is null;
        bool grouped = survey.Options.GatherBy is not null;
        if (optional && (grouped || survey.MissingTraces == 0))
        {
            return null;
        }
        var prestack = PrestackSurvey.Of(survey);
        string? obstacle = grouped ? "--gather-by keeps its gathers apart" : prestack.Obstacle;
        obstacle ??= Balance ? LayoutFaults.Borehole(prestack.Sets[0]) : null;
        if (obstacle is not null)
        {
            if (!optional)
            {
                string remedy = Velocity is null
                    ? "Restore each gather alone instead, as 'interpolate' then does."
                    : "Drop --velocity to restore each gather alone.";
                throw new InputException($"{survey.Path} cannot be restored across gathers: {obstacle}. {remedy}");
            }
            if (survey.Geometry.Kind is GeometryKind.Gathers or GeometryKind.Prestack3D)
            {
                warn($"{survey.Path} is restored gather by gather, without help from neighbouring gathers: {obstacle}.");
            }
            return null;
        }
        if (prestack.Doubtful.Length > 0)
        {
            warn(
                $"In {survey.Path}, {prestack.DoubtInWords}. Those traces are not used across gathers. Correct their headers to use them."
            );
        }
        if (optional && prestack.Sets[0].Missing.Length == 0)
        {
            warn(
                $"{survey.Path} is restored gather by gather, without help from neighbouring gathers: its missing traces have no usable coordinates."
            );
            return null;
        }
        return this;
    }

    internal override bool Completes(Pass earlier) => earlier.Effects == Effects.FillsMissing;

    private protected override PrestackAnalysis Analyse(PassInput input, PrestackAnalysis given, Work work)
    {
        // On the CPU, so that the choice does not depend on the device.
        GatherMethod? byGather = Earlier is null
            ? null
            : trials => new GatherTrials(input.Survey).Restore(trials, Earlier, Device.Cpu, work);
        return Complete(given, input.Survey, byGather, work);
    }

    internal override bool NeedsEarlier(Survey survey) => Analysis.GatherWeight > 0 || PrestackSurvey.Of(survey).LeavesWork;

    internal override TrustReport Forecast(Survey survey, Device? device, Work work) =>
        PrestackCheck.Run(survey, Model!, Earlier, device, work);

    // After a pass over each gather, the job's input says which traces are missing, and that pass's estimates become the rows' guide.
    internal override RowPlan Plan(PassInput input, Work work) =>
        PrestackPlan.Of(input.Survey, Earlier is null ? input.Survey : input.Original, Model!, work);

    internal override Supplement? Supplement(PassInput input, RowPlan plan, Work work) =>
        Earlier is null ? null : new RowSupplement(Reopen);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => Estimator(chain.Catalog);

    internal IEstimator<ITransformer> Estimator(TransformsCatalog catalog) =>
        Found is null && (Velocity is not null || Given is not null)
            ? throw new InputException(
                $"The velocities of {Velocity ?? "an analysis"} are placed by a survey's headers. Pass them to LoadAcrossGathers, or run the pipeline on a file."
            )
            : Stage(catalog, new PrestackSettings(Model, Moveout, Balance));

    internal override StepReport Report(FinishedPass done) => new PrestackReport(Model!, ((PrestackPlan)done.Plan).Holed, done);

    private static void Reopen(PanelWindow window, SurveyPanel row)
    {
        row.Guide = row.Samples;
        row.States.AsSpan(window.Traces.Core).Fill((byte)TraceState.Missing);
    }
}
