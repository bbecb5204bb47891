using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Live traces that are hidden in a gap like a real one, to see how well they come back.</summary>
/// <param name="Like">A missing trace whose gap is copied.</param>
/// <param name="Hidden">All that no method may see.</param>
/// <param name="Scored">The compact group of them that is predicted.</param>
/// <param name="Surroundings">Live traces that are not hidden, among which every approach finds its window.</param>
/// <param name="IsHarder">Whether the real gaps are so dense that the trial's must be wider.</param>
internal sealed record HiddenTrial(int Like, IReadOnlySet<int> Hidden, int[] Scored, int[] Surroundings, bool IsHarder)
{
    /// <summary>Predicts some of the hidden traces as a job would, had they been missing.</summary>
    public Panel Restore(TraceSet set, KrigingModel model, Stations[] positions, Panel? byGather, WindowVariance? variance = null)
    {
        int[] live =
        [
            .. model
                .Shares.SelectMany(share => new Neighbourhood(set.Stations, Surroundings, model.Scales, share.Approach).Around(positions))
                .Distinct()
                .Order(),
        ];
        return WouldKnow(set, model).Restore(set.Read(live), positions, set.Interval, byGather, variance: variance);
    }

    /// <summary>A model without what it learnt of the shots that are wholly hidden, as nothing would be known of dead ones.</summary>
    public KrigingModel WouldKnow(TraceSet set, KrigingModel model)
    {
        HashSet<Complex> dead = [.. Scored.Select(trace => set.Stations[trace].Source)];
        dead.ExceptWith(Surroundings.Select(trace => set.Stations[trace].Source));
        return model with { Surface = model.Surface?.Without(dead) };
    }
}

/// <summary>Copies a survey's gaps onto its live traces: whole shots where shots are missing, channels where channels are, and holes as holes.</summary>
internal sealed class HiddenTrials
{
    private const int Region = 400;
    private const int MostScored = 32;

    private readonly TraceSet _set;
    private readonly bool _wholeGaps;
    private readonly double _spacing;
    private readonly Neighbourhood _live;
    private readonly Neighbourhood _all;
    private readonly Neighbourhood _byMidpoint;
    private readonly bool[] _missing;
    private readonly HashSet<Complex> _liveShots;
    private readonly HashSet<Complex> _liveReceivers;

    /// <param name="set">The traces.</param>
    /// <param name="scales">Their sizes.</param>
    /// <param name="wholeGaps">
    /// Whether a gap at the survey's edge, as of near offsets, is copied with nothing beyond it. The size of an error depends on that.
    /// The choice of an approach hardly does, and stored jobs depend on its trials.
    /// </param>
    public HiddenTrials(TraceSet set, SurveyScales scales, bool wholeGaps = false)
    {
        // Distances in this measure are those between sources and between receivers.
        var plain = new KrigingParameters(MoveoutKind.None, 0.5, 0, Reciprocal: false);
        _set = set;
        _wholeGaps = wholeGaps;
        _spacing = scales.Spacing;
        _live = new(set.Stations, set.Live, scales, plain);
        _all = new(set.Stations, [.. set.Live, .. set.Missing], scales, plain);
        _byMidpoint = new(set.Stations, set.Live, scales, new(MoveoutKind.None, 0.15, 0));
        _missing = new bool[set.Stations.Length];
        Array.ForEach(set.Missing, trace => _missing[trace] = true);
        _liveShots = [.. set.Live.Select(trace => set.Stations[trace].Source)];
        _liveReceivers = [.. set.Live.Select(trace => set.Stations[trace].Receiver)];
    }

    /// <summary>Trials spread through the missing traces, or through the live ones if none is missing. Another seed gives others.</summary>
    public HiddenTrial[] Choose(int count, int seed)
    {
        var random = new SeededRandom(seed);
        int[] anchors = Subsample.Evenly(_set.Missing.Length > 0 ? _set.Missing : _set.Live, count, random.Uniform());
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Like(anchors[i % anchors.Length], random))
                .Where(trial => trial.Scored.Length > 0 && trial.Hidden.Count <= _set.Live.Length / 2),
        ];
    }

    private HiddenTrial Like(int anchor, SeededRandom random)
    {
        var stations = _set.Stations;
        int[] around = _all.Nearest(stations[anchor], Region / 2);
        int[] gaps = Array.FindAll(around, trace => _missing[trace]);
        // Dense, narrow gaps leave no room for a copy of their pattern, so one more gap of their kind is added among them.
        bool narrow = 5 * gaps.Count(trace => _all.Nearest(stations[trace], 9).Any(near => !_missing[near])) >= 4 * gaps.Length;
        bool dense = narrow && 10 * gaps.Length > 3 * around.Length;
        if (_wholeGaps && !dense && AtEdge(anchor, gaps) is { } outer)
        {
            return outer;
        }
        int[] candidates = _live.Nearest(stations[anchor], dense ? 8 : Region);
        int centre = candidates[candidates.Length - 1 - random.Below(Math.Max(1, candidates.Length / 4))];
        int[] region = _live.Nearest(stations[centre], Region);

        var shift = new Stations(stations[anchor].Source - stations[centre].Source, stations[anchor].Receiver - stations[centre].Receiver);
        bool LandsInGap(int trace) =>
            _all.Tree.Nearest(_all.PlaceOf(new(stations[trace].Source + shift.Source, stations[trace].Receiver + shift.Receiver)), 1)
                is [var near]
            && _missing[near.Trace]
            && near.DistanceSquared < _spacing * _spacing / 4;
        bool deadShot = !_liveShots.Contains(stations[anchor].Source);
        var hidden = region.Where(LandsInGap).ToHashSet();
        bool regular = dense && (deadShot || 10 * hidden.Count > 8 * region.Length);
        if (dense)
        {
            // On a streamer no receiver stays in its place, and it is an offset that is dead.
            bool deadStation = 2 * _liveReceivers.Count < _set.Live.Length && !_liveReceivers.Contains(stations[anchor].Receiver);
            Complex Key(int trace) =>
                deadShot ? stations[trace].Source
                : deadStation ? stations[trace].Receiver
                : stations[trace].Offset;
            hidden = [.. region.Where(trace => regular ? (Key(trace) - Key(centre)).Magnitude < _spacing / 2 : random.Chance(0.2))];
        }
        else if (hidden.Count < MostScored / 4)
        {
            // Lone gaps would give too few traces to score.
            hidden.UnionWith(region.Where(trace => deadShot ? trace == centre : random.Chance(0.08)));
        }
        int[] scored = [.. region.Take(Region / 2).Where(hidden.Contains).Take(MostScored)];
        if (deadShot)
        {
            var shots = hidden
                .GroupBy(trace => stations[trace].Source)
                .Where(shot =>
                    shot.Key == stations[centre].Source || 2 * shot.Count() > region.Count(trace => stations[trace].Source == shot.Key)
                )
                .Select(shot => shot.Key)
                .ToHashSet();
            hidden.UnionWith(_set.Live.Where(trace => shots.Contains(stations[trace].Source)));
        }
        return new(anchor, hidden, scored, Surroundings(centre, region, hidden), regular);
    }

    // Windows may be long in offset, and may use the reciprocal traces.
    private int[] Surroundings(int centre, int[] region, HashSet<int> hidden) =>
        [.. _byMidpoint.Nearest(_set.Stations[centre], 8 * Region).Union(region).Where(trace => !hidden.Contains(trace))];

    // A gap with live traces on one side only is copied just inside itself, so that the copy has none beyond it either. For any other it gives null.
    private HiddenTrial? AtEdge(int anchor, int[] gaps)
    {
        var stations = _set.Stations;
        (int Trace, bool IsThere) Landing(int trace, int from, int to)
        {
            var moved = new Stations(
                stations[trace].Source + stations[to].Source - stations[from].Source,
                stations[trace].Receiver + stations[to].Receiver - stations[from].Receiver
            );
            var near = _all.Tree.Nearest(_all.PlaceOf(moved), 1)[0];
            return (near.Trace, near.DistanceSquared < _spacing * _spacing / 4);
        }
        int[] own = [.. gaps.Take(MostScored)];
        bool Fits(int centre) =>
            own.Count(gap => Landing(gap, anchor, centre) is (var trace, true) && !_missing[trace]) >= 0.9 * own.Length;
        int centre = own.Length < MostScored / 4 ? -1 : _live.Nearest(stations[anchor], Region / 2).FirstOrDefault(Fits, -1);
        // The gap is at the edge if, moved as far the other way, it lies beyond the survey, and nearer to itself than to any live trace.
        if (centre < 0 || 2 * own.Count(gap => Landing(gap, centre, anchor) is (var trace, false) && _missing[trace]) <= own.Length)
        {
            return null;
        }
        int[] region = _live.Nearest(stations[centre], Region);
        var hidden = region.Where(trace => _missing[Landing(trace, centre, anchor).Trace]).ToHashSet();
        return new(
            anchor,
            hidden,
            [.. region.Where(hidden.Contains).Take(MostScored)],
            Surroundings(centre, region, hidden),
            IsHarder: false
        );
    }
}
