using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>Restores some of each trial's scored traces within their own gathers. For each trial it gives those that it has an estimate of.</summary>
internal delegate IReadOnlyDictionary<int, float[]>[] GatherMethod(IReadOnlyList<HiddenTrial> trials);

/// <summary>
/// Finds out how to restore a survey, by hiding live traces in gaps like the real ones and trying one change of approach at a time.
/// Its cost does not grow with the number of traces, apart from sorting their positions.
/// </summary>
internal sealed class CrossValidation
{
    private const int Trials = 6;
    private const int Seed = 1;

    // Of a long record, each trial scores a stretch of this many periods.
    private const double Periods = 18;

    // In decibels: what a change must gain to be made, and what an estimate must add to be worth its time.
    private const double WorthChange = 0.08;
    private const double WorthApproach = 0.2;
    private const double WorthGathers = 0.1;
    private const double LeastGatherWeight = 0.05;

    // An approach that is this far behind after the first trials is given up.
    private const int FirstTrials = 2;
    private const double Hopeless = 2;

    // Above this SNR a second approach adds little that can be seen, and would double the time.
    private const double GoodEnough = 10;

    private readonly TraceSet _set;
    private readonly SurveyScales _scales;
    private readonly Velocities[] _zones;
    private readonly Work _work;
    private readonly HiddenTrial[] _trials;
    private readonly Panel[] _truths;
    private readonly Range?[] _stretches;
    private readonly List<Attempt> _tried = [];

    private CrossValidation(TraceSet set, Velocities[]? given, Work work)
    {
        _set = set;
        _work = work;
        _scales = SurveyScales.Measure(set);
        _zones = given ?? VelocityScan.Of(set, _scales, work);
        _trials = Array.FindAll(new HiddenTrials(set, _scales).Choose(Trials, Seed), trial => Energy(set.Read(trial.Scored).Samples) > 0);
        var whole = Array.ConvertAll(_trials, trial => set.Read(trial.Scored).Samples);
        _stretches = [.. whole.Select((truth, i) => Stretch(truth, (0.5 + i * 0.618) % 1))];
        _truths = [.. whole.Select(Scored)];
    }

    /// <param name="set">The traces.</param>
    /// <param name="moveout">The moveout to use, or null to find the best.</param>
    /// <param name="velocities">The user's, or null to find them.</param>
    /// <param name="byGather">A method to blend with, if there is one.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static KrigingModel Select(TraceSet set, MoveoutKind? moveout, Velocities[]? velocities, GatherMethod? byGather, Work work)
    {
        var search = new CrossValidation(set, velocities, work);
        MoveoutKind[] kinds = moveout is { } only ? [only] : [MoveoutKind.Normal, MoveoutKind.Linear, MoveoutKind.None];
        if (search._trials.Length == 0)
        {
            // Nothing can be compared, so whatever a gather gives alone stands.
            BlendWeight share = new(KrigingParameters.For(kinds[0], search._scales.IsAreal), 1, 0);
            return new(search._scales, search._zones, [share], byGather is null ? 0 : 1);
        }
        return search.Blend(search.Search(kinds), byGather);
    }

    private static double Energy(Panel traces) => Math.Pow(Statistics.Rms(traces.Values), 2) * traces.Values.Length;

    // It is centred where the given share of the energy has arrived, so the trials weigh the times as the energy does.
    private Range? Stretch(Panel truth, double share)
    {
        int length = (int)(Periods / (_scales.DominantFrequency * _set.Interval));
        if (truth.Samples < 3 * length)
        {
            return null;
        }
        double[] energies =
        [
            .. Enumerable.Range(0, truth.Samples).Select(t => Enumerable.Range(0, truth.Count).Sum(trace => Math.Pow(truth[trace][t], 2))),
        ];
        double left = share * energies.Sum();
        int first = Math.Clamp(Array.FindIndex(energies, energy => (left -= energy) <= 0) - length / 2, 0, truth.Samples - length);
        return first..(first + length);
    }

    private Panel Scored(Panel traces, int trial) =>
        _stretches[trial] is { } stretch
            ? new(
                1,
                traces.Count,
                stretch.End.Value - stretch.Start.Value,
                [.. Enumerable.Range(0, traces.Count).SelectMany(trace => traces[trace][stretch].ToArray())]
            )
            : traces;

    private int Search(MoveoutKind[] kinds)
    {
        Func<KrigingParameters, KrigingParameters>[] changes =
        [
            now => now with { HasDirectWaves = now.Moveout != MoveoutKind.Normal || !_trials.Any(IsNearTheSource) },
            now => now with { StationShare = now.StationShare > 0 ? 0 : KrigingParameters.RoughStations },
            now => now with { Reciprocal = false },
            now => now with { OffsetWeight = now.OffsetWeight * (_scales.IsAreal ? 0.5 : 0.7) },
            now => now with { OffsetWeight = now.OffsetWeight * 2 },
            now => now with { Support = now.Support * 2 / 5 },
        ];
        var meter = _work.Start("Trying", kinds.Length + changes.Length, "approaches");
        int best = 0;
        void Consider(KrigingParameters approach)
        {
            if (
                _tried.All(tried => tried.Approach != approach)
                && Try(approach, _tried.Count == 0 ? null : _tried[best].ErrorsDb) is { } attempt
            )
            {
                _tried.Add(attempt);
                best = attempt.ErrorsDb.Average() < _tried[best].ErrorsDb.Average() - WorthChange ? _tried.Count - 1 : best;
            }
            meter.Advance(1);
        }
        Array.ForEach(kinds, kind => Consider(KrigingParameters.For(kind, _scales.IsAreal)));
        Array.ForEach(changes, change => Consider(change(_tried[best].Approach)));
        return best;
    }

    private bool IsNearTheSource(HiddenTrial trial) =>
        trial.Scored.Any(trace => _set.Stations[trace].Offset.Magnitude < 0.6 * _scales.TypicalOffset);

    private Attempt? Try(KrigingParameters approach, double[]? toBeat)
    {
        var recipe = new KrigingModel(_scales, _zones, [new(approach, 1, 1)], 0);
        var attempt = new Attempt(approach, new Panel[_trials.Length], new double[_trials.Length]);
        void Run(int i)
        {
            var positions = Array.ConvertAll(_trials[i].Scored, trace => _set.Stations[trace]);
            var live = new Neighbourhood(_set.Stations, _trials[i].Surroundings, _scales, approach);
            attempt.Estimates[i] = Scored(
                recipe.Restore(_set.Read(live.Around(positions)), positions, _set.Interval, wanted: _stretches[i]),
                i
            );
            attempt.ErrorsDb[i] = 10 * Math.Log10(Energy(attempt.Estimates[i].Minus(_truths[i])) / Energy(_truths[i]) + 1e-12);
        }
        int first = Math.Min(FirstTrials, _trials.Length);
        _work.For(first, Run);
        if (toBeat is not null && attempt.ErrorsDb[..first].Average() > toBeat[..first].Average() + Hopeless)
        {
            return null;
        }
        _work.For(_trials.Length - first, i => Run(first + i));
        return attempt;
    }

    private KrigingModel Blend(int best, GatherMethod? byGather)
    {
        var all = new Blending(_tried.Count);
        Add(all, .._trials.Length, null);
        double alone = all.Fit(best).ErrorDb;
        int second = Enumerable.Range(0, _tried.Count).Where(other => other != best).MinBy(other => all.Fit(best, other).ErrorDb);
        int[] chosen = alone > -GoodEnough && all.Fit(best, second).ErrorDb < alone - WorthApproach ? [best, second] : [best];
        double[] weights = all.Fit(chosen).Weights;

        var guided = new Blending(_tried.Count + 1);
        int[] withGather = [.. chosen, _tried.Count];
        bool Helps(double share) =>
            !guided.IsEmpty
            && guided.Fit(withGather) is var blend
            && blend.Weights[^1] >= share * LeastGatherWeight
            && blend.ErrorDb < guided.Fit(chosen).ErrorDb - share * WorthGathers;
        if (byGather is not null)
        {
            // The network costs more than all the rest, so it is given up if the first trials show nothing at all.
            int first = Math.Min(FirstTrials, _trials.Length);
            Add(guided, ..first, byGather(_trials[..first]));
            if (guided.IsEmpty || Helps(0.3))
            {
                Add(guided, first.._trials.Length, byGather(_trials[first..]));
            }
        }
        double[] beside = Helps(1) ? guided.Fit(withGather).Weights : [.. weights, 0];
        return new(
            _scales,
            _zones,
            [.. chosen.Select((tried, i) => new BlendWeight(_tried[tried].Approach, weights[i], beside[i]))],
            beside[^1]
        );
    }

    // With guides, only the traces that have one are added, and it follows the other estimates.
    private void Add(Blending blending, Range trials, IReadOnlyDictionary<int, float[]>[]? guides)
    {
        for (int i = trials.Start.Value; i < trials.End.Value; i++)
        {
            double weight = 1 / Energy(_truths[i]);
            foreach (var (place, trace) in _trials[i].Scored.Index())
            {
                float[]? guide = guides?[i - trials.Start.Value].GetValueOrDefault(trace)?[_stretches[i] ?? ..];
                if (guides is null || guide is not null)
                {
                    var estimates = _tried.Select(tried => tried.Estimates[i][place].ToArray()).Append(guide).OfType<float[]>();
                    blending.Add([.. estimates, _truths[i][place].ToArray()], weight);
                }
            }
        }
    }

    // Errors are kept trial by trial in decibels, so that a loud trial does not decide alone.
    private sealed record Attempt(KrigingParameters Approach, Panel[] Estimates, double[] ErrorsDb);
}
