using Microsoft.ML;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>
/// Restores the missing traces of prestack data across gathers, at their true midpoints and offsets. If the stages before it only restore
/// each gather alone, it blends their result in, and leaves them out where they add nothing.
/// </summary>
internal sealed record PrestackStep : Step
{
    /// <summary>A text file of stacking velocities: lines of "time velocity", or of "CDP time velocity". Without it they are found.</summary>
    public string? Velocity { get; init; }

    /// <summary>The shape of the events to flatten. Without it, the one that predicts hidden traces best is used.</summary>
    public MoveoutKind? Moveout { get; init; }

    /// <summary>Whether to leave this stage out on a file without usable coordinates, instead of refusing the file.</summary>
    public bool Optional { get; init; }

    /// <summary>What the audition found, once it has been held.</summary>
    internal PrestackAnalysis? Recipe { get; init; }

    /// <summary>Whether the pass before it restored each gather alone, so that the job's input says which traces are missing.</summary>
    internal bool FollowsGathers { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.FillsMissing;

    internal override bool ReadsWholeSurvey => true;

    internal override bool NeedsGeometry => true;

    internal override IEnumerable<string> Files => Velocity is null ? [] : [Velocity];

    private VelocityFile? Picks { get; init; }

    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        [
            .. base.Identity(prefix).Where(setting => setting.Key != $"{prefix}velocity"),
            new("the velocities' content", Picks?.Hash ?? ""),
            .. Recipe is null ? [] : (KeyValuePair<string, string>[])[SharedRecipe.Identity(Recipe)],
        ];

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        Velocity is not null && Moveout is MoveoutKind.None or MoveoutKind.Linear
            ? "has velocities, which only normal moveout uses. Drop 'velocity' or 'moveout'."
            : null;

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        Velocity is null ? this : this with { Picks = new(Velocity) };

    internal override Step? For(Survey survey, Action<string> warn)
    {
        bool optional = Optional && Velocity is null;
        bool grouped = survey.Options.GatherBy is not null;
        if (optional && (grouped || survey.MissingTraces == 0))
        {
            return null;
        }
        var prestack = PrestackSurvey.Of(survey);
        if ((grouped ? "--gather-by keeps its gathers apart" : prestack.Obstacle) is { } obstacle)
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

    /// <summary>Holds the audition on a survey that <see cref="For"/> has accepted.</summary>
    internal PrestackAnalysis Audition(Survey survey, GatherMethod? byGather, Work work)
    {
        var prestack = PrestackSurvey.Of(survey);
        var set = prestack.Obstacle is null
            ? prestack.Sets[0]
            : throw new InputException($"{survey.Path} cannot be restored across gathers: {prestack.Obstacle}.");
        return CrossValidation.Select(set, Picks is null ? Moveout : MoveoutKind.Normal, Picks?.For(survey, set), byGather, work);
    }

    // Before the audition, or the pass that it follows, it is only being asked whether it objects.
    internal override RowPlan Plan(PassInput input, Work work) =>
        Recipe is null || (FollowsGathers && input.Survey.File == input.Original.File)
            ? new RowPlan(input.Survey, [])
            : PrestackPlan.Of(input.Survey, FollowsGathers ? input.Original : input.Survey, Recipe, work);

    internal override Supplement? Supplement(PassInput input, RowPlan plan, Work work) =>
        Recipe is null ? null : new PrestackSupplement(Recipe, FollowsGathers);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => Estimator(chain.Catalog);

    internal IEstimator<ITransformer> Estimator(TransformsCatalog catalog) =>
        Recipe is null && Velocity is not null
            ? throw new InputException(
                $"The velocities of {Velocity} are placed by a survey's headers. Pass them to LoadAcrossGathers, or run the pipeline on a file."
            )
            : new PrestackStage().Estimator(catalog, new PrestackSettings(Recipe, Moveout));
}
