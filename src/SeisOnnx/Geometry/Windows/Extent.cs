namespace SeisOnnx.Geometry;

/// <summary>A stretch of one axis: the core, which a window answers for, and the halo around it, which it only reads.</summary>
internal readonly record struct Extent(int Start, int Count, int CoreStart, int CoreCount)
{
    public int End => Start + Count;

    public int CoreEnd => CoreStart + CoreCount;

    /// <summary>The core, counted from <see cref="Start"/>.</summary>
    public Range Core => (CoreStart - Start)..(CoreEnd - Start);

    public static Extent Whole(int count) => new(0, count, 0, count);

    /// <summary>A stretch of at most the given length, anywhere on an axis.</summary>
    public static Extent Within(int size, int longest, SeededRandom random)
    {
        int count = Math.Min(size, longest),
            start = random.Below(size - count + 1);
        return new(start, count, start, count);
    }

    public static int RoundUp(long size, int multiple) => (int)((size + multiple - 1) / multiple * multiple);

    /// <summary>Splits an axis into equal cores, each no longer with its halos than <paramref name="longest"/>, and starting on a multiple.</summary>
    public static Extent[] Split(int size, int longest, int halo, int multiple = 1)
    {
        halo = RoundUp(halo, multiple);
        int widest = Math.Max(multiple, (longest - 2 * halo) / multiple * multiple);
        int parts = size <= longest ? 1 : (size - 2 * halo + widest - 1) / widest,
            core = RoundUp(((long)size - 2 * halo + parts - 1) / parts, multiple);
        return
        [
            .. Enumerable
                .Range(0, parts)
                .Select(i =>
                {
                    int first = i == 0 ? 0 : halo + i * core,
                        end = i == parts - 1 ? size : halo + (i + 1) * core,
                        start = Math.Max(0, first - halo);
                    return new Extent(start, Math.Min(size, end + halo) - start, first, end - first);
                })
                .Where(extent => extent.CoreCount > 0),
        ];
    }

    public Extent Moved(int by) => new(Start + by, Count, CoreStart + by, CoreCount);

    public bool CoreHolds(int place) => place >= CoreStart - Start && place < CoreEnd - Start;
}
