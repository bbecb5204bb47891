using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Tiling;

namespace SeisOnnx.ML.Stages;

/// <summary>Prepares the network's inputs and packs them, tile after tile, as <see cref="TileLoop"/> takes them.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Tile.2")]
internal class TileStage : Stage<NormalizedPanel, TileStage.Output>
{
    protected override void Map(NormalizedPanel input, Output output)
    {
        var (settings, work) = (input.Read<TileSettings>(), StageWork.Current);
        var pieces = Pieces.Of(input, input.GainPower, settings);
        var plan = new TilePlan(pieces.Shapes, settings);
        (int count, int results) = (pieces.Shapes.Count, plan.Samples * settings.Scheme.Outputs);
        float[] tiles = output.Buffer(0, plan.TileValues),
            bases = output.Buffer(1, results),
            scale = output.Buffer(2, plan.Samples);
        if (count > 0)
        {
            var (prepare, inner) = (pieces.Prepare(work), count >= work.Threads ? work with { Threads = 1 } : work);
            work.For(count, i => plan.Pack(i, prepare(i, inner), tiles, bases, scale));
        }
        (output.Tiles, output.TileTable, output.Base, output.Scale) = (
            new(plan.TileValues, tiles),
            plan.Table(),
            new(results, bases),
            new(plan.Samples, scale)
        );
    }

    internal sealed class Output
    {
        private readonly float[][] _buffers =
        [
            [],
            [],
            [],
        ];

        public VBuffer<float> Tiles { get; set; }

        public long[] TileTable { get; set; } = [];

        public VBuffer<float> Base { get; set; }

        public VBuffer<float> Scale { get; set; }

        /// <summary>A zeroed array, reused from row to row: these are the chain's largest.</summary>
        public float[] Buffer(int which, int length)
        {
            _buffers[which] = _buffers[which].Length < length ? new float[length + length / 16] : _buffers[which];
            _buffers[which].AsSpan(0, length).Clear();
            return _buffers[which];
        }
    }
}

/// <summary>For chains that release 0.1.0 saved, whose settings are a subset of today's.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Tile.1")]
internal sealed class FirstTileStage : TileStage;
