using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Interpolation;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Classical.1")]
internal sealed class ClassicalStage : Stage<NormalizedPanel, SamplesColumn>
{
    public const string Linear = "linear",
        Cubic = "cubic",
        Wiener = "wiener",
        Pocs = "pocs",
        Refine = "refine",
        RefineLines = "refine-lines",
        WeightedNorm = "weighted-norm";

    public static IEstimator<ITransformer> For(TransformsCatalog catalog, string method, int iterations = 1)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(iterations, 1);
        return new ClassicalStage().Estimator(catalog, new StageSettings { Method = method, Iterations = iterations });
    }

    /// <summary>Refines an estimate, but not a cube that comes straight from a network which has already had that pass among its inputs.</summary>
    public static IEstimator<ITransformer> Refining(TransformsCatalog catalog) =>
        new LearningEstimator(For(catalog, Refine), rows =>
            For(catalog, NetworkStages.SawBothDirections(rows.Schema) ? RefineLines : Refine)
        );

    protected override void Map(NormalizedPanel input, SamplesColumn output)
    {
        var (panel, live, settings, work) = (input.ToPanel(), input.ToLive(), input.Read<StageSettings>(), StageWork.Current);
        output.Samples = (
            !input.NeedsRestoring()
                ? panel
                : settings.Method switch
                {
                    Linear => LinearInterpolation.Fill(panel, live),
                    Cubic => CubicInterpolation.Fill(panel, live),
                    Wiener => WienerInterpolation.Fill(panel, live, settings.Iterations, work),
                    Pocs => PocsInterpolation.Fill(panel, live, settings.Iterations, work),
                    WeightedNorm => WeightedNormInterpolation.Fill(
                        panel,
                        live,
                        FrequencySlices.Between(settings.Band![0], settings.Band[1], panel),
                        work
                    ),
                    RefineLines when panel.IsSolid => panel,
                    Refine or RefineLines => Refinement.Apply(panel, live, work),
                    _ => throw new InputException(
                        $"The saved chain uses the method '{settings.Method}', which this release lacks. Update SeisOnnx."
                    ),
                }
        ).Values;
    }
}
