namespace SeisOnnx.Prestack;

/// <summary>An approach, its estimate of each trial, and their errors. Those are held out, so that a loud trial does not decide alone.</summary>
internal sealed record Attempt(KrigingParameters Approach, Panel[] Estimates, double[] ErrorsDb);

/// <summary>Weighs the approaches that were tried, and the estimate within each gather, by least squares on the hidden traces.</summary>
internal sealed class TrialBlend
{
    // In decibels: what an estimate must add to be worth its time.
    private const double WorthApproach = 0.2;
    private const double WorthGathers = 0.1;
    private const double LeastGatherWeight = 0.05;

    // Above this SNR a second approach adds little that can be seen, and would double the time. Above the next, a gather alone adds nothing.
    private const double GoodEnough = 10;
    private const double BeyondGathers = 15;

    // Below this SNR most of a prediction is the noise of the nearest traces, which fades over any distance.
    private const double Unreliable = 4;

    // A ray's own weights count as much as the overall ones once so many gates of traces lie on it.
    private const double GatesToTrust = 60;

    private readonly KrigingModel _scanned;
    private readonly TrialTruth[] _truths;
    private readonly Attempt[] _tried;
    private readonly int _best;
    private readonly double _interval;
    private readonly double[][] _gateWeights;

    public TrialBlend(KrigingModel scanned, TrialTruth[] truths, Attempt[] tried, int best, double interval)
    {
        _scanned = scanned;
        _truths = truths;
        _tried = tried;
        _best = best;
        _interval = interval;
        // Dividing by the errors makes least squares lower the decibels that the trials are scored by.
        double[] Energies(TrialTruth truth, int i) =>
            IsBalanced ? truth.Errors(tried[best].Estimates[i]) : [TrialTruth.Energy(truth.Samples, ..)];
        static double[] Weights(double[] energies) =>
            Array.ConvertAll(energies, energy => (1 / (energy * energies.Length) + 1 / energies.Sum()) / 2);
        _gateWeights = [.. truths.Select(Energies).Select(Weights)];
    }

    private bool IsBalanced => _scanned.Surface is not null;

    public KrigingModel Fit(GatherMethod? byGather)
    {
        var all = new Blending(_tried.Length);
        Visit(_tried, .._truths.Length, null, (traces, weight, _) => all.Add(traces, weight));
        double snr = -(IsBalanced ? _tried[_best].ErrorsDb.Average() : all.Fit(_best).ErrorDb);
        var rays = IsBalanced && snr < GoodEnough ? Rays() : null;
        double ErrorDb(params int[] chosen) =>
            rays is null
                ? all.Fit(chosen).ErrorDb
                : rays.Where(ray => !ray.Sums.IsEmpty).Sum(ray => ray.Gates * ray.Sums.Fit(chosen).ErrorDb) / rays.Sum(ray => ray.Gates);
        int[] chosen = [_best];
        if (snr < GoodEnough && _tried.Length > 1)
        {
            int second = Enumerable.Range(0, _tried.Length).Where(other => other != _best).MinBy(other => ErrorDb(_best, other));
            chosen = ErrorDb(_best, second) < ErrorDb(_best) - WorthApproach ? [_best, second] : chosen;
        }
        double[] weights = all.Fit(chosen).Weights;
        BlendWeight[] shares = [.. chosen.Select((tried, i) => new BlendWeight(_tried[tried].Approach, weights[i], weights[i]))];
        if (rays is not null)
        {
            shares = WithFans(shares, Array.ConvertAll(rays, ray => (ray.Sums.Fit(chosen).Weights, ray.Gates)));
        }
        double trust = Math.Round(Math.Clamp((snr - Unreliable) / (GoodEnough - Unreliable), 0, 1), 2);
        var model = _scanned with { Shares = shares, DipWeight = IsBalanced ? trust : null };
        return byGather is null || (IsBalanced && snr > BeyondGathers)
            ? model
            : WithGathers(model, [.. chosen.Select((tried, i) => Fanned(_tried[tried], shares[i].Fan))], byGather);
    }

    private static BlendWeight[] WithFans(BlendWeight[] shares, (double[] Weights, double Gates)[] rays) =>
        [
            .. shares.Select(
                (share, i) =>
                {
                    // The factors are relative to the weight, so that must not vanish.
                    double weight = Math.Max(share.Weight, 0.05);
                    double Factor((double[] Weights, double Gates) ray) =>
                        Math.Round(double.Lerp(share.Weight, ray.Weights[i], ray.Gates / (ray.Gates + GatesToTrust)) / weight, 3);
                    return new BlendWeight(share.Approach, weight, weight) { Fan = Array.ConvertAll(rays, Factor) };
                }
            ),
        ];

    private (Blending Sums, double Gates)[] Rays()
    {
        (Blending Sums, double Gates)[] rays = [.. Enumerable.Range(0, VelocityFan.Rays).Select(_ => (new Blending(_tried.Length), 0.0))];
        Visit(_tried, .._truths.Length, null, (traces, weight, place) =>
        {
            for (int ray = (int)place; ray < place + 1; ray++)
            {
                double share = 1 - Math.Abs(ray - place);
                rays[ray].Sums.Add(traces, share * weight);
                rays[ray].Gates += share;
            }
        });
        return rays;
    }

    private Attempt Fanned(Attempt attempt, double[]? factors)
    {
        var estimates = Array.ConvertAll(attempt.Estimates, estimate => estimate.Copy());
        for (int i = 0; i < estimates.Length && factors is not null; i++)
        {
            foreach (var (place, trace) in _truths[i].Positions.Index())
            {
                VelocityFan.Apply(estimates[i][place], factors, trace.Offset.Magnitude, _truths[i].Start, _interval);
            }
        }
        return attempt with { Estimates = estimates };
    }

    private KrigingModel WithGathers(KrigingModel model, Attempt[] attempts, GatherMethod byGather)
    {
        var guided = new Blending(attempts.Length + 1);
        int[] alone = [.. Enumerable.Range(0, attempts.Length)];
        int[] withGather = [.. alone, attempts.Length];
        bool Helps(double share)
        {
            var (weights, errorDb) = guided.Fit(withGather);
            return !guided.IsEmpty
                && weights[^1] >= share * LeastGatherWeight
                && errorDb < guided.Fit(alone).ErrorDb - share * WorthGathers;
        }
        void Add(Range trials) =>
            Visit(attempts, trials, byGather([.. _truths[trials].Select(truth => truth.Trial)]), (traces, weight, _) =>
                guided.Add(traces, weight)
            );

        // The network costs more than all the rest, so it is given up if the first trials show nothing at all.
        int first = Math.Min(CrossValidation.FirstTrials, _truths.Length);
        Add(..first);
        if (guided.IsEmpty || Helps(0.3))
        {
            Add(first.._truths.Length);
        }
        if (!Helps(1))
        {
            return model;
        }
        double[] beside = guided.Fit(withGather).Weights;
        return model with
        {
            Shares = [.. model.Shares.Select((share, i) => share with { WeightBesideGather = beside[i] })],
            GatherWeight = beside[^1],
        };
    }

    // Gives each gate of each trace: its estimates and then its truth, its weight, and its place in the fan.
    // With guides, only the traces that have one are given, and it follows the other estimates.
    private void Visit(Attempt[] attempts, Range trials, IReadOnlyDictionary<int, float[]>[]? guides, Action<float[][], double, double> add)
    {
        for (int i = trials.Start.Value; i < trials.End.Value; i++)
        {
            var truth = _truths[i];
            foreach (var (place, trace) in truth.Trial.Scored.Index())
            {
                float[]? guide = guides?[i - trials.Start.Value].GetValueOrDefault(trace)?[truth.Stretch ?? ..];
                foreach (var (number, gate) in guides is null || guide is not null ? truth.Gates.Index() : [])
                {
                    var estimates = attempts
                        .Select(tried => tried.Estimates[i][place][gate].ToArray())
                        .Append(guide?[gate])
                        .OfType<float[]>();
                    double time = truth.Start + (gate.Start.Value + gate.End.Value) * _interval / 2;
                    add(
                        [.. estimates, truth.Samples[place][gate].ToArray()],
                        _gateWeights[i][number],
                        VelocityFan.RayAt(truth.Positions[place].Offset.Magnitude, time)
                    );
                }
            }
        }
    }
}
