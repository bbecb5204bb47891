using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.NewTraces;

/// <summary>A trace to create between two of the file's, or beyond them if the share is not between zero and one.</summary>
/// <param name="Before">The file's trace before which it goes.</param>
/// <param name="Blend">Its header.</param>
/// <param name="Shot">Its shot number, if the neighbours' leave none free.</param>
internal readonly record struct Insertion(int Before, Blend Blend, int? Shot = null);

/// <summary>Finds the shots that a line of sources skips, and the channels that a shot lacks at its ends. Only other gathers can restore those.</summary>
internal sealed class AbsentShots
{
    private static readonly Thresholds Rule = new();

    private readonly TraceFile _file;
    private readonly TraceIndex _index;
    private readonly List<Shot> _shots;

    private AbsentShots(TraceFile file, TraceIndex index, List<Shot> shots)
    {
        _file = file;
        _index = index;
        _shots = shots;
    }

    /// <summary>Null unless the file has shots with positions, one after another.</summary>
    public static AbsentShots? Of(TraceFile file, TraceIndex index, SurveyGeometry geometry, Action<string> warn)
    {
        if (index.Keys.Length == 0 || geometry.Kind == GeometryKind.Cube)
        {
            return null;
        }
        bool gathered = geometry.Kind != GeometryKind.Section;
        var byShot = geometry.Grids.SelectMany(OutputOrder.Members).Order().GroupBy(trace => index.Keys[trace].Shot);
        List<Shot> shots =
        [
            .. byShot.Select(shot => new Shot(shot.Key, [.. shot], TracePath.PointOf(index, shot.First(), PathKind.Source))),
        ];
        if (shots.Count < 3 || shots.All(shot => shot.Source == shots[0].Source))
        {
            return null;
        }
        bool sorted = shots.Zip(shots.Skip(1)).All(pair => pair.First.Traces[^1] < pair.Second.Traces[0]);
        if (!sorted && gathered)
        {
            warn($"{file.Path} is not sorted by shot, so --fill-gaps adds no absent shots. Sort it by shot, or use 'seisonnx regularise'.");
        }
        // The gaps of a section are filled along it, unless it zigzags between guns.
        var absent = new AbsentShots(file, index, shots);
        return sorted && (gathered || absent.Cycle().Guns > 1) ? absent : null;
    }

    /// <summary>
    /// Whether the gathers run across the shots of several guns, as those of one channel do. The shots must then be added first,
    /// as filling such a gather would put each half way between two guns.
    /// </summary>
    public static bool RunAcrossGuns(TraceFile file, TraceIndex index, SurveyGeometry geometry) =>
        index.Keys.Length > 0
        && geometry.Grids.Take(1).SelectMany(grid => grid.Members).DistinctBy(trace => index.Keys[trace].Shot).Skip(1).Any()
        && Of(file, index, geometry, _ => { })?.Cycle().Guns > 1;

    /// <summary>The channels beyond each shot's ends that the shots around it have, in the order of the output.</summary>
    public List<Insertion> EndChannels()
    {
        var ranges = _shots.ConvertAll(ChannelRange);
        return [.. _shots.SelectMany((shot, i) => EndChannels(shot, ranges, i))];
    }

    /// <summary>The traces of the shots that are skipped, in the order of the output.</summary>
    public List<Insertion> WholeShots()
    {
        var cycle = Cycle();
        if (cycle.Guns > 1)
        {
            return WholeShots(cycle);
        }
        List<Insertion> insertions = [];
        int free = _shots.Max(shot => shot.Number);
        foreach (var (i, intervals) in Intervals().Index())
        {
            var (shot, next) = (_shots[i], _shots[i + 1]);
            for (int part = 1; part < intervals; part++)
            {
                int? number = Math.Abs((long)next.Number - shot.Number) >= intervals ? null : unchecked(++free);
                double share = (double)part / intervals;
                insertions.AddRange(
                    Pairs(shot, next).Select(pair => new Insertion(shot.Traces[^1] + 1, new(pair.From, pair.To, share), number))
                );
            }
        }
        return insertions;
    }

    private GunCycle Cycle() => new([.. _shots.Select(shot => shot.Number)], [.. _shots.Select(shot => shot.Source)]);

    private List<Insertion> WholeShots(GunCycle cycle)
    {
        List<Insertion> insertions = [];
        bool unplaced = cycle.HasUnnumberedGaps();
        for (int i = 0; i < _shots.Count - 1; i++)
        {
            foreach (var skipped in cycle.SkippedAfter(i, Rule.LongestRun))
            {
                if (skipped is not var (from, to, share))
                {
                    unplaced = true;
                    continue;
                }
                int before = _shots[i].Traces[^1] + 1;
                insertions.AddRange(Pairs(_shots[from], _shots[to]).Select(pair => new Insertion(before, new(pair.From, pair.To, share))));
            }
        }
        if (unplaced)
        {
            _file.Warnings.Add(
                $"{_file.Path} has {cycle.Guns} guns that fire in turn, and gaps where its shot numbers do not follow its positions. "
                    + "--fill-gaps adds no shot there. Number the shots by their positions, or use 'seisonnx regularise'."
            );
        }
        return insertions;
    }

    // For each shot, the usual steps to the next one. Numbers count them where they follow the positions, as those may wander.
    private int[] Intervals()
    {
        Complex[] steps = [.. _shots.Zip(_shots.Skip(1), (shot, next) => next.Source - shot.Source)];
        long[] numbers = [.. _shots.Zip(_shots.Skip(1), (shot, next) => Math.Abs((long)next.Number - shot.Number))];
        long unit = Statistics.Quantile(numbers, 0.25);
        double usual = StationSpacing.MedianOfSingleSteps(steps, numbers, unit);
        int Count(int i)
        {
            double measured = TracePath.Length(steps[i]) / usual;
            double counted = (double)numbers[i] / unit;
            bool straight = Enumerable
                .Range(i - 2, 5)
                .Any(other => other != i && (uint)other < steps.Length && TracePath.Cosine(steps[other], steps[i]) > Rule.StraightCosine);
            double count =
                Math.Abs(measured - counted) < Rule.Wander ? counted
                : measured >= Rule.LeastSkip ? measured
                : 1;
            return straight && count <= Rule.LongestRun + 1 ? (int)Math.Round(count) : 1;
        }
        return [.. Enumerable.Range(0, steps.Length).Select(Count)];
    }

    // The first and the last channel, if the channels count one way.
    private (int First, int Last)? ChannelRange(Shot shot)
    {
        int[] channels = Array.ConvertAll(shot.Traces, trace => _index.Keys[trace].Channel);
        long step = channels.Length < 4 ? 0 : (long)channels[1] - channels[0];
        return Math.Abs(step) == 1 && channels.Zip(channels.Skip(1)).All(pair => (long)pair.Second - pair.First == step)
            ? (channels[0], channels[^1])
            : null;
    }

    // Their headers go on along the shot's spread.
    private static Insertion[] EndChannels(Shot shot, List<(int First, int Last)?> ranges, int i)
    {
        if (ranges[i] is not var (first, last))
        {
            return [];
        }
        int way = Math.Sign((long)last - first);
        var around = Enumerable
            .Range(i - Rule.Witnesses, 2 * Rule.Witnesses + 1)
            .Where(other => (uint)other < ranges.Count)
            .Select(other => ranges[other]);
        int Lacking(Func<(int First, int Last), long> reach)
        {
            long[] reaches = [.. around.OfType<(int, int)>().Select(reach)];
            int[] changes = [.. reaches.Zip(reaches.Skip(1), (before, after) => Math.Sign(after - before)).Where(sign => sign != 0)];
            // A spread that rolls on or off only grows or only shrinks, and lacks nothing.
            bool rolls = changes.Distinct().Count() == 1 && (changes.Length > 1 || (i > 0 && i < ranges.Count - 1));
            long own = reach((first, last));
            long furthest = reaches.CountBy(value => value).Where(value => value.Value > 1).Select(value => value.Key).Append(own).Max();
            return rolls ? 0 : (int)Math.Min(furthest - own, shot.Traces.Length - 1);
        }
        int ahead = Lacking(range => -way * (long)range.First);
        int behind = Lacking(range => way * (long)range.Last);
        int[] traces = shot.Traces;
        int span = Math.Min(traces.Length - 1, Math.Max(4, Math.Max(ahead, behind)));
        return
        [
            .. Enumerable
                .Range(-ahead, ahead)
                .Select(place => new Insertion(traces[0], new(traces[0], traces[span], (double)place / span))),
            .. Enumerable
                .Range(span + 1, behind)
                .Select(place => new Insertion(traces[^1] + 1, new(traces[^(span + 1)], traces[^1], (double)place / span))),
        ];
    }

    // The traces of two shots that have the same channel. Traces that share a channel, or have none, pair in order.
    private IEnumerable<(int From, int To)> Pairs(Shot shot, Shot next)
    {
        Dictionary<(int Channel, int Repeat), int> ByChannel(Shot of) =>
            of
                .Traces.GroupBy(trace => _index.Keys[trace].Channel)
                .SelectMany(channel => channel.Select((trace, repeat) => KeyValuePair.Create((channel.Key, repeat), trace)))
                .ToDictionary();
        var others = ByChannel(next);
        return ByChannel(shot).Where(trace => others.ContainsKey(trace.Key)).Select(trace => (trace.Value, others[trace.Key])).Order();
    }

    private sealed record Shot(int Number, int[] Traces, Complex Source);

    private sealed record Thresholds
    {
        /// <summary>In skipped shots. A longer break is another line.</summary>
        public int LongestRun { get; init; } = 24;

        /// <summary>The shots to each side that show which channels a shot should have.</summary>
        public int Witnesses { get; init; } = 4;

        /// <summary>In shot intervals: how far a position may miss its shot number, for the numbers to be believed.</summary>
        public double Wander { get; init; } = 0.75;

        /// <summary>In shot intervals: the shortest step that skips a shot, where only positions tell. Less may be wander.</summary>
        public double LeastSkip { get; init; } = 1.7;

        /// <summary>Between a skip and a step near it, about 45 degrees. A sharper turn leads to another line.</summary>
        public double StraightCosine { get; init; } = 0.7;
    }
}
