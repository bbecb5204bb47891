using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Tiling;

namespace SeisOnnx.ML.Stages;

/// <summary>Puts the network's tiles back together.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Stitch.1")]
internal sealed class StitchStage : Stage<StitchStage.Input, EstimateColumns>
{
    protected override void Map(Input input, EstimateColumns output)
    {
        var settings = input.ReadSettings();
        var pieces = Pieces.Of(input, settings);
        var plan = new TilePlan(pieces.Shapes, settings);
        output.ReplacesAll = pieces.ReplacesAll;
        output.Samples =
            pieces.Shapes.Count == 0
                ? input.Samples
                : pieces.Assemble(i => plan.Unpack(i, input.Generated.GetValues(), input.Base.GetValues(), input.Scale.GetValues())).Values;
    }

    internal sealed class Input : NormalizedPanel
    {
        public VBuffer<float> Generated { get; set; }

        public VBuffer<float> Base { get; set; }

        public VBuffer<float> Scale { get; set; }
    }
}
