using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Stages;
using SeisOnnx.Models;

namespace SeisOnnx.ML.Tiling;

/// <summary>Cuts pieces into runs of the network, and says where each lies in the flat columns that go to it and come from it.</summary>
internal sealed class TilePlan
{
    private const int MostTraces = 1024,
        MostTileSamples = 1 << 19,
        MostBlockSide = 64;

    private readonly InputScheme _scheme;
    private readonly List<Piece> _pieces = [];

    public TilePlan(IEnumerable<(int Lines, int Traces, int Samples)> shapes, StageSettings settings)
    {
        (_scheme, bool solid) = (settings.Scheme, settings.Dimensions == 3);
        int[] multiple = settings.Multiple!,
            halo = settings.Halo!;
        int widest = Math.Max(solid ? MostBlockSide : MostTraces, 4 * halo[0]),
            cut = 0;
        foreach (var (lines, traces, samples) in shapes)
        {
            int longest = Math.Max(4 * halo[1], MostTileSamples / (Math.Min(lines, widest) * Math.Min(traces, widest)));
            List<Tile> tiles = [];
            foreach (
                var window in from along in Extent.Split(lines, widest, halo[0], multiple[0])
                              from across in Extent.Split(traces, widest, halo[0], multiple[0])
                              from down in Extent.Split(samples, longest, halo[1], multiple[1])
                              select new PanelWindow(0, along, across, down)
            )
            {
                int[] shape =
                [
                    .. solid ? [Extent.RoundUp(window.Lines.Count, multiple[0])] : (int[])[],
                    Extent.RoundUp(window.Traces.Count, multiple[0]),
                    Extent.RoundUp(window.Samples.Count, multiple[1]),
                ];
                tiles.Add(new Tile(window, shape, cut));
                cut = checked(cut + tiles[^1].Size);
            }
            _pieces.Add(new Piece(lines, traces, samples, Samples, [.. tiles]));
            Samples += lines * traces * samples;
        }
        TileValues = checked(TileLoop.Lead + cut * _scheme.Channels);
    }

    /// <summary>The samples of all pieces.</summary>
    public int Samples { get; }

    /// <summary>The length of the network's packed input.</summary>
    public int TileValues { get; }

    /// <summary>The table that <see cref="TileLoop"/> takes: the count of tiles, then each one's start, end and shape.</summary>
    public long[] Table()
    {
        Tile[] tiles = [.. _pieces.SelectMany(piece => piece.Tiles)];
        return
        [
            tiles.Length,
            .. tiles.SelectMany(tile =>
                (long[])[StartOf(tile), StartOf(tile) + tile.Size * _scheme.Channels, 1, _scheme.Channels, .. tile.Shape]
            ),
        ];
    }

    public void Pack(int index, ModelInput prepared, float[] tiles, float[] bases, float[] scale)
    {
        var piece = _pieces[index];
        prepared.Scale.Values.CopyTo(scale, piece.Start);
        foreach (var (output, first) in prepared.Bases.Index())
        {
            first.Values.CopyTo(bases, output * Samples + piece.Start);
        }
        foreach (var tile in piece.Tiles)
        {
            prepared.CopyTo(tiles.AsSpan(StartOf(tile)), tile.Shape, tile.Window);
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
                var values = generated.Slice(TileLoop.Lead + tile.Start * _scheme.Outputs + output * tile.Size, tile.Size);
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

    private int StartOf(Tile tile) => TileLoop.Lead + tile.Start * _scheme.Channels;

    /// <summary>One run of the network: a window of a piece, padded to the size multiple. It starts after this many samples of other tiles.</summary>
    private sealed record Tile(PanelWindow Window, int[] Shape, int Start)
    {
        public int Size { get; } = Shape.Aggregate((a, b) => a * b);
    }

    private sealed record Piece(int Lines, int Traces, int Samples, int Start, Tile[] Tiles);
}
