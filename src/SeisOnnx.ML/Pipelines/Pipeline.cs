using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Stages;
using SeisOnnx.Models;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML;

/// <summary>A chain of stages described in YAML.</summary>
public sealed class Pipeline
{
    internal const string Default = "interpolate";

    // One for each stage that has a network.
    private readonly ModelFile?[] _models;

    // Stages with settings in Hz need the sample interval, and degrade the same noise level in every panel.
    private readonly Survey? _survey;

    private readonly string _source;

    private Pipeline(string source, PipelineSettings settings, ModelFile?[] models, Survey? survey = null) =>
        (_source, Settings, _models, _survey) = (source, settings, models, survey);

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

    internal IEnumerable<ModelFile> Models => _models.OfType<ModelFile>();

    /// <summary>The first network, if there is one.</summary>
    internal ModelFile? Model => Models.FirstOrDefault();

    /// <summary>The files that it reads, which no output may replace.</summary>
    internal IEnumerable<string> Files =>
        Models.SelectMany(model => model.Files).Append(_source).Append(Settings.Condition).OfType<string>().Where(File.Exists);

    /// <summary>Whether its stages take the sample interval or the amplitude of the survey that they run on.</summary>
    internal bool DependsOnSurvey => Settings.Stages.Any(stage => stage.Degrade is not null || stage.Slices is not null);

    /// <summary>Whether it spoils its input first, as an experiment does.</summary>
    internal bool Spoils => Settings.Stages.Any(stage => stage.Mask is not null || stage.Degrade is not null);

    internal bool Restores =>
        Settings
            .Stages.Index()
            .Any(stage =>
                stage.Item.Restore is not null && _models[stage.Index - 1]?.Info.Task is null or Tasks.Interpolate or Tasks.Slices
            );

    internal bool Enhances => Models.Any(model => model.Info.Task == Tasks.Enhance);

    internal bool Demultiples => Settings.Stages[0].Prediction is not null || Models.Any(model => model.Info.Task == Tasks.Demultiple);

    /// <summary>Reads and checks a pipeline and its models.</summary>
    /// <param name="nameOrPath">A shipped pipeline's name, such as "interpolate" or "wiener", or a YAML file.</param>
    /// <param name="overrides">Changes, each as <c>KEY=VALUE</c>, such as <c>stages.generator.model=dncnn</c>.</param>
    /// <exception cref="InputException">The pipeline or a model is at fault.</exception>
    public static Pipeline Load(string nameOrPath, params IEnumerable<string> overrides)
    {
        var root = YamlSource.Read(nameOrPath, "").Root;
        var settings = YamlBinder.Bind<PipelineSettings>(root, PipelineSettings.FormatVersion, overrides);
        ModelFile?[] models =
        [
            .. settings.Stages.Select(stage => (stage.Generator?.Model ?? stage.Slices?.Model) is { } name ? ModelFile.Load(name) : null),
        ];
        foreach (var (i, model) in models.Index().Where(stage => stage.Item is not null))
        {
            var (first, next) = (settings.Stages[0], settings.Stages[i + 1]);
            model!.For(
                settings.Stages[i].Slices is not null ? Tasks.Slices
                : first.Prediction is not null ? Tasks.Demultiple
                : next.Restore is null || model.Info.Task == Tasks.Slices ? Tasks.Interpolate
                : model.Info.Task
            );
            if (model.Info.Inputs.Guide is Guide.Multiples or Guide.Prediction && model.Info.Inputs.Guide != first.Prediction?.Guide)
            {
                throw new InputException(
                    $"{model.Name} needs {model.Info.Inputs.Guide.InWords()}. Start the stages of {nameOrPath} with '{(model.Info.Inputs.Guide == Guide.Multiples ? "srme" : "predict")}'."
                );
            }
        }
        return new Pipeline(nameOrPath, settings, models);
    }

    /// <summary>The chain as an ML.NET estimator.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">Where the network runs. Its model is not used: the pipeline names one.</param>
    public IEstimator<ITransformer> CreateEstimator(TransformsCatalog catalog, GeneratorOptions? options = null)
    {
        var device = new Lazy<Device>(() => Device.Choose(options?.Device ?? "auto"));
        IEstimator<ITransformer> Network(int stage, double[]? band = null) =>
            SeismicTransformsCatalog.Generator(catalog, _models[stage]!, device.Value, options?.Threads, band);
        return Settings
            .Stages.Select(
                (stage, i) =>
                    stage switch
                    {
                        { Mask: { } mask } => catalog.MaskTraces(mask.Pattern.WithSeed(mask.Seed)),
                        { Degrade: { } how } => new DegradeStage().Estimator(
                            catalog,
                            new StageSettings
                            {
                                Corner = InCycles(how.LowPass),
                                Noise = how.Noise,
                                Seed = how.Seed,
                                Rms = _survey?.Index.Rms ?? 0,
                            }
                        ),
                        { Normalize: not null } => catalog.NormalizeAmplitudes(),
                        { Generator: not null } => Network(i),
                        { Slices: { Model: null } band } => SeismicTransformsCatalog.WeightedNorm(
                            catalog,
                            [InCycles(band.Low), InCycles(band.High)]
                        ),
                        { Slices: { } band } => Network(i, [InCycles(band.Low), InCycles(band.High)]),
                        { Linear: not null } => catalog.InterpolateLinear(),
                        { Cubic: not null } => catalog.InterpolateCubic(),
                        { Wiener: { } wiener } => catalog.InterpolateWiener(wiener.Passes),
                        { Pocs: { } pocs } => catalog.InterpolatePocs(pocs.Iterations),
                        { Refine: not null } => catalog.RefineEstimate(),
                        { Restore: not null } => catalog.RestoreAmplitudes(),
                        { Subtract: not null } => catalog.SubtractMultiples(),
                        { Measure: not null } => catalog.MeasureRecovery(),
                        { Similarity: not null } => catalog.MeasureSimilarity(),
                        // Multiples are predicted from the whole line, which is too large for a row, so the loader does that.
                        _ => null,
                    }
            )
            .OfType<IEstimator<ITransformer>>()
            .Aggregate((chain, next) => chain.Append(next));
    }

    /// <summary>Runs the chain over a survey, on several panels at once, and writes the result.</summary>
    /// <param name="survey">The input.</param>
    /// <param name="output">The file to write. It appears whole or not at all. A long run that is cancelled or killed keeps its panels in a folder beside it, and the same call resumes.</param>
    /// <param name="format">Its sample format, such as "ieee", if not the input's.</param>
    /// <param name="device">"auto", "cpu", "cuda" or "cuda:N".</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public ProcessingResult Run(Survey survey, string output, string? format = null, string device = "auto", Work? work = null)
    {
        work ??= new Work();
        using var rows = RowSource.For(this, survey, work);
        using var saver = new Data.SurveySaver(rows.Survey, output, format, Files);
        using var runner = new SurveyRunner(device);
        return runner.Run(this, rows, saver, Parts.Division.Whole, work);
    }

    /// <summary>All that its results depend on, apart from the data. A model counts by its content, not by its name.</summary>
    internal Dictionary<string, string> Identity(ReadOptions reading) =>
        YamlBinder
            .Flatten(reading, "the reading option ")
            .Append(new("the list of stages", string.Join(", ", Settings.Stages.Select(stage => stage.Name))))
            .Concat(
                Settings.Stages.SelectMany(
                    (stage, i) =>
                        YamlBinder
                            .Flatten(stage.Given, $"stages.{i + 1}.{stage.Name}.")
                            .Select(setting =>
                                setting.Key.EndsWith(".model", StringComparison.Ordinal)
                                    ? new(setting.Key, _models[i]?.Sha256 ?? "")
                                    : setting
                            )
                )
            )
            .ToDictionary();

    /// <summary>Saves the chain as stock <c>Model.Save</c> does.</summary>
    internal void SaveChain(string path, params IEnumerable<string> inputs)
    {
        using var file = new OutputFile(path, Files.Concat(inputs));
        using var chain = new FittedChain(this, "cpu", 1, 1, Work.Serial);
        using var zip = new MemoryStream();
        new MLContext().Model.Save(chain.Transformer, Data.PanelView.PanelSchema, zip);
        file.Write(0, zip.ToArray());
        file.Commit();
    }

    /// <summary>The shipped pipeline of a task, with another model if one is named.</summary>
    internal static Pipeline For(string task, string? model, params IEnumerable<string> overrides)
    {
        if (model is null)
        {
            return Load(task, overrides);
        }
        var guide = ModelFile.Load(model).For(task).Info.Inputs.Guide;
        string[] stages =
            task != Tasks.Demultiple || guide == Guide.Multiples
                ? []
                : [$"stages=[{(guide == Guide.Prediction ? "predict, " : "")}normalize, generator, restore]"];
        return Load(task, [.. stages, $"stages.generator.model={model}", .. overrides]);
    }

    internal Pipeline With(ModelFile model) =>
        new(_source, Settings, [.. _models.Select(old => old is not null && old == Model ? model : old)], _survey);

    internal Pipeline On(Survey survey) => new(_source, Settings, _models, survey);

    private double InCycles(double hertz) =>
        hertz == 0 ? 0
        : _survey is null
            ? throw new InputException(
                "This pipeline has a setting in Hz, and rows have no sample interval. Run it on a file; or, in an app, use the stage's own method on the catalog."
            )
        : hertz * _survey.RequireInterval();
}
