using Microsoft.ML;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Models;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML;

/// <summary>A chain of stages described in YAML.</summary>
public sealed class Pipeline
{
    internal const string Default = "interpolate";

    private Pipeline(PipelineSettings settings, ModelFile? model) => (Settings, Model) = (settings, model);

    /// <summary>The ways to interpolate, each with its shipped pipeline.</summary>
    internal static IReadOnlyDictionary<string, string> Methods { get; } =
        new Dictionary<string, string>
        {
            ["network"] = Default,
            ["wiener"] = "wiener",
            ["linear"] = "linear",
            ["cubic"] = "cubic",
            ["pocs"] = "pocs",
        };

    internal PipelineSettings Settings { get; }

    /// <summary>The generator stage's model, if there is one.</summary>
    internal ModelFile? Model { get; }

    internal bool Masks => Settings.Stages.Any(stage => stage.Mask is not null);

    internal bool Restores => Settings.Stages.Any(stage => stage.Restore is not null);

    /// <summary>Reads and checks a pipeline and its model.</summary>
    /// <param name="nameOrPath">A shipped pipeline's name, such as "interpolate" or "wiener", or a YAML file.</param>
    /// <param name="overrides">Changes, each as <c>KEY=VALUE</c>, such as <c>stages.generator.model=dncnn</c>.</param>
    /// <exception cref="InputException">The pipeline or its model is at fault.</exception>
    public static Pipeline Load(string nameOrPath, params IEnumerable<string> overrides)
    {
        var root = Embedded.Read("pipelines", nameOrPath) is { } shipped
            ? YamlReader.Read(shipped, nameOrPath)
            : YamlReader.ReadFile(nameOrPath);
        var settings = YamlBinder.Bind<PipelineSettings>(root, PipelineSettings.FormatVersion, overrides);
        string? model = settings.Stages.Select(stage => stage.Generator?.Model).FirstOrDefault(name => name is not null);
        return new Pipeline(settings, model is null ? null : ModelFile.Load(model).For(ModelInfo.Interpolation));
    }

    /// <summary>The chain as an ML.NET estimator.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">Where the network runs. Its model is not used: the pipeline names one.</param>
    public IEstimator<ITransformer> CreateEstimator(TransformsCatalog catalog, GeneratorOptions? options = null) =>
        Settings
            .Stages.Select(stage =>
                stage switch
                {
                    { Mask: { } mask } => catalog.MaskTraces(mask.Pattern.WithSeed(mask.Seed)),
                    { Normalize: not null } => catalog.NormalizeAmplitudes(),
                    { Generator: not null } => SeismicTransformsCatalog.Generator(
                        catalog,
                        Model!,
                        Device.Choose(options?.Device ?? "auto"),
                        options?.Threads
                    ),
                    { Linear: not null } => catalog.InterpolateLinear(),
                    { Cubic: not null } => catalog.InterpolateCubic(),
                    { Wiener: { } wiener } => catalog.InterpolateWiener(wiener.Passes),
                    { Pocs: { } pocs } => catalog.InterpolatePocs(pocs.Iterations),
                    { Refine: not null } => catalog.RefineEstimate(),
                    { Restore: not null } => catalog.RestoreAmplitudes(),
                    _ => catalog.MeasureRecovery(),
                }
            )
            .Aggregate((chain, next) => chain.Append(next));

    /// <summary>Runs the chain over a survey, on several panels at once, and writes the result.</summary>
    /// <param name="survey">The input.</param>
    /// <param name="output">The file to write. It appears whole or not at all.</param>
    /// <param name="format">Its sample format, such as "ieee", if not the input's.</param>
    /// <param name="device">"auto", "cpu", "cuda" or "cuda:N".</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public ProcessingResult Run(Survey survey, string output, string? format = null, string device = "auto", Work? work = null)
    {
        using var saver = new Data.SurveySaver(survey, output, format, Model is null ? [] : [Model.Name]);
        return SurveyRunner.Run(this, survey, saver, device, work ?? new Work());
    }

    internal Pipeline With(ModelFile model) => new(Settings, model);
}
