using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// Finds a survey's statics and the strengths of its stations. It works on blocks of neighbouring midpoints, so its memory is bounded,
/// and it reads the whole survey only if a block in the middle shows that there is something to find.
/// </summary>
internal sealed class SurfaceScan
{
    private static readonly Thresholds Rule = new();

    private readonly TraceSet _set;
    private readonly SurveyScales _scales;
    private readonly Velocities[] _zones;
    private readonly StationList _sources;
    private readonly StationList _receivers;

    private SurfaceScan(TraceSet set, SurveyScales scales, Velocities[] zones)
    {
        _set = set;
        _scales = scales;
        _zones = zones;
        _sources = new(set, trace => set.Stations[trace].Source);
        _receivers = new(set, trace => set.Stations[trace].Receiver);
    }

    /// <summary>Adds the gains and the statics to what is known.</summary>
    public static SurfaceTerms Of(TraceSet set, SurveyScales scales, Velocities[] zones, SurfaceTerms known, Work work)
    {
        var scan = new SurfaceScan(set, scales, zones);
        var byMidpoint = new Neighbourhood(set.Stations, set.Live, scales, new(MoveoutKind.None, 0, 0));
        int[] order = byMidpoint.Tree.Traces.ToArray();
        var centre = TraceSet.Centre(Array.ConvertAll(Subsample.Evenly(set.Live, 1000), trace => set.Stations[trace]));
        var middle = set.Stations[byMidpoint.Nearest(new(centre, centre), 1)[0]];
        var pilot = new TracePairs(set, [.. byMidpoint.Nearest(middle, Rule.PilotTraces).Order()], scales, zones);
        known = scan.WithFieldStatics(pilot, known);
        var found = scan.Combine([scan.Measure(pilot, known)], known);
        if (found == known || pilot.Traces.Length == order.Length)
        {
            return found;
        }
        // A power of two, so that each block is one branch of the tree.
        int count = (int)BitOperations.RoundUpToPowerOf2((uint)((order.Length + Rule.BlockTraces - 1) / Rule.BlockTraces));
        int[] blocks = Subsample.Evenly([.. Enumerable.Range(0, count)], Rule.MostBlocks);
        var measured = new StationEstimate[blocks.Length][][];
        var meter = work.Start("Finding statics and gains", blocks.Length, "blocks");
        work.For(blocks.Length, i =>
        {
            int[] traces = order[(int)((long)blocks[i] * order.Length / count)..(int)((blocks[i] + 1L) * order.Length / count)];
            measured[i] = scan.Measure(new(set, traces, scales, zones), known);
            meter.Advance(1);
        });
        return scan.Combine(measured, known);
    }

    // Programs disagree on the sign of a static, and a replacement velocity is seldom stated. So the traces choose.
    private SurfaceTerms WithFieldStatics(TracePairs pilot, SurfaceTerms known)
    {
        if (_set.Headers is not { } read || Subsample.Evenly(_set.Live, 64).Select(read).Distinct().Count() == 1)
        {
            return known;
        }
        var sources = Array.ConvertAll(_sources.Traces, trace => read(trace).Source);
        var receivers = Array.ConvertAll(_receivers.Traces, trace => read(trace).Receiver);
        SurfaceTerms From(string name, Func<StationHeader, double> delay) =>
            known with
            {
                FieldSource = name,
                FieldDelays = StationTerms.Of(Delays(_sources, sources, delay), Delays(_receivers, receivers, delay)),
            };
        double velocity = _zones[0].Stacking.At(0);
        SurfaceTerms[] stated = [From("headers", end => -end.StaticSeconds), From("headers", end => end.StaticSeconds)];
        SurfaceTerms[] heights = [.. Rule.Replacements.Select(factor => From("elevations", end => end.HeightMetres / (factor * velocity)))];
        double Power(SurfaceTerms terms) => pilot.Correlate(terms).Sum(pair => (double)pair.At(0));
        double plain = Power(known);
        SurfaceTerms? Best(SurfaceTerms[] candidates) =>
            candidates
                .Where(terms => terms.FieldDelays is not null)
                .Select(terms => (Terms: terms, Power: Power(terms)))
                .Where(tried => tried.Power > plain + Rule.LeastImprovement * Math.Abs(plain))
                .OrderByDescending(tried => tried.Power)
                .Select(tried => tried.Terms)
                .FirstOrDefault();
        return Best(stated) ?? Best(heights) ?? known;
    }

    // About their median, as a shift of the whole survey changes nothing. A dead trace's blank header is left to the nearest station.
    private StationValues? Delays(StationList stations, StationHeader[] headers, Func<StationHeader, double> delay)
    {
        int[] stated =
        [
            .. Enumerable
                .Range(0, stations.Count)
                .Where(i => delay(headers[i]) != 0 || Array.BinarySearch(_set.Live, stations.Traces[i]) >= 0),
        ];
        double[] delays = Array.ConvertAll(stated, i => delay(headers[i]));
        if (delays.Distinct().Count() < 2)
        {
            return null;
        }
        double median = Statistics.Median<double>(delays.AsSpan());
        return StationValues.Of(Array.ConvertAll(stated, i => stations.Points[i]), delays.Select(value => value - median));
    }

    // The gains from all the traces and from each half of them, and then the delays likewise.
    private StationEstimate[][] Measure(TracePairs block, SurfaceTerms known)
    {
        var pairs = block.Correlate(known);
        int[] StationsOf(int trace) =>
            [
                .. _sources.Count > 0 ? [_sources.Of(trace)] : (int[])[],
                .. _receivers.Count > 0 ? [_sources.Count + _receivers.Of(trace)] : (int[])[],
            ];
        int[][] stations = Array.ConvertAll(block.Traces, StationsOf);
        bool[] odd = Array.ConvertAll(block.Traces, trace => new SeededRandom(1, trace).Chance(0.5));
        StationFit Half(bool side) => new(Array.FindAll(pairs, pair => odd[pair.First] == side && odd[pair.Second] == side), stations);
        StationFit[] fits = [new(pairs, stations), Half(false), Half(true)];
        return [.. fits.Select(fit => fit.Gains(block.Levels)), .. fits.Select(fit => fit.Delays(block.LagSeconds))];
    }

    private SurfaceTerms Combine(StationEstimate[][][] blocks, SurfaceTerms known)
    {
        double[] Means(int kind)
        {
            double[] sums = new double[_sources.Count + _receivers.Count];
            double[] counts = new double[sums.Length];
            foreach (var (station, value, pairs) in blocks.SelectMany(block => block[kind]))
            {
                sums[station] += pairs * value;
                counts[station] += pairs;
            }
            return [.. sums.Zip(counts, (sum, count) => sum / count)];
        }
        StationTerms? Terms(int first, double least)
        {
            double[][] means = [Means(first), Means(first + 1), Means(first + 2)];
            return StationTerms.Of(
                _sources.Trusted(Array.ConvertAll(means, all => all[.._sources.Count]), least),
                _receivers.Trusted(Array.ConvertAll(means, all => all[_sources.Count..]), least)
            );
        }
        return known with
        {
            LogGains = Terms(0, Rule.LeastLogGain),
            ResidualDelays = Terms(3, Rule.LeastPeriods / _scales.DominantFrequency),
        };
    }

    private sealed record Thresholds
    {
        /// <summary>The traces that decide whether the rest is read. They give a line some tens of stations at full fold.</summary>
        public int PilotTraces { get; init; } = 1500;

        /// <summary>The most traces in a block, which then takes about 20 MiB.</summary>
        public int BlockTraces { get; init; } = 4096;

        /// <summary>This bounds the cost, at a million traces. Blocks are spread over a larger survey, and each touches all the stations within its offsets.</summary>
        public int MostBlocks { get; init; } = 256;

        /// <summary>The replacement velocities to try, as multiples of the first stacking velocity.</summary>
        public double[] Replacements { get; init; } = [0.6, 1, 1.6];

        /// <summary>The share by which field statics must raise the likeness of neighbours. Less may be chance.</summary>
        public double LeastImprovement { get; init; } = 0.02;

        /// <summary>The RMS of the stations' logarithms of strength. Geology alone gives nearly as much.</summary>
        public double LeastLogGain { get; init; } = 0.08;

        /// <summary>The RMS of the stations' delays, in dominant periods. Less costs a prediction under a fiftieth of its energy.</summary>
        public double LeastPeriods { get; init; } = 0.02;
    }
}
