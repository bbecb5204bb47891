using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Finds a line's <see cref="Calibration"/>. What cannot be measured on the traces is tried on a short piece of the line, with a quick SRME.</summary>
internal sealed class CalibrationSearch
{
    private const int PieceStations = 28;
    private const int MostOffsets = 40;
    private const int MostSamples = 512;
    private const double Middle = 0.5;

    private static readonly CalibrationThresholds Thresholds = CalibrationThresholds.Default;

    private readonly MarineLine _line;
    private readonly Work _work;
    private readonly Work.Meter _meter;
    private readonly Dictionary<(Calibration, double), Scores> _scores = [];
    private readonly FirstArrivals _arrivals;

    private CalibrationSearch(MarineLine line, Work work)
    {
        _line = line;
        _arrivals = new(line);
        _work = work with { Progress = null };
        _meter = work.Start("Calibrating", 16, "trials");
    }

    /// <param name="line">As it was recorded.</param>
    /// <param name="given">What is known already.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static Calibration Of(MarineLine line, CalibrationChoices given, Work work)
    {
        var search = new CalibrationSearch(line, work);
        var found = new Calibration
        {
            Strengths = SurfaceConsistentGains.Of(line, search._arrivals, work),
            DirectWave = search._arrivals.DirectWave,
            GainPower = given.GainPower ?? 0,
            ExtendsBeyondEnds = given.ExtendsBeyondEnds ?? true,
            Obliquity = given.Obliquity ?? 0,
        };
        if (given.FollowsSeaFloor != false)
        {
            found = search.WithSeaFloor(found);
        }
        if (given.ExtendsBeyondEnds is null && line.IsTowed)
        {
            found = search.Better(found, found with { ExtendsBeyondEnds = false }, search.Front);
        }
        // A gain shows only in how the multiples of different times compare.
        if (given.GainPower is null && line.SamplesFromZero > 3 * search._arrivals.SeaFloor)
        {
            double power = search.GainPower(found);
            found = power == 0 ? found : search.WithGain(found, power);
        }
        // A curve that was picked wrongly would do harm.
        if (given.FollowsSeaFloor is null)
        {
            found = search.Better(found, found with { SeaFloor = null }, Middle);
        }
        if (given.Obliquity is null)
        {
            found = search.WithObliquity(found);
        }
        // The obliquity changes amplitudes with time too.
        if (given.GainPower is null && found.GainPower != 0)
        {
            found = search.WithGain(found, search.Refined(found, 0.2));
        }
        // The trials go without it, as it would double their time.
        return found with { FillsNearOffsets = true };
    }

    private static bool Beats(double score, double other, double share) => score < other - share * (Math.Abs(score) + 0.1);

    private Calibration Better(Calibration present, Calibration other, double place) =>
        Beats(Score(other, place), Score(present, place), Thresholds.Worth) ? other : present;

    // The trials see near offsets only, where the obliquity does little. So ghosts that show in the direct wave settle it.
    private Calibration WithObliquity(Calibration upright)
    {
        var ghosted = upright with { Obliquity = -1 };
        return _arrivals.ShowsGhosts || Better(upright, ghosted, Middle) == ghosted
            ? ghosted
            : Better(upright, upright with { Obliquity = 1 }, Middle);
    }

    // The end of a streamer line at which the shots lie outermost.
    private double Front => _line.Shots[_line.Shots.Count / 2].Offsets.Average() > 0 ? 0 : 1;

    // The curve's decay depends on the gain.
    private Calibration WithSeaFloor(Calibration known) =>
        known with
        {
            SeaFloor = SeaFloorCurve.Of((known with { SeaFloor = null }).Remove(_line)),
        };

    // A curve that was given up stays so.
    private Calibration WithGain(Calibration known, double power) =>
        known.SeaFloor is null ? known with { GainPower = power } : WithSeaFloor(known with { GainPower = power });

    // Walks downhill in long steps: to higher powers, and if that gains nothing, to lower ones. A power near zero is taken for none.
    private double GainPower(Calibration known)
    {
        const double Step = 0.5;
        Dictionary<double, Scores> tried = new() { [0] = Try(known, Middle) };
        Scores At(double power) => tried.TryGetValue(power, out var scores) ? scores : tried[power] = Try(WithGain(known, power), Middle);
        var plain = At(0);
        double best = 0;
        int misses = 0;
        for (double power = Step; power <= Thresholds.MostGainPower; power += Step)
        {
            bool better = At(power).Loud < At(best).Loud;
            best = better ? power : best;
            misses = better ? 0 : misses + 1;
            // Far from the truth the score is nearly flat, so one step uphill does not end the walk while little has been removed.
            if (misses >= (At(best).Loud > Thresholds.MuchRemoved ? 3 : 1))
            {
                break;
            }
        }
        while (best <= 0 && best - Step >= Thresholds.LeastGainPower && At(best - Step).Loud < At(best).Loud)
        {
            best -= Step;
        }
        // Without multiples, a wrong gain can still weaken a loud primary, but it adds energy everywhere else.
        var found = At(best);
        bool clear = Beats(found.Loud, plain.Loud, Thresholds.WorthOfGain) || Beats(found.Even, plain.Even, Thresholds.WorthOfGain);
        return clear && Math.Max(found.Loud, found.Even) < Thresholds.SomethingRemoved ? Vertex(best, Step, power => At(power).Loud) : 0;
    }

    private double Refined(Calibration known, double step) =>
        Math.Round(Vertex(known.GainPower, step, power => Score(known with { GainPower = power }, Middle)), 2);

    private static double Vertex(double middle, double step, Func<double, double> score)
    {
        double left = score(middle - step);
        double right = score(middle + step);
        double bend = left - 2 * score(middle) + right;
        double downhill = left < right ? -1 : 1;
        return middle + step * (bend > 0 ? Math.Clamp(0.5 * (left - right) / bend, -1, 1) : downhill);
    }

    private double Score(Calibration calibration, double place) => Try(calibration, place).Loud;

    // The place runs from 0 at the line's first shots to 1 at its last.
    private Scores Try(Calibration calibration, double place)
    {
        if (_scores.TryGetValue((calibration, place), out var known))
        {
            return known;
        }
        double step = (_line.Shots[^1].Position - _line.Shots[0].Position) / (_line.Shots.Count - 1);
        int length = (int)
            Math.Clamp((PieceStations + MostOffsets) * _line.Spacing / step, Math.Min(8, _line.Shots.Count), _line.Shots.Count);
        int start = (int)(place * (_line.Shots.Count - length));
        var piece = Cut(calibration.Remove(_line), start..(start + length));
        // A streamer's shots are predicted from those that it trails over, so the scored ones lie toward the front.
        int count = Math.Min(piece.Shots.Count, 12);
        int first = (int)((piece.Shots.Count - count) * (place == Middle && _line.IsTowed ? 0.25 + 0.5 * Front : place));
        var trial = new SrmeTrial(piece.Shots[first].Position, piece.Shots[first + count - 1].Position);
        var multiples = new LineMultiples(piece, trial)
            .Estimate(_work, Enumerable.Range(first, count))
            .SelectMany(part => part.ToArray())
            .ToArray();
        _meter.Advance(1);
        float[] gain = calibration.Gain(_line);
        var shots = Array.ConvertAll(multiples, shot => Left(piece, piece.Shots[shot.Key], shot.Value, gain));
        return _scores[(calibration, place)] = new(shots.Average(shot => shot.Loud), shots.Average(shot => shot.Even));
    }

    // Local ratios from the first multiple on.
    private Scores Left(MarineLine piece, LineShot shot, Panel multiples, float[] gain)
    {
        var data = shot.Read().Keep(shot.Live);
        Amplitudes.Scale(multiples.Values, -Amplitudes.Normalize(data, shot.Live));
        int duration = (int)Math.Ceiling(_arrivals.Period / 3);
        var before = Envelope.Rms([data], shot.Live, traces: 2, duration);
        var after = Envelope.Rms([data.Minus(multiples.Keep(shot.Live))], shot.Live, traces: 2, duration);
        double floor = Math.Max(0, _arrivals.SeaFloor - (_line.Delay - piece.Delay));
        double loud = 0;
        double weights = 1e-30;
        double even = 0;
        int count = 0;
        for (int trace = 0; trace < data.Count; trace++)
        {
            if (!shot.Live[trace])
            {
                continue;
            }
            double first = double.Hypot(1.7 * floor, piece.WaterTime(shot.Offsets[trace])) - piece.Delay;
            for (int t = (int)Math.Max(0, first); t < data.Samples; t += 2)
            {
                double weight = before[trace][t] * gain[t];
                weights += weight;
                double left = Math.Log(Math.Min(4, Math.Pow((after[trace][t] + 1e-10) / (before[trace][t] + 1e-10), 2)) + 0.003);
                loud += weight * left;
                even += left;
                count++;
            }
        }
        return new(loud / weights, even / Math.Max(1, count));
    }

    // Some shots, with their nearer traces and earlier samples.
    private MarineLine Cut(MarineLine line, Range shots)
    {
        double nearest = line.Shots.SelectMany(shot => shot.Offsets).Min(Math.Abs);
        int samples = Math.Min(line.Samples, Math.Max(MostSamples, (int)(3.5 * _arrivals.SeaFloor - line.Delay)));
        LineShot Near(LineShot shot)
        {
            int[] near =
            [
                .. Enumerable
                    .Range(0, shot.Offsets.Length)
                    .Where(i => Math.Abs(shot.Offsets[i]) <= nearest + MostOffsets * line.Spacing)
                    .DefaultIfEmpty(),
            ];
            Panel Read()
            {
                var whole = shot.Read();
                var part = new Panel(1, near.Length, samples);
                for (int i = 0; i < near.Length; i++)
                {
                    whole[near[i]][..samples].CopyTo(part[i]);
                }
                return part;
            }
            return new(shot.Position, Array.ConvertAll(near, i => shot.Offsets[i]), Array.ConvertAll(near, i => shot.Live[i]), Read);
        }
        return line with { Shots = [.. line.Shots.Take(shots).Select(Near)], Samples = samples };
    }

    /// <param name="Loud">With each place counted by its recorded amplitude: the same in every trial, and little in a faint tail.</param>
    /// <param name="Even">With all places counted alike.</param>
    private readonly record struct Scores(double Loud, double Even);
}
