using System.Numerics.Tensors;
using SeisOnnx.Prestack;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Finds the traces that are reversed, or that have nothing in common with neighbours that have much in common with each other.</summary>
internal sealed class BadChannels
{
    private const int FewestTraces = 8;
    private const int FewestSamples = 48;
    private const int LongestRun = 12;

    // In Hz. Swell and ground roll lie below, and set good traces apart too.
    private const double LowCut = 15;

    private readonly Panel _line;
    private readonly TraceLinks _links;
    private readonly double[][] _usual;
    private readonly double[] _levels;
    private readonly NoiseKinds[] _found;

    private BadChannels(Panel line)
    {
        _line = line;
        _links = new(line);
        _found = new NoiseKinds[line.Count];
        _levels = [.. Enumerable.Range(0, line.Count).Select(trace => TraceGains.Rms(line[trace]))];
        _usual =
        [
            .. Enumerable
                .Range(1, 2)
                .Select(distance =>
                    Usual([.. Enumerable.Range(0, line.Count - distance).Select(i => Math.Abs(_links.Agreement(i, i + distance)))], 0.6)
                ),
        ];
    }

    /// <summary>What is wrong with each trace of a line.</summary>
    public static NoiseKinds[] Find(Panel line, bool[] live, double interval)
    {
        var found = new NoiseKinds[line.Count];
        // Across a gap, traces are not the neighbours that the others are.
        int[] traces = [.. Enumerable.Range(0, line.Count).Where(trace => live[trace])];
        if (traces.Length < FewestTraces || line.Samples < FewestSamples)
        {
            return found;
        }
        (int first, int count) = (traces[0], traces[^1] - traces[0] + 1);
        var span = line.Take([.. Enumerable.Range(first, count)]);
        double corner = interval > 0 ? LowCut * interval : 0.02;
        var search = new BadChannels(TraceFilter.Apply(span, frequency => 1 - TraceFilter.LowPass(frequency, corner, 8)));
        search.Search(live[first..(first + count)]);
        search._found.CopyTo(found, first);
        return found;
    }

    // A running quantile, which is a little above the median so that bad traces do not lower it.
    private static double[] Usual(double[] values, double share) =>
        [
            .. values
                .Select(
                    (_, i) =>
                        values[Math.Max(0, i - 8)..Math.Min(values.Length, i + 9)]
                            .Where(value => value > 0)
                            .DefaultIfEmpty(1)
                            .Order()
                            .ToArray()
                )
                .Select(near => near[(int)(share * near.Length)]),
        ];

    private void Search(bool[] live)
    {
        TurnRuns(live);
        // The worst first, as a bad trace makes its neighbours look half bad.
        var suspects = Enumerable
            .Range(0, _line.Count)
            .Where(trace => live[trace])
            .ToDictionary(trace => trace, trace => Fit(trace, live, 0).Share);
        while (suspects.Count > 0 && suspects.MinBy(suspect => (suspect.Value, suspect.Key)) is { Value: < 0.9, Key: var worst })
        {
            suspects.Remove(worst);
            if (Judge(worst, live) is not NoiseKinds.None and var kind)
            {
                _found[worst] = kind == _found[worst] ? NoiseKinds.None : kind;
                foreach (int near in Enumerable.Range(worst - 2, 5).Where(suspects.ContainsKey))
                {
                    suspects[near] = Fit(near, live, 0).Share;
                }
            }
        }
    }

    // A run of reversed traces fits together, and fits its neighbours at both ends only if it is turned.
    private void TurnRuns(bool[] live)
    {
        double Link(int first, int second) =>
            first >= 0 && second < _line.Count && live[first] && live[second]
                ? _links.Agreement(first, second) / _usual[second - first - 1][first]
                : 0;
        bool Flips(int i) =>
            Link(i - 1, i) < -0.6
            && Math.Max(Link(i - 2, i), Link(i - 1, i + 1)) < -0.4
            && _usual[0][i - 1] > 4 * _links.Chance(i - 1, i)
            && Shifts().All(shift => _links.Agreement(i - 1, i, shift) < -0.95 * _links.Agreement(i - 1, i));
        for (int first = 1; first < _line.Count; first++)
        {
            int end = first + 1;
            while (end < Math.Min(_line.Count, first + LongestRun) && Link(end - 1, end) > 0.4)
            {
                end++;
            }
            if (end - first > 1 && end < _line.Count && Flips(first) && Flips(end))
            {
                _found.AsSpan(first..end).Fill(NoiseKinds.ReversedChannels);
                first = end;
            }
        }
    }

    private IEnumerable<int> Shifts() => Enumerable.Range(-_links.Reach, 2 * _links.Reach + 1);

    // A trace's agreement with its sound neighbours as a share of what is usual there, and what chance would give on that scale.
    private (double Share, double Chance) Fit(int trace, bool[] live, int shift)
    {
        (double sum, double usual, double variance) = (0, 1e-9, 0);
        int Sign(int of) => _found[of] == NoiseKinds.ReversedChannels ? -1 : 1;
        for (int other = Math.Max(0, trace - 2); other <= Math.Min(_line.Count - 1, trace + 2); other++)
        {
            if (other != trace && live[other] && _found[other] != NoiseKinds.NoisyChannels)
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

    private NoiseKinds Judge(int trace, bool[] live)
    {
        var (share, chance) = Fit(trace, live, 0);
        if (share > 0.55 && _levels[trace] < 1.2 * _levels[Math.Max(0, trace - 2)..Math.Min(_levels.Length, trace + 3)].Average())
        {
            return NoiseKinds.None;
        }
        // A static shift of half a period looks like a reversal, but then the shifted trace fits better still.
        double shifted = Shifts().Max(shift => Fit(trace, live, shift).Share);
        // Another reversed trace two places on makes up for half of the misfit.
        bool opposed = share < -0.55 || (share < -0.3 && trace > 0 && trace < _line.Count - 1 && Opposes(trace - 1) && Opposes(trace));
        // Between gaps, two traces that oppose each other do not show which is the reversed one.
        bool Witnessed(int way) =>
            Enumerable
                .Range(1, 2)
                .Select(step => trace + way * step)
                .Any(other => (uint)other >= _line.Count || (live[other] && _found[other] != NoiseKinds.NoisyChannels));
        if (opposed && Witnessed(-1) && Witnessed(1) && -share > 1.05 * shifted && -share > 2.5 * chance)
        {
            return NoiseKinds.ReversedChannels;
        }
        double[] levels = [.. _levels[Math.Max(0, trace - 4)..Math.Min(_levels.Length, trace + 5)].Where(level => level > 0).Order()];
        bool odd = _levels[trace] / levels[levels.Length / 2] is > 2.5 or < 0.4;
        bool unrelated = !opposed && share < (odd ? 0.55 : 0.45) && shifted < (odd ? 0.75 : 0.65) && 1 - share > (odd ? 2 : 3.5) * chance;
        bool drowned = _levels[trace] > 1.7 * levels[levels.Length / 2] && IsDrowned(trace, live);
        return (unrelated || drowned) && !RecordsTheShot(trace, live) ? NoiseKinds.NoisyChannels : NoiseKinds.None;
    }

    private bool Opposes(int first) => _links.Agreement(first, first + 1) < -0.7 * _usual[0][first];

    // Its signal may still show at some frequencies, but most of its energy is unlike that of two neighbours that are alike.
    private bool IsDrowned(int trace, bool[] live)
    {
        double Likeness(int first, int second) =>
            Shifts()
                .Max(shift =>
                    Math.Abs(
                        TensorPrimitives.CosineSimilarity(
                            _line[first][Math.Max(0, shift)..^Math.Max(0, -shift)],
                            _line[second][Math.Max(0, -shift)..^Math.Max(0, shift)]
                        )
                    )
                );
        return trace > 0
            && trace < _line.Count - 1
            && live[trace - 1]
            && live[trace + 1]
            && Math.Max(Likeness(trace, trace - 1), Likeness(trace, trace + 1)) < 0.65 * Likeness(trace - 1, trace + 1)
            && Likeness(trace - 1, trace + 1) > 0.6;
    }

    // Near the source, good traces may differ wholly in their waves. Their amplitudes still rise and fall together, which noise does not.
    private bool RecordsTheShot(int trace, bool[] live)
    {
        float[] Dataset(int of)
        {
            float[] level = Envelope.Rms([_line.Take([of])], null, traces: 1, Math.Max(8, 2 * _links.Reach)).Values;
            TensorPrimitives.Add(level, 0.01f * (float)_levels[of] + 1e-20f, level);
            TensorPrimitives.Log(level, level);
            TensorPrimitives.Subtract(level, TensorPrimitives.Sum(level) / level.Length, level);
            return level;
        }
        float[] own = Dataset(trace);
        var others = Enumerable.Range(trace - 2, 5).Where(other => other != trace && (uint)other < _line.Count && live[other]);
        return TraceGains.Rms(own) > 0.5 && others.Any(other => TensorPrimitives.CosineSimilarity(own, Dataset(other)) > 0.7);
    }
}
