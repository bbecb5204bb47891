using System.Numerics.Tensors;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>Says where each tile of each piece lies in the flat columns that go to the network and come from it.</summary>
internal sealed class TilePlan
{
    // With 64 channels, one layer of a full batch takes 64 MiB of a GPU's memory. A tile of a quarter of that keeps a GPU busy alone.
    private const int MostBatchSamples = 1 << 18,
        LargeTileSamples = 1 << 16,
        MostBatchTiles = 16;

    private readonly InputScheme _scheme;
    private readonly List<Piece> _pieces = [];
    private readonly List<Batch> _batches = [];

    // For each tile, the samples of the tiles that are packed before it.
    private readonly Dictionary<Tile, int> _starts = new(ReferenceEqualityComparer.Instance);

    public TilePlan(Pieces pieces, TileSettings settings)
    {
        _scheme = settings.Scheme;
        int mostSamples = GpuQueue.MostSamples;
        foreach (var (i, (lines, traces, samples)) in pieces.Shapes.Index())
        {
            Tile[] tiles = [.. TileCuts.Of(lines, traces, samples, settings, pieces.UnusedEndsOf(i), mostSamples)];
            _pieces.Add(new Piece(lines, traces, samples, Samples, tiles));
            Samples += lines * traces * samples;
        }
        int packed = 0;
        foreach (var (tiles, count) in Grouped(_pieces.SelectMany(piece => piece.Tiles), settings, mostSamples))
        {
            foreach (var (place, tile) in tiles.Index())
            {
                _starts[tile] = packed + place * tile.Size;
            }
            _batches.Add(new Batch(tiles[0], count));
            packed = checked(packed + _batches[^1].Count * tiles[0].Size);
        }
        TileValues = checked(TileLoop.Lead + packed * _scheme.Channels);
    }

    /// <summary>The samples of all pieces.</summary>
    public int Samples { get; }

    /// <summary>The length of the network's packed input.</summary>
    public int TileValues { get; }

    /// <summary>The table that <see cref="TileLoop"/> takes: the count of batches, then each one's start, end and shape.</summary>
    public long[] Table()
    {
        List<long> table = [_batches.Count];
        foreach (var (first, count) in _batches)
        {
            long start = StartOf(first);
            table.AddRange([start, start + (long)count * first.Size * _scheme.Channels, count, _scheme.Channels, .. first.Shape]);
        }
        return [.. table];
    }

    public void Pack<T>(int index, ModelInput prepared, ChannelWriter<T> write, T[] tiles, float[] bases, float[] scale)
    {
        var piece = _pieces[index];
        prepared.Scale.Values.CopyTo(scale, piece.Start);
        foreach (var (output, first) in prepared.Bases.Index())
        {
            first.Values.CopyTo(bases, output * Samples + piece.Start);
        }
        foreach (var tile in piece.Tiles)
        {
            prepared.CopyTo(tiles.AsSpan(StartOf(tile) + tile.Indent * tile.Shape[^1]), tile.Shape, tile.Window, write);
        }
    }

    /// <summary>Joins the cores of a piece's tiles.</summary>
    public PieceResult Unpack(int index, ReadOnlySpan<float> generated, ReadOnlySpan<float> bases, ReadOnlySpan<float> scale)
    {
        var piece = _pieces[index];
        Panel[] outputs = [.. Enumerable.Range(0, _scheme.Outputs).Select(_ => new Panel(piece.Lines, piece.Traces, piece.Samples))];
        scale = scale.Slice(piece.Start, outputs[0].Values.Length);
        foreach (var (output, result) in outputs.Index())
        {
            var first = bases.Slice(output * Samples + piece.Start, scale.Length);
            foreach (var tile in piece.Tiles)
            {
                var (_, lines, traces, down) = tile.Window;
                var values = generated.Slice(TileLoop.Lead + _starts[tile] * _scheme.Outputs + output * tile.Size, tile.Size);
                foreach (int i in Enumerable.Range(0, lines.Count * traces.Count).Where(tile.Window.CoreHolds))
                {
                    (int line, int trace) = Math.DivRem(i, traces.Count);
                    int top = ((lines.Start + line) * piece.Traces + traces.Start + trace) * piece.Samples;
                    var core = (top + down.CoreStart)..(top + down.CoreEnd);
                    TensorPrimitives.MultiplyAdd(
                        values[((line * tile.Shape[^2] + tile.Indent + trace) * tile.Shape[^1])..][down.Core],
                        scale[core],
                        first[core],
                        result.Values.AsSpan(core)
                    );
                }
            }
        }
        float doubt = TensorPrimitives.SumOfSquares(scale);
        return new(outputs, doubt / (TensorPrimitives.SumOfSquares(bases.Slice(piece.Start, scale.Length)) + doubt + 1e-20f));
    }

    // Blank tiles fill a batch up to its count.
    private static IEnumerable<(Tile[] Tiles, int Count)> Grouped(IEnumerable<Tile> tiles, TileSettings settings, int mostSamples)
    {
        if (!settings.Batched && settings.FixedBatch == 0)
        {
            return Singly(tiles);
        }
        int FullBatch(Tile tile) =>
            settings.FixedBatch > 0 ? settings.FixedBatch
            : tile.Size >= LargeTileSamples ? 1
            : Math.Clamp(Math.Min(MostBatchSamples, mostSamples) / tile.Size, 1, MostBatchTiles);
        // The count is a part of the shape that a GPU plans for, so tiles go in full batches or one by one.
        return from alike in tiles.GroupBy(tile => (tile.Size, tile.Shape[^2], tile.Shape[^1]))
            let full = FullBatch(alike.First())
            from chunk in alike.Chunk(full)
            from batch in settings.FixedBatch > 0 || 2 * chunk.Length > full ? [(chunk, full)] : Singly(chunk)
            select batch;
    }

    private static IEnumerable<(Tile[] Tiles, int Count)> Singly(IEnumerable<Tile> tiles) => tiles.Chunk(1).Select(one => (one, 1));

    private int StartOf(Tile tile) => TileLoop.Lead + _starts[tile] * _scheme.Channels;

    private sealed record Batch(Tile First, int Count);

    private sealed record Piece(int Lines, int Traces, int Samples, int Start, Tile[] Tiles);
}
