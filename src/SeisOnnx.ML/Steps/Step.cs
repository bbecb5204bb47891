using Microsoft.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Steps;

/// <summary>What a step does to a survey.</summary>
[Flags]
internal enum Effects
{
    None = 0,

    /// <summary>It makes the data worse, for an experiment.</summary>
    Spoils = 1,

    /// <summary>It estimates missing traces. If a pass does nothing else, panels without any are left out.</summary>
    FillsMissing = 2,

    /// <summary>It remakes recorded traces, as an image.</summary>
    Enhances = 4,

    /// <summary>It remakes recorded traces, without their multiples.</summary>
    RemovesMultiples = 8,

    /// <summary>It remakes the recorded traces in which it finds noise.</summary>
    Cleans = 16,
}

/// <summary>What a step makes its estimator with.</summary>
/// <param name="Catalog">For its stages.</param>
/// <param name="Host">For a network. Asking for it chooses the device.</param>
internal sealed record ChainContext(TransformsCatalog Catalog, Lazy<NetworkHost> Host);

/// <summary>
/// One item of a pipeline's <c>stages</c>. Its public properties are its YAML keys, and their comments become the schema's.
/// Its methods are called in the order in which they stand here, from <see cref="FaultAmong"/> on.
/// </summary>
[StepTable]
internal abstract record Step
{
    /// <summary>Its key in YAML.</summary>
    internal string Name => StepTableAttribute.NameOf(this);

    /// <summary>Its place in the order.</summary>
    internal abstract Phase Phase { get; }

    internal abstract Effects Effects { get; }

    /// <summary>Its network, once <see cref="Load"/> has read it.</summary>
    internal ModelFile? Network { get; init; }

    /// <summary>Whether it reads more of its input than one row holds. What comes before it is then finished first, in a pass of its own.</summary>
    internal virtual bool ReadsWholeSurvey => false;

    /// <summary>Whether its stages bind the columns of <see cref="SurveyPanel"/>, as one with a setting in Hz does.</summary>
    internal virtual bool NeedsGeometry => false;

    /// <summary>The files that it reads, which no output may replace.</summary>
    internal virtual IEnumerable<string> Files => Network?.Files ?? [];

    /// <summary>Such as "wiener (passes = 3)".</summary>
    public sealed override string ToString() =>
        string.Join(", ", YamlBinder.Flatten(this).Select(setting => $"{setting.Key} = {setting.Value}")) is { Length: > 0 } settings
            ? $"{Name} ({settings})"
            : Name;

    /// <summary>All that its result depends on, apart from the data. A model counts by its content, not by its name.</summary>
    internal virtual IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        YamlBinder
            .Flatten(this, prefix)
            .Select(setting => setting.Key == $"{prefix}model" ? new(setting.Key, Network?.Sha256 ?? "") : setting);

    /// <summary>What is wrong with its place among the other steps of its pass, beyond the order of phases; or null.</summary>
    internal virtual string? FaultAmong(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => null;

    /// <summary>The step with the files that it names read, and checked against the other steps of its pass.</summary>
    internal virtual Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) => this;

    /// <summary>
    /// Before any long work, refuses a survey that does not suit it, and takes what it needs of the whole. It may return null to be left out,
    /// and then says why with <paramref name="warn"/>.
    /// </summary>
    internal virtual Step? For(Survey survey, Action<string> warn) => this;

    /// <summary>The rows that it needs, if they are not the survey's usual panels. The first step of a pass that has a plan decides.</summary>
    internal virtual RowPlan? Plan(PassInput input, Work work) => null;

    /// <summary>What it adds to those rows, if anything.</summary>
    internal virtual Supplement? Supplement(PassInput input, RowPlan plan, Work work) => null;

    /// <summary>What it does to each row, or null if its supplement is all of its work.</summary>
    internal abstract IEstimator<ITransformer>? Estimator(ChainContext chain);
}
