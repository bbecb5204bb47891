using Microsoft.ML;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Steps;

/// <summary>What a step makes its estimator with.</summary>
/// <param name="Catalog">For its stages.</param>
/// <param name="Host">For a network. Asking for it chooses the device.</param>
internal sealed record ChainContext(TransformsCatalog Catalog, Lazy<NetworkHost> Host);

/// <summary>
/// One item of a pipeline's <c>stages</c>. Its public properties are its YAML keys, and their comments become the schema's.
/// Its methods are called in the order in which they stand here, from <see cref="FaultAmong"/> on. One that must first learn something of
/// the whole survey derives from <see cref="Step{TAnalysis}"/>.
/// </summary>
[Operations.StepTable]
internal abstract record Step
{
    /// <summary>Its key in YAML.</summary>
    internal string Name => StepNames.Of(this);

    /// <summary>Its place in the order.</summary>
    internal abstract Phase Phase { get; }

    internal abstract Effects Effects { get; }

    /// <summary>Its network, once <see cref="Load"/> has read it.</summary>
    internal ModelFile? Network { get; init; }

    /// <summary>The kind of analysis that it makes, if it makes one.</summary>
    internal virtual Type? AnalysisType => null;

    /// <summary>What the user gave of its analysis.</summary>
    internal Analysis? Given { get; init; }

    /// <summary>Its whole analysis, once that has been made.</summary>
    internal Analysis? Found { get; init; }

    /// <summary>Whether its stages must add the column <c>Uncertainty</c>. That is asked only of a pipeline's last operation, in its last step.</summary>
    internal bool GivesUncertainty { get; init; }

    /// <summary>The pass before it, if it <see cref="Completes"/> that one.</summary>
    internal Pass? Earlier { get; init; }

    /// <summary>Whether it cuts its own rows or analyses its input. What comes before it is then finished first, in a pass of its own.</summary>
    internal virtual bool NeedsOwnPass => false;

    /// <summary>What a saved chain lacks of it, and what a caller does about that; or null if the chain does all its work.</summary>
    internal virtual string? BeyondChain => null;

    /// <summary>Whether its stages bind the columns of <see cref="SurveyPanel"/>, as one with a setting in Hz does.</summary>
    internal virtual bool NeedsGeometry => false;

    /// <summary>Whether it restores whole gathers, so that filling gaps may create those that are absent.</summary>
    internal virtual bool RestoresGathers => false;

    /// <summary>The files that it reads, which no output may replace.</summary>
    internal virtual IEnumerable<string> Files => Network?.Files ?? [];

    /// <summary>The keys that are worth showing to a user.</summary>
    private protected virtual IEnumerable<KeyValuePair<string, string>> Shown => YamlBinder.Flatten(this);

    /// <summary>Such as "wiener (passes = 3)".</summary>
    public sealed override string ToString() =>
        string.Join(", ", Shown.Select(setting => $"{setting.Key} = {setting.Value}")) is { Length: > 0 } settings
            ? $"{Name} ({settings})"
            : Name;

    /// <summary>The settings that its result depends on. A model counts by its content, not by its name.</summary>
    internal virtual IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        YamlBinder
            .Flatten(this, prefix)
            .Select(setting => setting.Key == $"{prefix}model" ? new(setting.Key, Network?.Sha256 ?? "") : setting);

    /// <summary>Whether a user may give it this analysis.</summary>
    internal virtual bool Takes(Analysis analysis) => AnalysisType == analysis.GetType();

    /// <summary>What is wrong with its place among the other steps of its pass, beyond the order of phases; or null.</summary>
    internal virtual string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => null;

    /// <summary>The step with the files that it names read, and checked against the other steps of its pass.</summary>
    internal virtual Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => this;

    /// <summary>
    /// Before any long work, refuses a survey that does not suit it. It may return null to be left out, and then says why with
    /// <paramref name="warn"/>.
    /// </summary>
    internal virtual Step? For(Survey survey, Action<string> warn) => this;

    /// <summary>
    /// Makes the refusals that <see cref="Plan"/> and <see cref="Supplement"/> would make. It is called, with the job's input, only where
    /// long work comes before those.
    /// </summary>
    internal virtual void Require(PassInput input, Work work) { }

    /// <summary>Whether it finishes the work of a job's first pass. It is then analysed before that pass, on the same input.</summary>
    internal virtual bool Completes(Pass earlier) => false;

    /// <summary>Makes its whole analysis, from what was <see cref="Given"/> of it.</summary>
    internal virtual Analysis? Find(PassInput input, Work work) => null;

    /// <summary>Whether its analysis shows the pass that it completes to be worth running.</summary>
    internal virtual bool NeedsEarlier(Survey survey) => true;

    /// <summary>The SNR to expect of the traces that it restores, if hiding traces within panels would not tell; or null.</summary>
    internal virtual TrustReport? Forecast(Survey survey, Device? device, Work work) => null;

    /// <summary>The rows that it needs, if they are not the survey's usual panels. The first step of a pass that has a plan decides.</summary>
    internal virtual RowPlan? Plan(PassInput input, Work work) => null;

    /// <summary>What it adds to those rows, if anything.</summary>
    internal virtual Supplement? Supplement(PassInput input, RowPlan plan, Work work) => null;

    /// <summary>What it does to each row, or null if its supplement is all of its work.</summary>
    internal abstract IEstimator<ITransformer>? Estimator(ChainContext chain);

    /// <summary>What it has to say and to show once its pass is done, if anything.</summary>
    internal virtual StepReport? Report(FinishedPass done) => null;
}

/// <summary>A step that analyses a survey once, and then works on each row alone.</summary>
internal abstract record Step<TAnalysis> : Step
    where TAnalysis : Analysis, new()
{
    internal override Type? AnalysisType => typeof(TAnalysis);

    /// <summary>In a job, the whole analysis. A chain that is made without a survey has only what the user gave.</summary>
    internal TAnalysis Analysis => (TAnalysis?)(Found ?? Given) ?? new();

    internal sealed override Analysis Find(PassInput input, Work work) => Analyse(input, (TAnalysis?)Given ?? new(), work);

    /// <summary>Fills in what is null. A key of the step itself counts before the given value. The cost must not grow with the samples.</summary>
    private protected abstract TAnalysis Analyse(PassInput input, TAnalysis given, Work work);
}
