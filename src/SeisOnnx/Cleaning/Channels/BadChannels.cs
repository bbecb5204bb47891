using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Finds the traces that are reversed, or that have nothing in common with neighbours that have much in common with each other.</summary>
internal sealed class BadChannels
{
    private static readonly ChannelThresholds Limits = ChannelThresholds.Default;

    private readonly Panel _line;
    private readonly TraceLinks _links;
    private readonly double[][] _usual;
    private readonly double[] _levels;
    private readonly ChannelRule[] _found;
    private readonly double[] _fits;
    private readonly double[] _shiftedFits;

    private BadChannels(Panel line)
    {
        _line = line;
        _links = new(line);
        _found = new ChannelRule[line.Count];
        _fits = new double[line.Count];
        _shiftedFits = new double[line.Count];
        _levels = [.. Enumerable.Range(0, line.Count).Select(trace => Statistics.Rms(line[trace]))];
        _usual =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(distance =>
                    Usual([.. Enumerable.Range(0, line.Count - distance).Select(i => Math.Abs(_links.Agreement(i, i + distance)))])
                ),
        ];
    }

    /// <summary>What is wrong with each trace of a line.</summary>
    public static ChannelVerdict[] Find(Panel line, bool[] live, double interval)
    {
        var verdicts = new ChannelVerdict[line.Count];
        // Across a gap, traces are not the neighbours that the others are.
        int[] traces = [.. Enumerable.Range(0, line.Count).Where(trace => live[trace])];
        if (traces.Length < Limits.Fewest.Traces || line.Samples < Limits.Fewest.Samples)
        {
            return verdicts;
        }
        int first = traces[0];
        int count = traces[^1] - first + 1;
        var search = new BadChannels(WithoutLowest(line.Take([.. Enumerable.Range(first, count)]), interval));
        search.Search(live[first..(first + count)]);
        for (int i = 0; i < count; i++)
        {
            verdicts[first + i] = new(search._found[i], search._fits[i], search._usual[0][Math.Min(i, count - 2)], search._shiftedFits[i]);
        }
        return verdicts;
    }

    public static Panel WithoutLowest(Panel line, double interval)
    {
        // Very coarse samples keep at least the upper half of their band.
        double corner = interval > 0 ? Math.Min(Limits.LowCutHz * interval, 0.25) : Limits.LowCutCycles;
        return TraceFilter.Apply(line, frequency => 1 - TraceFilter.LowPass(frequency, corner, 8));
    }

    /// <summary>The normalised correlation of two traces, with the first taken some samples later.</summary>
    public static double Correlation(ReadOnlySpan<float> first, ReadOnlySpan<float> second, int shift) =>
        TensorPrimitives.CosineSimilarity(
            first[Math.Max(0, shift)..^Math.Max(0, -shift)],
            second[Math.Max(0, -shift)..^Math.Max(0, shift)]
        );

    // A running quantile of the values that are known.
    private static double[] Usual(double[] values)
    {
        double Around(int i)
        {
            double[] near = Array.FindAll(values[Math.Max(0, i - 8)..Math.Min(values.Length, i + 9)], value => value > 0);
            return near.Length > 0 ? Statistics.Quantile<double>(near, Limits.UsualQuantile) : 1;
        }
        return [.. Enumerable.Range(0, values.Length).Select(Around)];
    }

    private void Search(bool[] live)
    {
        FindRuns(live);
        var suspects = Enumerable.Range(0, _line.Count).Where(trace => live[trace]).ToHashSet();
        void Measure(IEnumerable<int> traces)
        {
            foreach (int trace in traces.Where(trace => (uint)trace < _line.Count && live[trace]))
            {
                _fits[trace] = Fit(trace, live, 0).Share;
            }
        }
        Measure(suspects);
        while (suspects.Count > 0)
        {
            // The worst first, as a bad trace makes its neighbours look half bad.
            int worst = suspects.MinBy(trace => (_fits[trace], trace));
            if (_fits[worst] >= Limits.SuspectFit)
            {
                break;
            }
            suspects.Remove(worst);
            var rule = Judge(worst, live);
            if (rule != ChannelRule.None)
            {
                _found[worst] = rule.Kind() == _found[worst].Kind() ? ChannelRule.None : rule;
                Measure(Enumerable.Range(worst - 2, 5));
            }
        }
    }

    // A run of reversed traces fits together, and fits its neighbours at both ends only with the opposite sign.
    private void FindRuns(bool[] live)
    {
        double Link(int first, int second) =>
            first >= 0 && second < _line.Count && live[first] && live[second]
                ? _links.Agreement(first, second) / _usual[second - first - 1][first]
                : 0;
        bool Flips(int i) =>
            Link(i - 1, i) < Limits.Run.Adjacent
            && Math.Max(Link(i - 2, i), Link(i - 1, i + 1)) < Limits.Run.Second
            && _usual[0][i - 1] > Limits.RunEnd.Deviations * _links.Chance(i - 1, i)
            && Shifts().All(shift => _links.Agreement(i - 1, i, shift) < -Limits.RunEnd.Shifted * _links.Agreement(i - 1, i));
        for (int first = 1; first < _line.Count; first++)
        {
            int end = first + 1;
            while (end < Math.Min(_line.Count, first + Limits.LongestRun) && Link(end - 1, end) > Limits.Run.Within)
            {
                end++;
            }
            if (end - first > 1 && end < _line.Count && Flips(first) && Flips(end))
            {
                _found.AsSpan(first..end).Fill(ChannelRule.OpposedRun);
                first = end;
            }
        }
    }

    private IEnumerable<int> Shifts() => Enumerable.Range(-_links.Reach, 2 * _links.Reach + 1);

    // A trace's agreement with its sound neighbours as a share of what is usual there, and what chance would give on that scale.
    private (double Share, double Chance) Fit(int trace, bool[] live, int shift)
    {
        (double sum, double usual, double variance) = (0, 1e-9, 0);
        int Sign(int of) => _found[of].Kind() == NoiseKinds.ReversedChannels ? -1 : 1;
        for (int other = Math.Max(0, trace - 2); other <= Math.Min(_line.Count - 1, trace + 2); other++)
        {
            if (other != trace && live[other] && _found[other].Kind() != NoiseKinds.NoisyChannels)
            {
                double expected = _usual[Math.Abs(other - trace) - 1][Math.Min(other, trace)];
                double weight = Math.Pow(expected, 3);
                sum += weight * Sign(trace) * Sign(other) * _links.Agreement(other, trace, shift);
                usual += weight * expected;
                variance += weight * _links.Chance(other, trace);
            }
        }
        return usual > 1e-9 ? (sum / usual, variance / usual) : (1, 1);
    }

    private ChannelRule Judge(int trace, bool[] live)
    {
        var (share, chance) = Fit(trace, live, 0);
        if (
            share > Limits.Sound.Fit
            && _levels[trace] < Limits.Sound.Level * _levels[Math.Max(0, trace - 2)..Math.Min(_levels.Length, trace + 3)].Average()
        )
        {
            return ChannelRule.None;
        }
        // A static shift of half a period looks like a reversal, but then the shifted trace fits better still.
        double shifted = Shifts().Max(shift => Fit(trace, live, shift).Share);
        _shiftedFits[trace] = shifted;
        bool opposed =
            share < Limits.Opposed.Alone
            || (share < Limits.Opposed.BesideAnother && trace > 0 && trace < _line.Count - 1 && Opposes(trace - 1) && Opposes(trace));
        // Between gaps, two traces that oppose each other do not show which is the reversed one.
        bool Witnessed(int way) =>
            Enumerable
                .Range(1, 2)
                .Select(step => trace + way * step)
                .Any(other => (uint)other >= _line.Count || (live[other] && _found[other].Kind() != NoiseKinds.NoisyChannels));
        if (
            opposed
            && Witnessed(-1)
            && Witnessed(1)
            && -share > Limits.Reversal.OverShift * shifted
            && -share > Limits.Reversal.Deviations * chance
        )
        {
            return ChannelRule.Opposed;
        }
        double[] around = _levels[Math.Max(0, trace - 4)..Math.Min(_levels.Length, trace + 5)];
        double level = _levels[trace] / Statistics.Median(around.Where(other => other > 0).DefaultIfEmpty(1));
        var most = level > Limits.OddLevel || level < 1 / Limits.OddLevel ? Limits.UnrelatedAndOdd : Limits.Unrelated;
        var rule =
            !opposed && share < most.Fit && shifted < most.Shifted && 1 - share > most.Deviations * chance ? ChannelRule.Unrelated
            : level > Limits.Drowned.Level && IsDrowned(trace, live) ? ChannelRule.Drowned
            : ChannelRule.None;
        return rule == ChannelRule.None || RecordsTheShot(trace, live) ? ChannelRule.None : rule;
    }

    private bool Opposes(int first) => _links.Agreement(first, first + 1) < Limits.Opposed.Link * _usual[0][first];

    // Its signal may still show at some frequencies, but most of its energy is unlike that of two neighbours that are alike.
    private bool IsDrowned(int trace, bool[] live)
    {
        double Likeness(int first, int second) => Shifts().Max(shift => Math.Abs(Correlation(_line[first], _line[second], shift)));
        return trace > 0
            && trace < _line.Count - 1
            && live[trace - 1]
            && live[trace + 1]
            && Math.Max(Likeness(trace, trace - 1), Likeness(trace, trace + 1)) < Limits.Drowned.Own * Likeness(trace - 1, trace + 1)
            && Likeness(trace - 1, trace + 1) > Limits.Drowned.Neighbours;
    }

    // Near the source, good traces may differ wholly in their waves. Their amplitudes still rise and fall together, which noise does not.
    private bool RecordsTheShot(int trace, bool[] live)
    {
        float[] LogEnvelope(int of)
        {
            float[] level = Envelope.Rms([_line.Take([of])], null, traces: 1, Math.Max(8, 2 * _links.Reach)).Values;
            TensorPrimitives.Add(level, 0.01f * (float)_levels[of] + 1e-20f, level);
            TensorPrimitives.Log(level, level);
            TensorPrimitives.Subtract(level, TensorPrimitives.Sum(level) / level.Length, level);
            return level;
        }
        float[] own = LogEnvelope(trace);
        var others = Enumerable.Range(trace - 2, 5).Where(other => other != trace && (uint)other < _line.Count && live[other]);
        return Statistics.Rms(own) > Limits.Envelope.Variation
            && others.Any(other => TensorPrimitives.CosineSimilarity(own, LogEnvelope(other)) > Limits.Envelope.Correlation);
    }
}
