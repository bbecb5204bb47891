using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Tiling;

namespace SeisOnnx.ML.Operations;

/// <summary>Puts the network's tiles back together.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Stitch.2")]
internal class StitchStage : Stage<StitchStage.Input, EstimateColumns>
{
    protected override void Map(Input input, EstimateColumns output)
    {
        GpuQueue.Leave();
        var settings = input.Read<TileSettings>();
        var pieces = Pieces.Of(input, input.GainPower, settings);
        var plan = new TilePlan(pieces, settings);
        output.ReplacesAll = pieces.ReplacesAll;
        PieceResult Result(int piece) => plan.Unpack(piece, input.Generated.GetValues(), input.Base.GetValues(), input.Scale.GetValues());
        output.Samples =
            pieces.Shapes.Count == 0 ? pieces.Unaided?.Values ?? input.Samples : pieces.Assemble(Result, StageWork.Current).Values;
    }

    internal sealed class Input : NormalizedPanel
    {
        public VBuffer<float> Generated { get; set; }

        public VBuffer<float> Base { get; set; }

        public VBuffer<float> Scale { get; set; }
    }
}
