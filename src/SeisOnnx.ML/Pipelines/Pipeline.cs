using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Parts;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML;

/// <summary>A chain of stages described in YAML. It never changes, and several threads may use one.</summary>
public sealed class Pipeline
{
    internal const string Default = "interpolate";

    private readonly string _source;

    private Pipeline(string source, PipelineSettings settings)
    {
        _source = source;
        Settings = settings;
        Passes = [.. StepOrder.Passes(settings.Stages).Select(steps => new Pass(steps))];
    }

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

    internal IReadOnlyList<Step> Steps => Settings.Stages;

    internal IReadOnlyList<Pass> Passes { get; }

    internal Effects Effects => Passes.Aggregate(Effects.None, (all, pass) => all | pass.Effects);

    internal IEnumerable<ModelFile> Models => Passes.SelectMany(pass => pass.Networks);

    /// <summary>The first network, if there is one.</summary>
    internal ModelFile? Model => Models.FirstOrDefault();

    /// <summary>The files that it reads, which no output may replace.</summary>
    internal IEnumerable<string> Files =>
        Steps.SelectMany(step => step.Files).Append(_source).Append(Settings.Condition).OfType<string>().Where(File.Exists);

    /// <summary>Its one pass, for whatever takes only a single chain.</summary>
    internal Pass OnlyPass =>
        Passes is [var pass]
            ? pass
            : throw new InputException(
                $"{_source} is not one ML.NET chain: its stage '{Steps.First(step => step.ReadsWholeSurvey).Name}' reads the whole survey, so each side of it is a chain of its own. Run the pipeline on a file, or split it there."
            );

    /// <summary>Reads and checks a pipeline and its models.</summary>
    /// <param name="nameOrPath">A shipped pipeline's name, such as "interpolate" or "wiener", or a YAML file.</param>
    /// <param name="overrides">Changes, each as <c>KEY=VALUE</c>, such as <c>stages.generator.model=dncnn</c>.</param>
    /// <exception cref="InputException">The pipeline or a model is at fault.</exception>
    public static Pipeline Load(string nameOrPath, params IEnumerable<string> overrides)
    {
        var root = YamlSource.Read(nameOrPath, "").Root;
        var settings = YamlBinder.Bind<PipelineSettings>(root, PipelineSettings.FormatVersion, overrides);
        var loaded = StepOrder.InPlace(settings.Stages).Select(place => place.Step.Load(place.Before, place.After));
        return new Pipeline(nameOrPath, settings with { Stages = [.. loaded] });
    }

    /// <summary>The chain as an ML.NET estimator. After srme, epsi or predict, its rows must come from <see cref="MultiplesCatalog.LoadWithMultiples"/>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">Where the network runs. Its model is not used: the pipeline names one.</param>
    /// <exception cref="InputException">The pipeline has several passes, or the device is not available.</exception>
    public IEstimator<ITransformer> CreateEstimator(TransformsCatalog catalog, GeneratorOptions? options = null) =>
        OnlyPass.Estimator(catalog, () => (options ?? new()).HostFor(catalog));

    /// <summary>
    /// Runs the chain over a survey, on several panels at once, and writes the result. It computes in float32, as <see cref="CreateEstimator"/> does.
    /// <see cref="ProcessingJob"/> can do more, and is faster on a CPU.
    /// </summary>
    /// <param name="survey">The input.</param>
    /// <param name="output">The file to write. It appears whole or not at all. A long run that is cancelled or killed keeps its panels in a folder beside it, and the same call resumes.</param>
    /// <param name="format">Its sample format, such as "ieee", if not the input's.</param>
    /// <param name="device">"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public ProcessingResult Run(Survey survey, string output, string? format = null, string device = "auto", Work? work = null) =>
        Run(survey, output, format, device, work ?? new Work(), int8: false);

    /// <summary>Runs the chain with the tool's arithmetic, which on a CPU is in 8-bit integers for the networks that allow it.</summary>
    internal ProcessingResult RunAsTool(Survey survey, string output, string device, Work work) =>
        Run(survey, output, null, device, work, int8: true);

    private ProcessingResult Run(Survey survey, string output, string? format, string device, Work work, bool int8)
    {
        List<string> notes = [];
        using var runner = new SurveyRunner(Device.Parse(device), int8: int8);
        var pipeline = PrestackPasses.Settle(For(survey, notes.Add), survey, null, Division.Whole, work);
        using var run = new PipelineRun(pipeline, survey, output, format, Division.Whole, work);
        var result = run.Complete(runner);
        return result with { Warnings = [.. notes, .. result.Warnings] };
    }

    /// <summary>The shipped pipeline of a task, with another model if one is named.</summary>
    internal static Pipeline For(ModelTask task, string? model, params IEnumerable<string> overrides)
    {
        if (model is null)
        {
            return Load(task.Name(), overrides);
        }
        string[] stages = (task, ModelFile.Load(model).For(task).Info.Inputs.Guide) switch
        {
            (ModelTask.Demultiple, Guide.Prediction) => ["stages=[predict, normalize, generator, restore]"],
            (ModelTask.Demultiple, Guide.None) => ["stages=[normalize, generator, restore]"],
            _ => [],
        };
        return Load(task.Name(), [.. stages, $"stages.generator.model={model}", .. overrides]);
    }

    /// <summary>All that its results depend on, apart from the data. A model counts by its content, not by its name.</summary>
    internal Dictionary<string, string> Identity(ReadOptions reading) =>
        YamlBinder
            .Flatten(reading, "the reading option ")
            .Append(new("the list of stages", string.Join(", ", Steps.Select(step => step.Name))))
            .Concat(Steps.SelectMany((step, i) => step.Identity($"stages.{i + 1}.{step.Name}.")))
            .ToDictionary();

    /// <summary>The pipeline as it runs on one survey. It refuses a survey that does not suit a step, and notes what a user should know.</summary>
    internal Pipeline For(Survey survey, Action<string> warn)
    {
        survey.RequireLiveTraces();
        if (Settings.Condition is { } path && !Models.Any(model => model.Info.Inputs.Guide is Guide.Classes or Guide.Probability))
        {
            throw new InputException(
                $"{path} would not be used: {Model?.Name ?? "the pipeline"} takes no condition. Drop --condition, or name a conditional model with --model."
            );
        }
        return With(Steps.Select(step => step.For(survey, warn)).OfType<Step>());
    }

    /// <summary>The pipeline with another model in place of its first.</summary>
    internal Pipeline With(ModelFile model) =>
        With(Steps.Select(step => step.Network is not null && step.Network == Model ? step with { Network = model } : step));

    /// <summary>The pipeline with the gain in time given to its step that estimates multiples.</summary>
    internal Pipeline WithGainPower(double power) =>
        power is not (>= -2 and <= 4)
            ? throw new InputException(
                $"--gain-power is {power}. Give a power of time from -2 to 4, such as 2 for data that was multiplied by time squared."
            )
        : !Steps.Any(step => step is MatchedPredictionStep)
            ? throw new InputException($"--gain-power would not be used: {Model?.Name} does not start from SRME. Drop it.")
        : With(Steps.Select(step => step is MatchedPredictionStep prediction ? prediction with { GainPower = power } : step));

    internal Pipeline With(IEnumerable<Step> steps) => new(_source, Settings with { Stages = [.. steps] });
}
