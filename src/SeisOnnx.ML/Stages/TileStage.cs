using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Models;
using SeisOnnx.Models;

namespace SeisOnnx.ML.Stages;

/// <summary>Prepares the network's inputs and packs them, tile after tile, as <see cref="TileLoop"/> takes them.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Tile.1")]
internal sealed class TileStage : Stage<NormalizedPanel, TileStage.Output>
{
    protected override void Map(NormalizedPanel input, Output output)
    {
        var (panel, live, plan, work) = (input.ToPanel(), input.ToLive(), TilePlan.Of(input), StageWork.Current);
        var scheme = InputScheme.All[input.ReadSettings().Inputs!];
        var (table, starts, size) = TileLoop.Table(
            [.. plan.SelectMany(stretch => stretch.Tiles).Select(tile => (tile.Height, tile.Width))],
            scheme.Channels
        );
        int samples = plan.Sum(stretch => stretch.Traces.Length * panel.Samples);
        float[] tiles = output.Buffer(0, size),
            first = output.Buffer(1, samples),
            scale = output.Buffer(2, samples);
        int[] firstTile = [.. plan.Select((_, i) => plan.Take(i).Sum(earlier => earlier.Tiles.Length))];

        var inner = plan.Count >= work.Threads ? work with { Threads = 1 } : work;
        work.For(plan.Count, i =>
        {
            var prepared = scheme.Prepare(panel.Take(plan[i].Traces), Array.ConvertAll(plan[i].Traces, trace => live[trace]), inner);
            prepared.Base.Values.CopyTo(first, plan[i].Start);
            prepared.Scale.Values.CopyTo(scale, plan[i].Start);
            foreach (var (n, tile) in plan[i].Tiles.Index())
            {
                prepared.CopyTo(
                    tiles.AsSpan(starts[firstTile[i] + n]),
                    tile.Height,
                    tile.Width,
                    tile.Traces.Start..tile.Traces.End,
                    tile.Samples.Start..tile.Samples.End
                );
            }
        });
        (output.Tiles, output.TileTable, output.Base, output.Scale) = (new(size, tiles), table, new(samples, first), new(samples, scale));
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
