using System.Numerics.Tensors;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.Interpolation;
using SeisOnnx.ML.Models;

namespace SeisOnnx.ML.Stages;

/// <summary>Puts the cores of the network's tiles back together, and in a cube combines the two directions.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Stitch.1")]
internal sealed class StitchStage : Stage<StitchStage.Input, SamplesColumn>
{
    protected override void Map(Input input, SamplesColumn output)
    {
        var (panel, plan) = (input.ToPanel(), TilePlan.Of(input));
        if (plan.Count == 0)
        {
            output.Samples = panel.Values;
            return;
        }
        var slices = new CubeSlices(panel, input.ToLive());
        var generated = input.Generated.GetValues()[TileLoop.Lead..];
        foreach (var stretch in plan)
        {
            var line = new Panel(1, stretch.Traces.Length, panel.Samples);
            var first = input.Base.GetValues().Slice(stretch.Start, line.Values.Length);
            var scale = input.Scale.GetValues().Slice(stretch.Start, line.Values.Length);
            foreach (var tile in stretch.Tiles)
            {
                for (int trace = tile.Traces.CoreStart; trace < tile.Traces.CoreEnd; trace++)
                {
                    var core = (trace * panel.Samples + tile.Samples.CoreStart)..(trace * panel.Samples + tile.Samples.CoreEnd);
                    TensorPrimitives.MultiplyAdd(
                        generated[((trace - tile.Traces.Start) * tile.Width)..][tile.Samples.Core],
                        scale[core],
                        first[core],
                        line.Values.AsSpan(core)
                    );
                }
                generated = generated[(tile.Height * tile.Width)..];
            }
            slices.Add(
                stretch.Traces,
                line,
                TensorPrimitives.SumOfSquares(scale)
                    / (TensorPrimitives.SumOfSquares(first) + TensorPrimitives.SumOfSquares(scale) + 1e-20f)
                    + 1e-6f
            );
        }
        output.Samples = slices.Finish().Values;
    }

    internal sealed class Input : NormalizedPanel
    {
        public VBuffer<float> Generated { get; set; }

        public VBuffer<float> Base { get; set; }

        public VBuffer<float> Scale { get; set; }
    }
}
