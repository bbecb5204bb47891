using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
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

    /// <summary>The shipped pipeline that <c>seisonnx interpolate</c> runs unless it is told a method or a model.</summary>
    internal const string AcrossGathers = "prestack";

    // Keys of a part's identity.
    internal const string InputContent = "the input's content";
    internal const string ConditionContent = "the condition's content";
    internal const string StageList = "the list of stages";

    private readonly string _source;

    private Pipeline(string source, PipelineSettings settings)
    {
        _source = source;
        // Which step is the last changes as optional ones are left out.
        int last = settings.GivesUncertainty ? StepOrder.LastRestoring(settings.Stages) : -1;
        Step Marked(Step step, int place) =>
            step.GivesUncertainty == (place == last) ? step : step with { GivesUncertainty = place == last };
        Settings = settings with { Stages = [.. settings.Stages.Select(Marked)] };
        Passes = [.. StepOrder.Passes(Steps).Select(steps => new Pass(steps, settings.Strength))];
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
        Steps
            .SelectMany(step => step.Files)
            .Append(_source)
            .Append(Settings.Condition)
            .Append(Settings.Analysis)
            .OfType<string>()
            .Where(File.Exists);

    /// <summary>Its one pass, for whatever takes only a single chain.</summary>
    internal Pass OnlyPass =>
        Passes is [var pass]
            ? pass
            : throw new InputException(
                $"{_source} is not one ML.NET chain: its stage '{Steps.First(step => step.NeedsOwnPass).Name}' needs a pass of its own over the survey, so each side of it is a chain of its own. Run the pipeline on a file, or split it there."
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
        var pipeline = new Pipeline(nameOrPath, settings with { Stages = [.. loaded] });
        pipeline = settings.Strength == 1 ? pipeline : pipeline.WithStrength(settings.Strength);
        pipeline = settings.Uncertainty is null ? pipeline : pipeline.WithUncertainty();
        return settings.Analysis is { } analysis ? pipeline.WithAnalysis(analysis) : pipeline;
    }

    /// <summary>
    /// What <c>seisonnx interpolate</c> runs: prestack data with coordinates are restored across gathers, and any other data by the shipped
    /// pipeline "interpolate", which restores each gather alone.
    /// </summary>
    public static Pipeline Interpolate() => Load(AcrossGathers);

    /// <summary>The pipeline with what an earlier job found, edited or not. Only what is absent from the file is found anew.</summary>
    /// <param name="path">A YAML file, as <see cref="ProcessingJob.SaveAnalysis"/> names one.</param>
    /// <exception cref="InputException">A value cannot be right, or no stage takes it.</exception>
    public Pipeline WithAnalysis(string path) => new(_source, Settings with { Analysis = path, Stages = AnalysisFile.Give(path, Steps) });

    /// <summary>The pipeline with what each operation subtracts scaled. Reversed and replaced channels are all or nothing.</summary>
    /// <param name="strength">From 0, which returns the input, to 2. The default is 1.</param>
    /// <exception cref="InputException">It is out of range, or no stage subtracts anything.</exception>
    public Pipeline WithStrength(double strength) =>
        strength is not (>= 0 and <= PipelineSettings.MostStrength)
            ? throw new InputException(
                $"--strength is {strength}. Give a number from 0, which returns the input, to {PipelineSettings.MostStrength}."
            )
        : !Effects.Subtracts()
            ? throw new InputException($"The strength would not be used: no stage of {_source} subtracts anything. Drop it.")
        : new(_source, Settings with { Strength = strength });

    /// <summary>The pipeline writing only some gathers, as the whole job would make them, at the cost of the analysis and those alone.</summary>
    /// <param name="numbers">Shot or CDP numbers, or a cube's inlines, such as "5,40:44".</param>
    /// <exception cref="InputException">The text is no such list.</exception>
    public Pipeline WithGathers(string numbers) => Selecting(Settings with { Gathers = [numbers], Traces = [] });

    /// <summary>The same for traces.</summary>
    /// <param name="numbers">Counted from 1, with both ends of a range included, such as "101:180".</param>
    /// <exception cref="InputException">The text is no such list.</exception>
    public Pipeline WithTraces(string numbers) => Selecting(Settings with { Gathers = [], Traces = [numbers] });

    /// <summary>The pipeline adding the release and its settings to a SEG-Y output's text header, in blank cards or an extended header.</summary>
    public Pipeline WithHistory() => new(_source, Settings with { History = true });

    /// <summary>
    /// The pipeline estimating the standard deviation of each restored sample's error. Its chain has those in the column <c>Uncertainty</c>,
    /// laid out like <c>Samples</c>, and <see cref="ProcessingJob.Uncertainty"/> names a file for them.
    /// </summary>
    /// <exception cref="InputException">Its last operation neither restores nor regularises traces.</exception>
    public Pipeline WithUncertainty() =>
        StepOrder.LastRestoring(Steps) >= 0
            ? new(_source, Settings with { GivesUncertainty = true })
            : throw new InputException(
                $"The uncertainty is that of restored traces, and {_source} does not end by restoring or regularising them. Drop it, or end the pipeline there."
            );

    /// <summary>Opens a file as a job with this pipeline would. If that restores across gathers, filling gaps also creates absent shots.</summary>
    /// <param name="path">A SEG-Y, SU or NumPy file.</param>
    /// <param name="options">How it is read.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public Survey Open(string path, ReadOptions? options = null, Work? work = null) =>
        Survey.Open(path, (options ?? new()) with { AcrossGathers = Steps.Any(step => step.RestoresGathers) }, work);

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
        using var run = new PipelineRun(For(survey, notes.Add), survey, output, format, Division.Whole, work);
        var result = run.Complete(runner);
        return result with { Warnings = [.. notes, .. result.Warnings] };
    }

    /// <summary>All that its results depend on, apart from the data. A model counts by its content, not by its name.</summary>
    internal Dictionary<string, string> Identity(ReadOptions reading)
    {
        // What a user may add to any step goes into the list, as a part is held only to the keys that it has, and old parts have this one.
        static string Listed(Step step) => step.Given is { } given ? $"{step.Name} with the analysis {given.Hash()}" : step.Name;
        var identity = YamlBinder.Flatten(reading, "the reading option ").ToDictionary();
        string uncertainty = Settings.GivesUncertainty ? " with the uncertainty" : "";
        identity[StageList] = string.Join("; ", Settings.Controls().Prepend(string.Join(", ", Steps.Select(Listed)) + uncertainty));
        foreach (var (i, step) in Steps.Index())
        {
            string prefix = $"stages.{i + 1}.{step.Name}.";
            foreach (var (key, value) in step.Identity(prefix))
            {
                identity[key] = value;
            }
            if (step.Found is { } found)
            {
                identity[$"{prefix}analysis"] = found.Hash();
            }
        }
        return identity;
    }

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
        var seeing = PassesOn(0).SelectMany(pass => Passes[pass].Steps).ToArray();
        return With([.. seeing.Select(step => step.For(survey, warn)).OfType<Step>(), .. Steps.Skip(seeing.Length)]);
    }

    /// <summary>The same for the passes after one that made new traces, once those exist. By then no step can be left out.</summary>
    internal Pipeline For(Survey survey, Action<string> warn, int firstPass)
    {
        var seeing = PassesOn(firstPass).ToHashSet();
        Step Fitted(Step step, int pass) => seeing.Contains(pass) ? step.For(survey, warn) ?? step : step;
        return With(Passes.SelectMany((pass, i) => pass.Steps.Select(step => Fitted(step, i))));
    }

    /// <summary>Refuses an input whose traces the passes from <paramref name="firstPass"/> on could not cut into their rows.</summary>
    internal void Require(Survey survey, Work work, int firstPass)
    {
        foreach (int pass in PassesOn(0).Skip(firstPass))
        {
            var input = InputOf(pass, survey, survey);
            input.Steps.ToList().ForEach(step => step.Require(input, work));
        }
    }

    internal PassInput InputOf(int pass, Survey survey, Survey original) =>
        PassInput.Of(Passes[pass], survey, original, Settings.Condition);

    /// <summary>The pipeline with another model in place of its first.</summary>
    internal Pipeline With(ModelFile model) =>
        With(Steps.Select(step => step.Network is not null && step.Network == Model ? step with { Network = model } : step));

    internal Pipeline With(IEnumerable<Step> steps) => new(_source, Settings with { Stages = [.. steps] });

    private Pipeline Selecting(PipelineSettings settings)
    {
        _ = settings.Selection;
        return new(_source, settings);
    }

    // The passes that get the same traces as the first of them, which are those up to the next that makes new ones.
    private IEnumerable<int> PassesOn(int first) =>
        Enumerable
            .Range(first, Passes.Count - first)
            .TakeWhile(pass => pass == first || !Passes[pass - 1].Effects.HasFlag(Effects.Regrids));
}
