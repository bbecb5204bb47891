using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Tiling;

/// <summary>One run of the network: a window of a piece, and the shape to which zeros pad it.</summary>
internal sealed record Tile(PanelWindow Window, int[] Shape)
{
    public int Size { get; } = Shape.Aggregate((a, b) => a * b);
}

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

    public static IEnumerable<Tile> Of(int lines, int traces, int samples, TileSettings settings)
    {
        bool solid = settings.Dimensions == 3;
        int[] given = settings.FixedSizes ?? new int[3];
        var along = new Axis(lines, solid ? settings.Multiple[0] : 1, settings.Halo[0], solid ? given[0] : 0);
        var across = new Axis(traces, settings.Multiple[0], settings.Halo[0], given[^2]);
        var down = new Axis(samples, settings.Multiple[1], settings.Halo[1], given[^1]);
        if (settings.StandardWidths)
        {
            across = across with { Fixed = StandardWidth(across) };
        }

        int widest = Math.Max(solid ? MostBlockSide : MostTraces, 4 * across.Halo);
        int longest = Math.Max(4 * down.Halo, MostTileSamples / (Math.Min(lines, widest) * Math.Min(traces, widest)));
        return from a in along.Split(widest)
            from b in across.Split(widest)
            from c in down.Split(longest)
            let sizes = (int[])[along.Padded(a), across.Padded(b), down.Padded(c)]
            select new Tile(new PanelWindow(0, a, b, c), solid ? sizes : sizes[1..]);
    }

    // Tiles lie wholly inside the piece, as more zeros at its edge would change the result there. Zero means that no width suits.
    private static int StandardWidth(Axis axis)
    {
        int whole = Extent.RoundUp(axis.Size, axis.Multiple);
        int step = Extent.RoundUp(StandardStep, axis.Multiple);
        double Work(int width) => (double)width * (axis with { Fixed = width }).Split(0).Length;
        return Enumerable
            .Range(1, Math.Min(whole, WidestStandard) / step)
            .Select(steps => steps * step)
            .Where(width => width == whole || width >= 4 * Extent.RoundUp(axis.Halo, axis.Multiple))
            .Where(width => Work(width) <= MostOverlap * whole)
            .OrderBy(Work)
            .FirstOrDefault();
    }

    /// <summary>An axis of a piece. If <paramref name="Fixed"/> is not zero, every tile has that length on it.</summary>
    private sealed record Axis(int Size, int Multiple, int Halo, int Fixed)
    {
        public int Padded(Extent extent) => Fixed > 0 ? Fixed : Extent.RoundUp(extent.Count, Multiple);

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
