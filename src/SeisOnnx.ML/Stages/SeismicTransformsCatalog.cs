using System.Collections.Concurrent;
using Microsoft.ML;
using Microsoft.ML.Transforms.Onnx;
using SeisOnnx.Files;
using SeisOnnx.Masks;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Stages;
using SeisOnnx.Models;

namespace SeisOnnx.ML;

/// <summary>The stages of a chain over rows of <see cref="SeismicPanel"/>. None needs training, and all survive <c>Model.Save</c> and <c>Model.Load</c>.</summary>
public static class SeismicTransformsCatalog
{
    // ML.NET reads a model's file again when a chain is saved, so each wrapped model stays on disk until the process ends.
    private static readonly ConcurrentDictionary<string, Lazy<ScratchFile>> Wrapped = new();

    static SeismicTransformsCatalog() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
            Wrapped.Values.Where(file => file.IsValueCreated).ToList().ForEach(file => file.Value.Dispose());

    /// <summary>The whole default chain, the same that <c>seisonnx interpolate</c> runs.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="options">The model and where it runs.</param>
    public static IEstimator<ITransformer> InterpolateTraces(this TransformsCatalog catalog, GeneratorOptions? options = null) =>
        Pipeline
            .Load(Pipeline.Default, options?.Model is { } model ? [$"stages.generator.model={model}"] : [])
            .CreateEstimator(catalog, options);

    /// <summary>Removes traces, and keeps the input as the column <c>Truth</c> for <see cref="MeasureRecovery"/>.</summary>
    public static IEstimator<ITransformer> MaskTraces(this TransformsCatalog catalog, TraceMask mask) =>
        new MaskStage().Estimator(catalog, new StageSettings { Mask = mask.ToString(), Seed = mask.Seed });

    /// <summary>Fills stray NaN samples and scales each panel by a power of two. Every method needs this before it, and <see cref="RestoreAmplitudes"/> after.</summary>
    public static IEstimator<ITransformer> NormalizeAmplitudes(this TransformsCatalog catalog) => new NormalizeStage().Estimator(catalog);

    /// <summary>Estimates the missing traces with a network, in ONNX Runtime. Panels may have any size.</summary>
    /// <exception cref="InputException">The model is unreadable or is for another task, or the device is not available.</exception>
    public static IEstimator<ITransformer> ApplyGenerator(this TransformsCatalog catalog, GeneratorOptions? options = null)
    {
        options ??= new GeneratorOptions();
        return Generator(catalog, ModelFile.Load(options.Model ?? ModelInfo.Interpolation), Device.Choose(options.Device), options.Threads);
    }

    /// <summary>Estimates the missing traces by linear interpolation between their neighbours.</summary>
    public static IEstimator<ITransformer> InterpolateLinear(this TransformsCatalog catalog) => Classical(catalog, ClassicalStage.Linear);

    /// <summary>Estimates the missing traces with a natural cubic spline.</summary>
    public static IEstimator<ITransformer> InterpolateCubic(this TransformsCatalog catalog) => Classical(catalog, ClassicalStage.Cubic);

    /// <summary>Estimates the missing traces by adaptive f-x Wiener interpolation.</summary>
    public static IEstimator<ITransformer> InterpolateWiener(this TransformsCatalog catalog, int passes = 3) =>
        Classical(catalog, ClassicalStage.Wiener, passes);

    /// <summary>Estimates the missing traces by projection onto convex sets in the f-k domain.</summary>
    public static IEstimator<ITransformer> InterpolatePocs(this TransformsCatalog catalog, int iterations = 40) =>
        Classical(catalog, ClassicalStage.Pocs, iterations);

    /// <summary>Improves an estimate with a Wiener pass that takes its spectra from it. In a cube, the pass uses both directions at once.</summary>
    public static IEstimator<ITransformer> RefineEstimate(this TransformsCatalog catalog) => Classical(catalog, ClassicalStage.Refine);

    /// <summary>Undoes <see cref="NormalizeAmplitudes"/>, puts the recorded traces back bit for bit, and carries mutes over to the restored ones.</summary>
    public static IEstimator<ITransformer> RestoreAmplitudes(this TransformsCatalog catalog) => new RestoreStage().Estimator(catalog);

    /// <summary>Scores each panel against what <see cref="MaskTraces"/> kept, as the columns <c>SnrDb</c>, <c>Rmse</c>, <c>RemovedSnrDb</c> and <c>RemovedRmse</c>.</summary>
    public static IEstimator<ITransformer> MeasureRecovery(this TransformsCatalog catalog) => new MeasureStage().Estimator(catalog);

    internal static IEstimator<ITransformer> Generator(TransformsCatalog catalog, ModelFile model, Device device, int? threads)
    {
        var info = model.For(ModelInfo.Interpolation).Info;
        var settings = new StageSettings
        {
            Inputs = info.Inputs.Name,
            Multiple = [info.TraceMultiple, info.SampleMultiple],
            Halo = [info.TraceHalo, info.SampleHalo],
        };
        var options = new OnnxOptions
        {
            ModelFile = Wrapped.GetOrAdd(model.Sha256, _ => new(() => ScratchFile.Holding(TileLoop.Wrap(model.Proto)))).Value.Path,
            InputColumns = [TileLoop.Tiles, TileLoop.TileTable],
            OutputColumns = [TileLoop.Generated],
            ShapeDictionary = new Dictionary<string, int[]>
            {
                [TileLoop.Tiles] = [1, 0],
                [TileLoop.TileTable] = [1, 0],
                [TileLoop.Generated] = [1, 0],
            },
            GpuDeviceId = device.Gpu,
            IntraOpNumThreads = threads,
        };
        try
        {
            return new TileStage()
                .Estimator(catalog, settings)
                .Append(catalog.ApplyOnnxModel(options))
                .Append(new StitchStage().Estimator(catalog));
        }
        catch (InvalidOperationException error) when (error.InnerException is Microsoft.ML.OnnxRuntime.OnnxRuntimeException cause)
        {
            throw new InputException($"ONNX Runtime cannot load {model.Name}: {cause.Message.Trim()} Export the model again.", error);
        }
    }

    private static IEstimator<ITransformer> Classical(TransformsCatalog catalog, string method, int iterations = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(iterations, 1);
        return new ClassicalStage().Estimator(catalog, new StageSettings { Method = method, Iterations = iterations });
    }
}

/// <summary>Which network runs, and where.</summary>
/// <param name="Model">A shipped model's name or an ONNX file. The default is "interpolate".</param>
public sealed record GeneratorOptions(string? Model = null)
{
    /// <summary>"auto", "cpu", "cuda" or "cuda:N".</summary>
    public string Device { get; init; } = "auto";

    /// <summary>The threads of one run of the network. By default, ONNX Runtime uses every core.</summary>
    public int? Threads { get; init; }

    /// <summary>Lets a model's name stand for its options.</summary>
    public static implicit operator GeneratorOptions(string model) => new(model);
}
