using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Tiling;

/// <summary>One run of the network: a window of a piece, and the shape to which zeros pad it.</summary>
internal sealed record Tile(PanelWindow Window, int[] Shape)
{
    public int Size { get; } = Shape.Aggregate((a, b) => a * b);

    /// <summary>The blank traces that lie before the window.</summary>
    public int Indent { get; init; }
}

/// <summary>How many traces at each end of a piece are only context, so that the network's results for them are not used.</summary>
internal readonly record struct UnusedEnds(int Before, int After);

/// <summary>Cuts a piece into tiles. They overlap by the network's reach, so where they are cut does not show in the result.</summary>
internal static class TileCuts
{
    private const int MostTraces = 1024,
        MostTileSamples = 1 << 19,
        MostBlockSide = 64,
        StandardStep = 32,
        WidestStandard = 320;

    // A standard width is not worth computing more than this many times the traces.
    private const double MostOverlap = 1.5;

    // ONNX Runtime keeps eight cuDNN plans for each convolution, and each width comes in two sizes of batch.
    private static readonly int[] PaddedWidths = [64, 96, 160, 256];

    /// <param name="lines">The piece's lines.</param>
    /// <param name="traces">The traces of each.</param>
    /// <param name="samples">The samples of each.</param>
    /// <param name="settings">The network's.</param>
    /// <param name="unused">Where the piece may be padded.</param>
    /// <param name="mostSamples">Makes tiles shorter than usual, if that does not change the result.</param>
    public static IEnumerable<Tile> Of(
        int lines,
        int traces,
        int samples,
        TileSettings settings,
        UnusedEnds unused = default,
        int mostSamples = int.MaxValue
    )
    {
        bool solid = settings.Dimensions == 3;
        int[] given = settings.FixedSizes ?? new int[3];
        var along = new Axis(lines, solid ? settings.Multiple[0] : 1, settings.Halo[0], solid ? given[0] : 0);
        var across = new Axis(traces, settings.Multiple[0], settings.Halo[0], given[^2]);
        var down = new Axis(samples, settings.Multiple[1], settings.Halo[1], given[^1]);
        int indent = 0,
            tileSamples = MostTileSamples;
        if (settings.StandardWidths)
        {
            // Zeros beyond an end change only the results within the network's reach of it.
            bool mayPad = Math.Max(unused.Before, unused.After) >= across.Halo;
            across = across with { Fixed = (mayPad ? PaddedWidth(across) : null) ?? StandardWidth(across) };
            indent = unused.After < across.Halo ? Math.Max(0, across.Fixed - Extent.RoundUp(traces, across.Multiple)) : 0;
            tileSamples = Math.Min(tileSamples, mostSamples);
        }

        int widest = Math.Max(solid ? MostBlockSide : MostTraces, 4 * across.Halo);
        int longest = Math.Max(4 * down.Halo, tileSamples / (Math.Min(lines, widest) * Math.Min(traces, widest)));
        return from a in along.Split(widest)
            from b in across.Split(widest)
            from c in down.Split(longest)
            let sizes = (int[])[along.Padded(a), across.Padded(b), down.Padded(c)]
            select new Tile(new PanelWindow(0, a, b, c), solid ? sizes : sizes[1..]) { Indent = indent };
    }

    private static int? PaddedWidth(Axis axis) =>
        PaddedWidths
            .Select(width => Extent.RoundUp(width, axis.Multiple))
            .Where(width => width >= axis.Size || axis.Overlaps(width))
            .OrderBy(axis.Work)
            .Cast<int?>()
            .FirstOrDefault();

    // Tiles lie wholly inside the piece, as more zeros at its edge would change the result there. Zero means that no width suits.
    private static int StandardWidth(Axis axis)
    {
        int whole = Extent.RoundUp(axis.Size, axis.Multiple);
        int step = Extent.RoundUp(StandardStep, axis.Multiple);
        return Enumerable
            .Range(1, Math.Min(whole, WidestStandard) / step)
            .Select(steps => steps * step)
            .Where(width => width == whole || axis.Overlaps(width))
            .Where(width => axis.Work(width) <= MostOverlap * whole)
            .OrderBy(axis.Work)
            .FirstOrDefault();
    }

    /// <summary>An axis of a piece. If <paramref name="Fixed"/> is not zero, every tile has that length on it.</summary>
    private sealed record Axis(int Size, int Multiple, int Halo, int Fixed)
    {
        public int Padded(Extent extent) => Fixed > 0 ? Fixed : Extent.RoundUp(extent.Count, Multiple);

        /// <summary>Whether tiles of a length can overlap by the network's whole reach.</summary>
        public bool Overlaps(int length) => length >= 4 * Extent.RoundUp(Halo, Multiple);

        /// <summary>How much is computed, with tiles of a length.</summary>
        public double Work(int length) => (double)length * (this with { Fixed = length }).Split(0).Length;

        public Extent[] Split(int longest) =>
            Fixed == 0 ? Extent.Split(Size, longest, Halo, Multiple)
            : Size <= Fixed ? [Extent.Whole(Size)]
            : Overlapping();

        // The last tile is moved back to end with the axis. A small tile gives at most half of itself to its halos.
        private Extent[] Overlapping()
        {
            int halo = Math.Min(Extent.RoundUp(Halo, Multiple), Fixed / 4);
            int step = Math.Max(Multiple, (Fixed - 2 * halo) / Multiple * Multiple);
            int last = Extent.RoundUp(Size - Fixed, Multiple);
            int count = (last + step - 1) / step + 1;
            int Start(int tile) => Math.Min(tile * step, last);
            int Seam(int tile) =>
                tile == 0 ? 0
                : tile == count ? Size
                : Math.Min(Size, (Start(tile - 1) + Fixed + Start(tile)) / 2);
            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(tile => new Extent(Start(tile), Math.Min(Fixed, Size - Start(tile)), Seam(tile), Seam(tile + 1) - Seam(tile))),
            ];
        }
    }
}
