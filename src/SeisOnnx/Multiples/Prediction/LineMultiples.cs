using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Estimates a line's multiples on its own traces. A line too long for memory is worked in overlapping apertures.</summary>
internal sealed class LineMultiples
{
    /// <summary>The samples of the largest grid, with which a run stays under 2 GiB, or 4 with EPSI.</summary>
    public const long MostSamples = 401L * 401 * 1024;

    // Stations kept beyond a trace's source and receiver: the multiples' bounce points lie mostly between them.
    private const int Margin = 16;

    private readonly IMultipleMethod _method;
    private readonly List<Aperture> _apertures = [];

    // For each shot, the aperture that answers for each trace, or -1.
    private readonly int[][] _owners;

    public LineMultiples(MarineLine line, IMultipleMethod method, long mostSamples = MostSamples)
    {
        Line = line;
        _method = method;
        Arrivals = new FirstArrivals(line);
        Warnings.AddRange(line.Warnings);
        double dx = line.Spacing;
        double low = line.Shots.Min(shot => shot.Position + Math.Min(0, shot.Offsets[0]));
        double high = line.Shots.Max(shot => shot.Position + Math.Max(0, shot.Offsets[^1]));
        // A streamer leaves its shots at the very edge, so the grid goes on a little. A fixed spread ends where it was laid.
        int beyondEnds = line.IsTowed && line.ExtendsBeyondEnds ? Margin : 0;
        double first = line.Shots[0].Position - dx * (Math.Round((line.Shots[0].Position - low) / dx) + beyondEnds);
        Stations = (int)Math.Min(int.MaxValue, Math.Round((high - first) / dx) + 1 + beyondEnds);
        int size = Math.Min(Stations, Math.Clamp((int)Math.Sqrt((double)mostSamples / line.SamplesFromZero), 4, line.MostStations));
        int longest = (int)Math.Min(size, line.Shots.Max(shot => shot.Offsets.Max(Math.Abs)) / dx);
        int step = Math.Max(1 + size / 8, size - longest - 2 * Margin);
        int count = 1 + (Stations - size + step - 1) / step;
        int StartOf(int aperture) => count == 1 ? 0 : (int)((long)aperture * (Stations - size) / (count - 1));
        Dictionary<int, Aperture> used = [];
        // The aperture whose middle is nearest to a trace's midpoint, or -1 if that does not hold both its ends.
        int OwnerOf(LineShot shot, double offset)
        {
            double start = (shot.Position + offset / 2 - first) / dx - (size - 1) / 2.0;
            int owner = count == 1 ? 0 : (int)Math.Clamp(Math.Round(start * (count - 1) / (Stations - size)), 0, count - 1);
            var aperture = used.GetValueOrDefault(owner) ?? (used[owner] = new Aperture(line, Arrivals, first + StartOf(owner) * dx, size));
            return aperture.Holds(shot.Position) && aperture.Holds(shot.Position + offset) ? owner : -1;
        }
        int[][] nearest = [.. line.Shots.Select(shot => Array.ConvertAll(shot.Offsets, offset => OwnerOf(shot, offset)))];
        int[] order = [.. nearest.SelectMany(owners => owners).Where(owner => owner >= 0).Distinct().Order()];
        _apertures.AddRange(order.Select(owner => used[owner]));
        _owners = [.. nearest.Select(owners => Array.ConvertAll(owners, owner => owner < 0 ? -1 : Array.BinarySearch(order, owner)))];
        int beyond = _owners.Sum(owners => owners.Count(owner => owner < 0));
        if (beyond > 0)
        {
            Warnings.Add(
                $"{beyond:N0} far traces keep their multiples: their offsets do not fit the {size * dx:N0} m of line that is held at once. Shorten the records or resample them to a longer interval."
            );
        }
    }

    public MarineLine Line { get; }

    public FirstArrivals Arrivals { get; }

    /// <summary>Along the whole line.</summary>
    public int Stations { get; }

    public int Apertures => _apertures.Count;

    public List<string> Warnings { get; } = [];

    /// <summary>The wavelet of the aperture worked last, in the data's units, if the method estimates one.</summary>
    public ShortFilter? Wavelet { get; private set; }

    /// <summary>The largest misfit so far, if the method has one.</summary>
    public double? Misfit { get; private set; }

    /// <summary>After each aperture, the multiples of the shots that are then complete, by the shot's number. Only the apertures of the wanted shots are worked.</summary>
    public IEnumerable<IReadOnlyDictionary<int, Panel>> Estimate(Work work, IEnumerable<int>? wanted = null)
    {
        int[] shots = [.. wanted ?? Enumerable.Range(0, _owners.Length)];
        Dictionary<int, Panel> open = [];
        Panel Of(int shot) => open.GetValueOrDefault(shot) ?? (open[shot] = new Panel(1, _owners[shot].Length, Line.Samples));
        for (int i = 0; i < Math.Max(1, Apertures); i++)
        {
            if (shots.Where(shot => _owners[shot].Contains(i)).ToArray() is { Length: > 0 } served)
            {
                Fill(i, served, Of, work);
            }
            var done = shots.Where(shot => Math.Max(0, _owners[shot].Max()) == i).ToDictionary(shot => shot, Of);
            yield return done;
            done.Keys.ToList().ForEach(shot => open.Remove(shot));
            done.Clear();
        }
    }

    /// <summary>Every shot's multiples, for a line that is small enough to hold.</summary>
    public Panel[] EstimateAll(Work work) =>
        [.. Estimate(work).SelectMany(part => part.ToArray()).OrderBy(shot => shot.Key).Select(shot => shot.Value)];

    // The collections return one step's gigabytes before the next takes its own, outside the managed heap.
    private void Fill(int index, int[] served, Func<int, Panel> result, Work work)
    {
        static void Release() => GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var aperture = _apertures[index];
        var gridded = aperture.Grid(work);
        using var data = gridded.Data;
        if (data.IsLarge)
        {
            Release();
        }
        var estimate = _method.Estimate(gridded, work);
        if (estimate.Multiples != data)
        {
            data.Dispose();
        }
        using var multiples = estimate.Multiples;
        Wavelet = estimate.Wavelet is { } wavelet
            ? wavelet with
            {
                Taps = Array.ConvertAll(wavelet.Taps, tap => (float)(tap / aperture.Gain)),
            }
            : null;
        Misfit = estimate.Misfit is { } misfit ? Math.Max(misfit, Misfit ?? 0) : null;
        var shots = served.Select(shot => (Number: shot, Traces: result(shot))).ToArray();
        // A bare prediction has no meaningful size, so it stays in the grid's units.
        double gain = _method.IsMatched ? 1 / aperture.Gain : 1;
        work.For(shots.Length, i =>
        {
            int[] owners = _owners[shots[i].Number];
            aperture.Ungrid(
                multiples,
                gain,
                Line.Shots[shots[i].Number],
                Enumerable.Range(0, owners.Length).Where(trace => owners[trace] == index),
                shots[i].Traces
            );
        });
    }
}
