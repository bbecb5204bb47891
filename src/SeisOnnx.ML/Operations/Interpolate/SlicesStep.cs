using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Estimates a band of the missing traces of 3D shot records, one frequency slice at a time.</summary>
internal sealed record SlicesStep : Step, ICheckedSettings
{
    /// <summary>The band's lowest frequency, in Hz.</summary>
    [Range(0.0, 1e6)]
    public double Low { get; init; } = 3;

    /// <summary>The band's highest frequency, in Hz.</summary>
    [Range(0.0, 1e6)]
    public double High { get; init; } = 8;

    /// <summary>A network for slices. Without one, they are restored by minimum weighted norm interpolation.</summary>
    public string? Model { get; init; }

    internal override Phase Phase => Phase.Slices;

    internal override Effects Effects => Effects.FillsMissing;

    internal override bool NeedsGeometry => High > 0;

    public void Check()
    {
        if (Low > High)
        {
            throw new InputException($"'low' is {Low} Hz, above the {High} of 'high'. Swap them.");
        }
    }

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        Model is null ? this : this with { Network = ModelFile.Load(Model).For(ModelTask.Slices) };

    internal override Step For(Survey survey, Action<string> warn)
    {
        survey.RequireInterval();
        return this;
    }

    internal override void Require(PassInput input, Work work) => Plan(input, work);

    internal override RowPlan Plan(PassInput input, Work work) => RowPlan.Gathers(input.Survey.AsReceiverGrids());

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        double[] band = [Low, High];
        if (Network is not null)
        {
            return NetworkStages.Estimator(chain.Host.Value, Network, band, inHertz: NeedsGeometry);
        }
        var settings = new StageSettings { Method = ClassicalStage.WeightedNorm, Band = band };
        return new ClassicalStage().Estimator(chain.Catalog, settings, NeedsGeometry ? nameof(StageSettings.Band) : null);
    }
}
