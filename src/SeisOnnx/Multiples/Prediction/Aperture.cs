using System.Collections.Concurrent;
using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// A run of stations, each of which needs a shot and a receiver. Where none was recorded, the trace is made from the recorded ones of
/// the nearest offset and midpoints, with source and receiver swapped if that is nearer, and moved to its own offset at the speed of water.
/// That gives the other side of a streamer and the shots in between, and the near offsets unless <see cref="NearOffsets"/> has made them.
/// </summary>
/// <param name="line">The line.</param>
/// <param name="arrivals">Its mute.</param>
/// <param name="origin">The first station's position.</param>
/// <param name="stations">Their number.</param>
internal sealed class Aperture(MarineLine line, FirstArrivals arrivals, double origin, int stations)
{
    // In spacings: closer than this to a station is on it.
    private const double Near = 0.03;

    private readonly double[] _positions = [.. line.Shots.Select(shot => shot.Position)];
    private readonly int[][] _live =
    [
        .. line.Shots.Select(shot => Enumerable.Range(0, shot.Live.Length).Where(i => shot.Live[i]).ToArray()),
    ];
    private readonly bool[] _recorded = new bool[stations * stations];
    private double _gain = 1;

    /// <summary>What the data was multiplied by.</summary>
    public double Gain => _gain;

    public bool Holds(double position) => (uint)StationOf(position) < stations;

    public GriddedLine Grid(Work work)
    {
        var data = new Spread(stations, line.SamplesFromZero);
        var muted = new ConcurrentDictionary<int, Lazy<Panel>>();
        Panel MutedOnce(int shot) => muted.GetOrAdd(shot, n => new(() => Muted(n))).Value;
        var made = line.FillsNearOffsets
            ? new NearOffsets(line, arrivals, MutedOnce).Between(origin, origin + stations * line.Spacing, work)
            : [];
        Source[][] sources = [.. line.Shots.Select((_, shot) => Sources(shot, made.GetValueOrDefault(shot)))];
        double[][] offsets = Array.ConvertAll(sources, shot => Array.ConvertAll(shot, trace => trace.Offset));
        double farthest = offsets.SelectMany(all => all).Max(Math.Abs) + line.Spacing / 2;
        var (energies, meter) = (new double[stations], work.Start("Gridding", stations, "shots"));
        work.For(stations, s =>
        {
            var shot = new Panel(1, stations, data.Samples);
            float[] moved = new float[data.Samples];
            for (int r = 0; r < stations; r++)
            {
                double offset = (r - s) * line.Spacing;
                foreach (var (donor, weight) in Math.Abs(offset) > farthest ? [] : Donors(origin + s * line.Spacing, offset, offsets))
                {
                    var (_, trace, isMade) = sources[donor.Shot][donor.Trace];
                    Move((isMade ? made[donor.Shot].Traces : MutedOnce(donor.Shot))[trace], donor.Offset, offset, 0, moved);
                    TensorPrimitives.MultiplyAdd(moved, weight, shot[r], shot[r]);
                    _recorded[s * stations + r] |= !isMade && Math.Max(Math.Abs(donor.Aside), donor.Stretch) <= 0.51 * line.Spacing;
                }
            }
            data.SetShot(s, shot);
            energies[s] = shot.Values.Sum(value => (double)value * value);
            meter.Advance(1);
        });
        // The result keeps this method's variables alive, and these are a second copy of the line.
        muted.Clear();
        int recorded = Math.Max(1, _recorded.Count(known => known));
        _gain = energies.Sum() > 0 ? Math.Min(1e30, Math.Sqrt((double)recorded * data.Samples / energies.Sum())) : 1;
        work.For(data.Bundles, bundle =>
            TensorPrimitives.Multiply(Complex16.Values(data[bundle]), (float)_gain, Complex16.Values(data[bundle]))
        );

        // A filter that could advance the prediction by the sea floor's time would turn the first multiple into the primary, and remove that.
        // Once the wavelet's delay is out, it can also stay clear of the primary's own length, which matters in shallow water.
        double clear = line.StartsAtWaveletPeak
            ? Math.Max(0.58 * arrivals.Period, arrivals.SeaFloor - 1.3 * arrivals.Period)
            : double.PositiveInfinity;
        int lead = (int)Math.Ceiling(Math.Min(clear, Math.Clamp(0.6 * arrivals.SeaFloor, arrivals.Period, 4.5 * arrivals.Period)));
        int lag = (int)Math.Ceiling(Math.Min(lead, 2 * arrivals.Period));
        int[] usable =
        [
            .. Enumerable
                .Range(0, data.Bundles)
                .Where(bundle => Receivers(data, bundle).Any(cell => _recorded[cell.Shot * stations + cell.Receiver])),
        ];
        var random = new SeededRandom(0);
        return new GriddedLine(data, (bundle, weights) => Trust(data, bundle, weights), lead, lag)
        {
            Sampled = [.. usable.OrderBy(_ => random.Uniform()).Take(96).Order()],
            Mode = line.Mode,
            Obliquity = line.Obliquity,
            Period = arrivals.Period,
            Recorded = usable,
            StationOf = StationOf,
            SamplesInStation = line.WaterTime(line.Spacing),
        };
    }

    /// <summary>Writes a grid's values at some of a shot's own traces.</summary>
    public void Ungrid(Spread grid, double gain, LineShot shot, IEnumerable<int> traces, Panel result)
    {
        int s = StationOf(shot.Position);
        var gridded = grid.GetShot(s);
        foreach (int i in traces)
        {
            int r = Math.Clamp(s + (int)Math.Round(shot.Offsets[i] / line.Spacing), 0, stations - 1);
            arrivals.MuteNear(gridded[r], shot.Offsets[i]);
            Move(gridded[r][..line.SamplesFromZero], (r - s) * line.Spacing, shot.Offsets[i], line.Delay, result[i]);
            TensorPrimitives.Multiply(result[i], (float)gain, result[i]);
        }
    }

    private static IEnumerable<(int Shot, int Receiver)> Receivers(Spread data, int bundle) =>
        Enumerable
            .Range(bundle % data.BundlesInShot * Spread.BundleWidth, Spread.BundleWidth)
            .Where(r => r < data.Stations)
            .Select(r => (bundle / data.BundlesInShot, r));

    private int StationOf(double position) => (int)Math.Round((position - origin) / line.Spacing);

    private void Trust(Spread data, int bundle, Span<Complex16> weights)
    {
        var (traces, lane) = (new Panel(1, Spread.BundleWidth, data.Samples), 0);
        foreach (var (s, r) in Receivers(data, bundle))
        {
            traces[lane].Fill(_recorded[s * stations + r] ? 1 : 0);
            arrivals.MuteNear(traces[lane++], (r - s) * line.Spacing);
        }
        TraceFilter.Load(traces, 0, weights);
    }

    // In order of offset.
    private Source[] Sources(int shot, MadeTraces? made) =>
        [
            .. _live[shot]
                .Select(trace => new Source(line.Shots[shot].Offsets[trace], trace, IsMade: false))
                .Concat((made?.Offsets ?? []).Select((offset, trace) => new Source(offset, trace, IsMade: true)))
                .OrderBy(source => source.Offset),
        ];

    private Panel Muted(int shot)
    {
        Panel traces = line.Shots[shot].Read(),
            muted = line.Delay == 0 ? traces.Copy() : new(1, traces.Traces, line.SamplesFromZero);
        foreach (int i in _live[shot])
        {
            if (line.Delay != 0)
            {
                Resampling.Read(traces[i], -line.Delay, 1, muted[i]);
            }
            arrivals.MuteNear(muted[i], line.Shots[shot].Offsets[i]);
        }
        return muted;
    }

    // Differential moveout of a trace that starts at time zero, to one that starts at the given sample.
    private void Move(ReadOnlySpan<float> trace, double from, double to, double start, Span<float> result)
    {
        if (Math.Abs(Math.Abs(from) - Math.Abs(to)) < Near * line.Spacing)
        {
            Resampling.Read(trace, start, 1, result);
            return;
        }
        line.OffsetChange.Apply(trace, line.WaterTime(from), line.WaterTime(to), start, result);
    }

    private (Donor Donor, float Weight)[] Donors(double source, double offset, double[][] offsets)
    {
        List<Donor> found = [];
        foreach (int way in (ReadOnlySpan<int>)[1, -1])
        {
            // A trace of this midpoint has its shot here, or with the two swapped, where the receiver is.
            int after = Place(_positions, source + (way > 0 ? 0 : offset));
            for (int shot = Math.Max(0, after - 2); shot < Math.Min(_positions.Length, after + 2); shot++)
            {
                int next = Place(offsets[shot], way * offset);
                for (int i = Math.Max(0, next - 1); i < Math.Min(offsets[shot].Length, next + 1); i++)
                {
                    double own = offsets[shot][i];
                    found.Add(
                        new(shot, i, own, _positions[shot] + own / 2 - source - offset / 2, Math.Abs(Math.Abs(own) - Math.Abs(offset)))
                    );
                }
            }
        }
        double least = found.Select(donor => donor.Stretch).DefaultIfEmpty().Min() + Near * line.Spacing;
        Donor[] best =
        [
            .. found.Where(donor => donor.Stretch <= least).OrderBy(donor => Math.Round(Math.Abs(donor.Aside) / (Near * line.Spacing))),
        ];
        if (best.Length == 0)
        {
            return [];
        }
        var other = Math.Abs(best[0].Aside) < Near * line.Spacing ? null : best.FirstOrDefault(donor => donor.Aside * best[0].Aside < 0);
        float share = other is null ? 0 : (float)(best[0].Aside / (best[0].Aside - other.Aside));
        return other is null ? [(best[0], 1)] : [(best[0], 1 - share), (other, share)];
    }

    private static int Place(double[] sorted, double value) => Array.BinarySearch(sorted, value) is var found && found < 0 ? ~found : found;

    /// <summary>A trace that the grid can draw on, by its place among a shot's recorded traces or its made ones.</summary>
    private sealed record Source(double Offset, int Trace, bool IsMade);

    /// <summary>One of a shot's sources, how far its midpoint lies aside from the one wanted, and how much its offset differs.</summary>
    private sealed record Donor(int Shot, int Trace, double Offset, double Aside, double Stretch);
}
