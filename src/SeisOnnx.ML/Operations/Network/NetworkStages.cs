using System.Collections.Concurrent;
using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Transforms.Onnx;
using SeisOnnx.Files;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Tiling;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>The three stages that run a network: cut tiles, ML.NET's own ONNX transform, and stitch.</summary>
internal static class NetworkStages
{
    // Only this column's presence and place mean anything.
    private const string BothDirections = "SawBothDirections";

    // ML.NET reads a model's file again when a chain is saved, so each wrapped model stays on disk until the process ends.
    private static readonly ConcurrentDictionary<(string Model, bool Int8), Lazy<ScratchFile>> Wrapped = new();

    static NetworkStages() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            Wrapped.Values.Where(file => file.IsValueCreated).ToList().ForEach(file => file.Value.Dispose());

    /// <summary>Whether the latest samples are those of a network whose inputs span both directions of a cube.</summary>
    public static bool SawBothDirections(DataViewSchema columns) =>
        columns.GetColumnOrNull(BothDirections)?.Index > columns.GetColumnOrNull(nameof(SeismicPanel.Samples))?.Index;

    /// <param name="host">Where it runs.</param>
    /// <param name="model">The network.</param>
    /// <param name="band">For frequency slices, the lowest and the highest frequency.</param>
    /// <param name="inHertz">Whether the band is in Hz, and not in cycles a sample.</param>
    /// <param name="leastLeftover">For multiples, the leftover below which a shot does without the network.</param>
    /// <param name="mostLeftover">Unless zero, the leftover above which it does too.</param>
    public static IEstimator<ITransformer> Estimator(
        NetworkHost host,
        ModelFile model,
        double[]? band = null,
        bool inHertz = false,
        double leastLeftover = 0,
        double mostLeftover = 0
    )
    {
        float[]? steps = host.Int8 && !host.Device.IsGpu ? IntegerGraph.InputSteps(model) : null;
        var settings = TileSettings.For(model, host.Device.IsGpu) with
        {
            Band = band,
            LeastLeftover = leastLeftover,
            MostLeftover = mostLeftover,
            InputSteps = steps,
        };
        ScratchFile Wrap() => ScratchFile.Holding(TileLoop.Wrap(steps is null ? model.Proto : IntegerGraph.Of(model)));
        var options = new OnnxOptions
        {
            ModelFile = Wrapped.GetOrAdd((model.Sha256, steps is not null), _ => new(Wrap)).Value.Path,
            InputColumns = [TileLoop.Tiles, TileLoop.TileTable],
            OutputColumns = [TileLoop.Generated],
            ShapeDictionary = new Dictionary<string, int[]>
            {
                [TileLoop.Tiles] = [1, 0],
                [TileLoop.TileTable] = [1, 0],
                [TileLoop.Generated] = [1, 0],
            },
            IntraOpNumThreads = host.Threads,
        };
        try
        {
            var tiles = steps is null
                ? new TileStage().Estimator(host.Catalog, settings, inHertz ? nameof(TileSettings.Band) : null)
                : new ByteTileStage().Estimator(host.Catalog, settings);
            var stages = tiles.Append(host.Catalog.ApplyOnnxModel(options)).Append(new StitchStage().Estimator(host.Catalog));
            return model.Info.Inputs == InputScheme.CubeGuided
                ? stages.Append(host.Catalog.CopyColumns(BothDirections, nameof(SeismicPanel.Shape)))
                : stages;
        }
        catch (InvalidOperationException error) when (error.InnerException is OnnxRuntimeException cause)
        {
            if (host.Device.IsGpu && GpuMemory.RanOut(cause))
            {
                throw GpuMemory.Exhausted(host.Device, cause);
            }
            string remedy = host.Device.IsGpu ? "Pass --device cpu, or export the model again." : "Export the model again.";
            throw new InputException($"ONNX Runtime cannot load {model.Name}: {cause.Message.Trim()} {remedy}", error);
        }
    }
}
