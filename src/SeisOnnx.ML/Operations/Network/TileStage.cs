using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Tiling;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>Prepares the network's inputs and packs them, tile after tile, as <see cref="TileLoop"/> takes them.</summary>
internal abstract class TileStage<TPacked> : Stage<NormalizedPanel, TileStage<TPacked>.Output>
{
    /// <summary>What pads a tile.</summary>
    protected abstract TPacked Zero { get; }

    protected abstract ChannelWriter<TPacked> WriterFor(TileSettings settings);

    protected override void Map(NormalizedPanel input, Output output)
    {
        var (settings, work) = (input.Read<TileSettings>(), StageWork.Current);
        var pieces = Pieces.Of(input, input.GainPower, settings);
        var plan = new TilePlan(pieces, settings);
        (int count, int results) = (pieces.Shapes.Count, plan.Samples * settings.Scheme.Outputs);
        var (tiles, bases, scale) = output.Buffers(plan.TileValues, results, plan.Samples);
        tiles.AsSpan(0, plan.TileValues).Fill(Zero);
        if (count > 0)
        {
            var (prepare, write, inner) = (
                pieces.Prepare(work),
                WriterFor(settings),
                count >= work.Threads ? work with { Threads = 1 } : work
            );
            work.For(count, i => plan.Pack(i, prepare(i, inner), write, tiles, bases, scale));
        }
        (output.Tiles, output.TileTable, output.Base, output.Scale) = (
            new(plan.TileValues, tiles),
            plan.Table(),
            new(results, bases),
            new(plan.Samples, scale)
        );
        GpuQueue.Enter();
    }

    internal sealed class Output
    {
        private TPacked[] _tiles = [];
        private float[] _bases = [];
        private float[] _scale = [];

        public VBuffer<TPacked> Tiles { get; set; }

        public long[] TileTable { get; set; } = [];

        public VBuffer<float> Base { get; set; }

        public VBuffer<float> Scale { get; set; }

        /// <summary>Arrays of at least these lengths, reused from row to row: they are the chain's largest.</summary>
        public (TPacked[] Tiles, float[] Bases, float[] Scale) Buffers(int tiles, int bases, int scale) =>
            (Grown(ref _tiles, tiles), Grown(ref _bases, bases), Grown(ref _scale, scale));

        private static TValue[] Grown<TValue>(ref TValue[] buffer, int length) =>
            buffer = buffer.Length < length ? new TValue[length + length / 16] : buffer;
    }
}

[CustomMappingFactoryAttribute("SeisOnnx.Tile.2")]
internal class TileStage : TileStage<float>
{
    protected override float Zero => 0;

    protected override ChannelWriter<float> WriterFor(TileSettings settings) => ModelInput.Unchanged;
}

/// <summary>For a network that computes in 8-bit integers.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.ByteTile.1")]
internal sealed class ByteTileStage : TileStage<byte>
{
    protected override byte Zero => ByteRounding.Zero;

    protected override ChannelWriter<byte> WriterFor(TileSettings settings) =>
        (channel, values, result) => ByteRounding.Round(values, settings.InputSteps![channel], result);
}
