using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Uncertainty;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives the traces that were restored within a panel their standard deviations, whatever method restored them.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Uncertainty.1")]
internal sealed class UncertaintyStage : Stage<ConfiguredPanel, UncertaintyStage.Output>
{
    public static IEstimator<ITransformer> For(TransformsCatalog catalog, double factor) =>
        new UncertaintyStage().Estimator(catalog, new Scaling(factor));

    protected override void Map(ConfiguredPanel input, Output output)
    {
        var states = input.ToStates();
        var window = input.ToWindow();
        bool[] restored = Array.ConvertAll(states, state => state == TraceState.Restored);
        bool[] live = Array.ConvertAll(states, state => state.HasData() && state != TraceState.Restored);
        bool[] wanted = [.. restored.Select((own, trace) => own && window.CoreHolds(trace))];
        float[] deviations = ErrorNetwork.Shipped.Deviations(input.ToPanel(), live, restored, wanted, StageWork.Current).Values;
        TensorPrimitives.Multiply(deviations, (float)input.Read<Scaling>().Factor, deviations);
        TensorPrimitives.Min(deviations, float.MaxValue, deviations);
        output.Uncertainty = deviations;
    }

    internal sealed record Scaling(double Factor);

    internal sealed class Output
    {
        public float[] Uncertainty { get; set; } = [];
    }
}
