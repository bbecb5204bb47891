using System.Collections;
using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.ML;

/// <summary>
/// One workout for every step of the table and every estimator of the catalogs, which are found by reflection: it refuses rows that are
/// no panels, makes the columns that it promises, and gives the same values after saving and loading.
/// </summary>
[Collection("Torch")]
public sealed class EstimatorWorkoutTests : FolderTest
{
    private const int Shots = 4;
    private const int Channels = 8;
    private const int Samples = 64;

    private static readonly Dictionary<string, MethodInfo> CatalogMethods = new[] { typeof(Pipeline), typeof(Trainer) }
        .SelectMany(type => type.Assembly.GetExportedTypes())
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        .Where(method => method.GetParameters().FirstOrDefault()?.ParameterType == typeof(TransformsCatalog))
        .ToDictionary(method => $"{method.Name}({string.Join(", ", method.GetParameters().Skip(1).Select(parameter => parameter.Name))})");

    // By the parameter's name: values for those without a default, and for those whose default would take long.
    private static readonly Dictionary<string, object> Arguments = new()
    {
        ["mask"] = TraceMask.Regular(4, seed: 1),
        ["columns"] = new PanelColumns("Samples") { SamplesPerTrace = Samples },
        ["corner"] = 0.1,
        ["noise"] = 0.3,
        ["low"] = 0.05,
        ["high"] = 0.12,
        ["lowPassHz"] = 25.0,
        ["lowHz"] = 12.0,
        ["highHz"] = 30.0,
        ["adapting"] = new AdaptOptions { Steps = 1 },
        ["learning"] = new LearnOptions { Steps = 1 },
        ["targetColumn"] = "Guide",
        ["learnt"] = new GeneratorOptions(Stored.StoredLessonTests.Fixture("plain.onnx")),
    };

    private readonly MLContext _ml = new();

    public static TheoryData<string> Steps => [.. StepNames.All.Keys];

    public static TheoryData<string> Methods => [.. CatalogMethods.Keys];

    [Theory]
    [MemberData(nameof(Steps))]
    public void A_step_survives_saving_and_loading(string name)
    {
        var step = (Step)Activator.CreateInstance(StepNames.All[name])!;
        var pipeline = Pipeline.Load(Write("pipeline.yaml", $"stages: [{ShortestPipeline(name, step.Phase)}]"));
        if (pipeline.Effects.HasFlag(Effects.Regrids))
        {
            // A chain has the traces of its rows, and no others.
            Assert.Throws<InputException>(() => pipeline.CreateEstimator(_ml.Transforms));
            return;
        }
        var rows = RowsFor(name);
        var result = WorkOut(pipeline.CreateEstimator(_ml.Transforms), rows);
        Assert.NotEqual(rows.GetColumn<float[]>("Samples").Single(), result.GetColumn<float[]>("Samples").Single());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void An_estimator_survives_saving_and_loading(string signature)
    {
        var method = CatalogMethods[signature];
        object?[] arguments = [_ml.Transforms, .. method.GetParameters().Skip(1).Select(ArgumentFor)];
        var estimator = (IEstimator<ITransformer>)method.Invoke(null, arguments)!;
        var rows = RowsFor(method.Name);

        // It gets no more stages before it than its columns need.
        IEstimator<ITransformer>[] stages =
        [
            _ml.Transforms.MaskTraces(TraceMask.Regular(5)),
            _ml.Transforms.NormalizeAmplitudes(),
            _ml.Transforms.InterpolateLinear(),
        ];
        var chains = Enumerable
            .Range(0, stages.Length + 1)
            .Select(count => stages.Take(count).Append(estimator).Aggregate((chain, next) => chain.Append(next)));
        WorkOut(chains.First(chain => Record.Exception(() => chain.GetOutputSchema(ShapeOf(rows.Schema))) is null), rows);
    }

    private string ShortestPipeline(string name, Phase phase) =>
        phase switch
        {
            Phase.Alone when name == "apply" => $"apply: {{model: '{Stored.StoredLessonTests.Fixture("plain.onnx")}'}}",
            Phase.Spoil or Phase.Alone => name,
            Phase.Predict when name == "predict" => $"predict, normalize, generator: {{model: '{NetworkForPrediction()}'}}, restore",
            Phase.Predict => $"{name}, subtract",
            Phase.Subtract => $"srme, {name}",
            Phase.Normalize => $"{name}, linear, restore",
            Phase.Estimate => $"normalize, {name}, restore",
            Phase.Refine or Phase.Slices => $"normalize, linear, {name}, restore",
            Phase.Restore => $"normalize, linear, {name}",
            _ => $"mask, normalize, linear, restore, {name}",
        };

    // No shipped model takes a prediction that has not been matched.
    private string NetworkForPrediction()
    {
        var inputs = InputScheme.All["shot-and-prediction"];
        var graph = new NetworkSettings { Kind = Architecture.EncoderDecoder, Channels = [4, 4] }.Build(inputs);
        var (model, _) = Exporter.Export("model", graph, TorchNetwork.InitialWeights(graph, 1), inputs, 64);
        return Write("model.onnx", model.Bytes().ToArray());
    }

    private static object? ArgumentFor(ParameterInfo parameter)
    {
        bool listed = Arguments.TryGetValue(parameter.Name!, out object? value);
        Assert.True(listed || parameter.HasDefaultValue, $"Give '{parameter.Name}' a value in {nameof(Arguments)}.");
        return listed ? value : parameter.DefaultValue;
    }

    // ML.NET keeps this conversion to itself.
    private static SchemaShape ShapeOf(DataViewSchema schema) =>
        (SchemaShape)typeof(SchemaShape).GetMethod("Create", BindingFlags.NonPublic | BindingFlags.Static)!.Invoke(null, [schema])!;

    private static IEnumerable<string> Columns(SchemaShape shape) => shape.Select(column => $"{column.Name}: {column.ItemType}").Order();

    // Every column of the one row, with vectors spelt out.
    private static object[] Values(IDataView rows) =>
        [
            .. rows.Preview()
                .RowView.Single()
                .Values.SelectMany(column =>
                    column.Value.GetType().GetMethod("DenseValues")?.Invoke(column.Value, null) is IEnumerable items
                        ? items.Cast<object>()
                        : [column.Value]
                )
                .Select(value => value is ReadOnlyMemory<char> text ? text.ToString() : value),
        ];

    private IDataView WorkOut(IEstimator<ITransformer> estimator, IDataView rows)
    {
        var refusal = Record.Exception(() => estimator.GetOutputSchema(new SchemaShape([])));
        Assert.True(refusal is ArgumentException or InputException, $"Rows without columns gave: {refusal}");

        var fitted = estimator.Fit(rows);
        Assert.Equal(Columns(estimator.GetOutputSchema(ShapeOf(rows.Schema))), Columns(ShapeOf(fitted.GetOutputSchema(rows.Schema))));

        _ml.Model.Save(fitted, rows.Schema, At("chain.zip"));
        var loaded = new MLContext().Model.Load(At("chain.zip"), out _).Transform(rows);
        Assert.Equal(Columns(ShapeOf(fitted.GetOutputSchema(rows.Schema))), Columns(ShapeOf(loaded.Schema)));
        Assert.True(Values(fitted.Transform(rows)).SequenceEqual(Values(loaded)), "The loaded chain gives other values.");
        return loaded;
    }

    /// <summary>One row with work for every method: a few shots with noise, a spike, dead traces and a guide.</summary>
    private IDataView RowsFor(string name)
    {
        var random = new SeededRandom(1);
        var clean = Events.Planes(Channels, Samples, Shots);
        var noisy = Events.Of(Shots, Channels, Samples, (shot, channel, t) => clean[shot * Channels + channel][t] + 300 * random.Normal());
        noisy[20][40] = 1e6f;
        int[] traces = [.. Enumerable.Range(0, noisy.Count)];
        var row = new SurveyPanel
        {
            Samples = noisy.Keep(noisy.Without(3, 13)).Values,
            Shape = name.Contains("slices", StringComparison.OrdinalIgnoreCase) ? noisy.Shape : [noisy.Count, Samples],
            Guide = [.. clean.Values.Select(value => value / 4)],
            SampleInterval = 0.004,
            Sources = [.. traces.SelectMany(trace => (double[])[25 * (trace / Channels), 0])],
            Receivers = [.. traces.SelectMany(trace => (double[])[25 * (trace / Channels + 2 + trace % Channels), 0])],
        };
        return _ml.Data.LoadFromEnumerable([row]);
    }
}
