namespace SeisOnnx.Prestack;

/// <summary>Restores some of each trial's scored traces within their own gathers. For each trial it gives those that it has an estimate of.</summary>
internal delegate IReadOnlyDictionary<int, float[]>[] GatherMethod(IReadOnlyList<HiddenTrial> trials);

/// <summary>
/// Finds out how to restore a survey, by hiding live traces in gaps like the real ones and trying one change of approach at a time.
/// Its cost does not grow with the number of traces, apart from sorting their positions.
/// </summary>
internal sealed class CrossValidation
{
    /// <summary>After so many trials, what is far behind is given up.</summary>
    public const int FirstTrials = 2;

    private const int Trials = 6;
    private const int Seed = 1;

    // In decibels: what a change must gain to be made, and what one that doubles the work must gain.
    private const double WorthChange = 0.08;
    private const double WorthDoubling = 0.15;

    // In decibels: how far behind is hopeless. Where little can be predicted, an approach that is behind may still complete the best.
    private const double Hopeless = 2;
    private const double HopelessWhereGood = 0.1;
    private const double GoodSnr = 10;

    private readonly TraceSet _set;
    private readonly KrigingModel _scanned;
    private readonly Work _work;
    private readonly TrialTruth[] _truths;
    private readonly List<Attempt> _tried = [];
    private readonly HashSet<KrigingParameters> _considered = [];
    private int _best;

    private CrossValidation(TraceSet set, KrigingModel scanned, Work work)
    {
        _set = set;
        _scanned = scanned;
        _work = work;
        _truths =
        [
            .. new HiddenTrials(set, scanned.Scales)
                .Choose(Trials, Seed)
                .Where(trial => set.Read(trial.Scored).Samples.Values.AsSpan().ContainsAnyExcept(0))
                .Select((trial, i) => new TrialTruth(trial, set, scanned, (0.5 + i * 0.618) % 1)),
        ];
    }

    private bool IsGood => _scanned.Surface is not null && _tried.Count > 0 && _tried[_best].ErrorsDb.Average() < -GoodSnr;

    /// <param name="set">The traces.</param>
    /// <param name="scanned">What <see cref="SurveyScan"/> found of them.</param>
    /// <param name="moveout">The moveout to use, or null to find the best.</param>
    /// <param name="byGather">A method to blend with, if there is one.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static KrigingModel Select(TraceSet set, KrigingModel scanned, MoveoutKind? moveout, GatherMethod? byGather, Work work)
    {
        var search = new CrossValidation(set, scanned, work);
        MoveoutKind[] kinds = moveout is { } only ? [only] : [MoveoutKind.Normal, MoveoutKind.Linear, MoveoutKind.None];
        if (search._truths.Length == 0)
        {
            // Nothing can be compared, so whatever a gather gives alone stands.
            return scanned with { Shares = [new(search.Usual(kinds[0]), 1, 0)], GatherWeight = byGather is null ? 0 : 1 };
        }
        search.Search(kinds);
        return new TrialBlend(scanned, search._truths, [.. search._tried], search._best, set.Interval).Fit(byGather);
    }

    private KrigingParameters Usual(MoveoutKind moveout) =>
        KrigingParameters.For(moveout, _scanned.Scales.IsAreal) with
        {
            Statics = _scanned.Surface?.HasStatics() ?? false,
            StationGains = _scanned.Surface?.LogGains is not null,
            SteadyDips = _scanned.Surface is not null,
        };

    private void Search(MoveoutKind[] kinds)
    {
        Func<KrigingParameters, KrigingParameters>[] changes =
        [
            now => now with { Statics = false },
            now => now with { StationGains = false },
            now => now with { HasDirectWaves = now.Moveout != MoveoutKind.Normal || !_truths.Any(IsNearTheSource) },
            now => now with { StationShare = now.StationShare > 0 ? 0 : KrigingParameters.RoughStations },
            now => now with { Reciprocal = false },
            now => now with { OffsetWeight = now.OffsetWeight * (_scanned.Scales.IsAreal ? 0.5 : 0.7) },
            now => now with { OffsetWeight = now.OffsetWeight * 2 },
            now => now with { Support = now.Support * 2 / 5 },
            now => now with { SteadyDips = false },
        ];
        var meter = _work.Start("Trying", kinds.Length + changes.Length, "approaches");
        foreach (var kind in kinds)
        {
            Consider(Usual(kind));
            meter.Advance(1);
        }
        if (_scanned.Surface is not null)
        {
            // Where reciprocity fails it spoils every moveout alike, so they are compared again without it.
            Consider(_tried[_best].Approach with { Reciprocal = false });
            foreach (var kind in _tried[_best].Approach.Reciprocal || IsGood ? [] : kinds)
            {
                Consider(Usual(kind) with { Reciprocal = false });
            }
        }
        foreach (var change in changes)
        {
            Consider(change(_tried[_best].Approach));
            meter.Advance(1);
        }
    }

    private bool IsNearTheSource(TrialTruth trial) =>
        trial.Positions.Any(trace => trace.Offset.Magnitude < 0.6 * _scanned.Scales.TypicalOffset);

    private void Consider(KrigingParameters approach)
    {
        if (!_considered.Add(approach))
        {
            return;
        }
        var attempt = new Attempt(approach, new Panel[_truths.Length], new double[_truths.Length]);
        var best = _tried.Count == 0 ? null : _tried[_best];
        double worth = best is { Approach.SteadyDips: true } && !approach.SteadyDips ? WorthDoubling : WorthChange;
        bool good = IsGood;
        for (int done = 0; done < _truths.Length; )
        {
            int first = done;
            done = Math.Min(_truths.Length, first == 0 || good ? first + FirstTrials : _truths.Length);
            _work.For(done - first, i => Run(attempt, first + i));
            double behind = best is null ? 0 : attempt.ErrorsDb[..done].Average() - best.ErrorsDb[..done].Average();
            if (good ? behind > (first == 0 ? HopelessWhereGood : 0) : first == 0 && behind > Hopeless)
            {
                return;
            }
        }
        _tried.Add(attempt);
        _best = attempt.ErrorsDb.Average() < _tried[_best].ErrorsDb.Average() - worth ? _tried.Count - 1 : _best;
    }

    private void Run(Attempt attempt, int i)
    {
        var truth = _truths[i];
        var live = new Neighbourhood(_set.Stations, truth.Trial.Surroundings, _scanned.Scales, attempt.Approach).Around(truth.Positions);
        var model = truth.Known with { Shares = [new(attempt.Approach, 1, 1)] };
        attempt.Estimates[i] = truth.Cut(model.Restore(_set.Read(live), truth.Positions, _set.Interval, wanted: truth.Stretch));
        attempt.ErrorsDb[i] = truth.ErrorDb(attempt.Estimates[i]);
    }
}
