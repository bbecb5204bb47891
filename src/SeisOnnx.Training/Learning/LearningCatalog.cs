using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Numerics;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Teaches a network a process from rows that hold its input and its result.</summary>
public static class LearningCatalog
{
    // Enough for hours of training, and at most about 1 GB.
    private const int MostRows = 200;

    /// <summary>An estimator whose <c>Fit</c> does what <c>seisonnx learn</c> does, and returns the chain of <see cref="ApplyCatalog.ApplyProcess"/>.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="targetColumn">The process's result, laid out as <see cref="SeismicPanel.Samples"/> is. Rows where it is empty, and traces where it is zero, are not learnt from. If the rows have a <see cref="SeismicPanel.Guide"/>, that is a second input.</param>
    /// <param name="learning">How long to train.</param>
    /// <param name="options">Where the fitted chain runs. Its model is not used.</param>
    /// <param name="onFit">Is told the outcome of each <c>Fit</c>.</param>
    public static IEstimator<ITransformer> LearnProcess(
        this TransformsCatalog catalog,
        string targetColumn = "Target",
        LearnOptions? learning = null,
        GeneratorOptions? options = null,
        Action<LearnResult>? onFit = null
    )
    {
        learning ??= new();
        learning.Require();
        IEstimator<ITransformer> Learn(IDataView rows)
        {
            var result = Teach(Pairs(rows, targetColumn), learning);
            onFit?.Invoke(result);
            return Chain(result.File);
        }
        IEstimator<ITransformer> Chain(ModelFile model) =>
            new Pass([new ApplyStep().With(model)]).Estimator(catalog, () => (options ?? new()).HostFor(catalog));
        return new LearningEstimator(Chain(Untaught()), Learn);
    }

    // Its chain has the columns of any other.
    private static ModelFile Untaught()
    {
        var inputs = InputScheme.Of(new PairedInputs());
        var graph = new NetworkSettings { Channels = [16], Blocks = [0] }.Build(inputs);
        return new(
            "The untaught model",
            Export.OnnxWriter.Write(graph, graph.Weights().ToDictionary(weight => weight.Name, weight => new float[weight.Count]), inputs)
        );
    }

    private static List<(SeismicPanel Input, float[] Target)> Pairs(IDataView rows, string targetColumn)
    {
        if (
            rows.Schema.GetColumnOrNull(targetColumn)
                is not { Type: Microsoft.ML.Data.VectorDataViewType { ItemType.RawType: var type } } column
            || type != typeof(float)
        )
        {
            throw new InputException(
                $"The rows have no vector of floats called '{targetColumn}'. Name the column that holds the process's result."
            );
        }
        IEnumerable<float[]> Targets()
        {
            using var cursor = rows.GetRowCursorSet([column], 1)[0];
            var target = RowReader.VectorOf<float>(cursor, targetColumn);
            while (cursor.MoveNext())
            {
                yield return target();
            }
        }
        var inputs = RowReader.Read(rows, nameof(SeismicPanel.Guide)).Select(row => row.Panel);
        var pairs = Subsample.Randomly(
            inputs.Zip(Targets()).Where(row => row.Second.AsSpan().ContainsAnyExcept(0)),
            MostRows,
            new SeededRandom(0)
        );
        if (pairs.Count == 0)
        {
            throw new InputException($"Fit learns from the rows whose '{targetColumn}' holds a result, and none does. Set it in some.");
        }
        bool guided = pairs[0].First.Guide.Length > 0;
        return
            pairs.Find(row => row.Second.Length != row.First.Samples.Length || row.First.Guide.Length != (guided ? row.Second.Length : 0))
                is ({ } panel, { } result)
            ? throw new InputException(
                $"A row has {panel.Samples.Length:N0} samples, its '{targetColumn}' {result.Length:N0} and its Guide {panel.Guide.Length:N0}. Give the target one value for each sample, and the guide that or none in every row."
            )
            : pairs;
    }

    private static LearnResult Teach(List<(SeismicPanel Input, float[] Target)> pairs, LearnOptions options)
    {
        using ScratchFile input = new(),
            target = new(),
            guide = new();
        Survey Open(ScratchFile file, string name, Func<(SeismicPanel Input, float[] Target), float[]> values) =>
            RowGathers.Open(
                file,
                [.. pairs.Select(pair => new SeismicPanel { Samples = values(pair), Shape = pair.Input.Shape })],
                name,
                asValues: file != input
            );
        // Rows that were cut along time would all seem to start at zero.
        string[] untimed = pairs.Any(pair => pair.Input.ToWindow().Samples.Start > 0) ? ["data.pairs.time=false"] : [];
        var folder = Directory.CreateTempSubdirectory("seisonnx-");
        try
        {
            var named = new PairSettings { Input = "the rows", Target = "the target column" };
            return new Lesson(named, folder.FullName, options with { Overrides = [.. untimed, .. options.Overrides] }).Teach(
                () =>
                    new PairFiles(
                        Open(input, named.Input, pair => pair.Input.ToRecorded().Values),
                        () => Open(target, named.Target, pair => pair.Target),
                        () => pairs[0].Input.Guide.Length == 0 ? null : Open(guide, "the rows' guide", pair => pair.Input.Guide)
                    ),
                new Work()
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
