using System.Numerics.Tensors;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Tiling;

/// <summary>Says where each tile of each piece lies in the flat columns that go to the network and come from it.</summary>
internal sealed class TilePlan
{
    // With 64 channels, one layer of such a batch takes 256 MiB of a GPU's memory.
    private const int MostBatchSamples = 1 << 20;

    private readonly InputScheme _scheme;
    private readonly List<Piece> _pieces = [];
    private readonly List<Batch> _batches = [];

    // For each tile, the samples of the tiles that are packed before it.
    private readonly Dictionary<Tile, int> _starts = new(ReferenceEqualityComparer.Instance);

    public TilePlan(IEnumerable<(int Lines, int Traces, int Samples)> shapes, TileSettings settings)
    {
        _scheme = settings.Scheme;
        foreach (var (lines, traces, samples) in shapes)
        {
            _pieces.Add(new Piece(lines, traces, samples, Samples, [.. TileCuts.Of(lines, traces, samples, settings)]));
            Samples += lines * traces * samples;
        }
        int packed = 0;
        foreach (var tiles in Grouped(_pieces.SelectMany(piece => piece.Tiles), settings))
        {
            foreach (var (place, tile) in tiles.Index())
            {
                _starts[tile] = packed + place * tile.Size;
            }
            // Blank tiles fill a batch of fixed size.
            _batches.Add(new Batch(tiles[0], Math.Max(tiles.Length, settings.FixedBatch)));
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
            prepared.CopyTo(tiles.AsSpan(StartOf(tile)), tile.Shape, tile.Window, write);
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
                        values[((line * tile.Shape[^2] + trace) * tile.Shape[^1])..][down.Core],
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

    private static IEnumerable<Tile[]> Grouped(IEnumerable<Tile> tiles, TileSettings settings)
    {
        if (!settings.Batched && settings.FixedBatch == 0)
        {
            return tiles.Chunk(1);
        }
        int BatchOf(Tile tile) => settings.FixedBatch > 0 ? settings.FixedBatch : Math.Max(1, MostBatchSamples / tile.Size);
        return tiles.GroupBy(tile => (tile.Size, tile.Shape[^2], tile.Shape[^1])).SelectMany(alike => alike.Chunk(BatchOf(alike.First())));
    }

    private int StartOf(Tile tile) => TileLoop.Lead + _starts[tile] * _scheme.Channels;

    private sealed record Batch(Tile First, int Count);

    private sealed record Piece(int Lines, int Traces, int Samples, int Start, Tile[] Tiles);
}
