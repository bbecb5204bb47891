using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>What the steps that predict traces at positions share: the user's velocities, and the analysis.</summary>
internal abstract record KrigingStep : Step<PrestackAnalysis>
{
    /// <summary>A text file of stacking velocities: lines of "time velocity", or of "CDP time velocity". Without it they are found.</summary>
    public string? Velocity { get; init; }

    /// <summary>The shape of the events to flatten. Without it, the one that predicts hidden traces best is used.</summary>
    public MoveoutKind? Moveout { get; init; }

    /// <summary>
    /// Whether to take out the decay, the statics and the strengths of shots and receivers first, and put them back after. Raw land data need
    /// that, and it is the faster method on any. With it, a cell of a grid also keeps all that was recorded in it.
    /// </summary>
    public bool Balance { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    internal override IEnumerable<string> Files => Velocity is null ? [] : [Velocity];

    /// <summary>Its analysis as the kriging takes it, once that is whole.</summary>
    internal KrigingModel? Model => Found is null ? null : Analysis.ToModel();

    private VelocityFile? Picks { get; init; }

    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        [
            .. base.Identity(prefix).Where(setting => setting.Key != $"{prefix}velocity"),
            new("the velocities' content", Picks?.Hash ?? ""),
            .. Model is { } model ? [PrestackAnalysis.IdentityOf(model)] : (KeyValuePair<string, string>[])[],
        ];

    internal override string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        Velocity is not null && Moveout is MoveoutKind.None or MoveoutKind.Linear
            ? "has velocities, which only normal moveout uses. Drop 'velocity' or 'moveout'."
            : null;

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        Velocity is null ? this : this with { Picks = new(Velocity) };

    private protected PrestackAnalysis Complete(PrestackAnalysis given, Survey survey, GatherMethod? byGather, Work work)
    {
        var prestack = PrestackSurvey.Of(survey);
        if (prestack.Obstacle is { } obstacle)
        {
            throw new InputException($"{survey.Path} cannot be restored across gathers: {obstacle}.");
        }
        var set = prestack.Sets[0];
        var found = given.Complete(set, Moveout, Picks?.For(survey, set), Balance, byGather, work);
        return GivesUncertainty
            ? found with
            {
                VarianceWeights = given.VarianceWeights ?? ErrorWeights.Calibrate(set, found.ToModel(), byGather, work),
            }
            : found;
    }

    private protected IEstimator<ITransformer> Stage(TransformsCatalog catalog, PrestackSettings settings) =>
        GivesUncertainty
            ? new UncertainPrestackStage().Estimator(catalog, settings with { VarianceWeights = Analysis.VarianceWeights })
            : new PrestackStage().Estimator(catalog, settings);
}
