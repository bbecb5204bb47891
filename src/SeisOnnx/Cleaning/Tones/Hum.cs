using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>
/// Subtracts a tone and its harmonics from each trace that has them (Butler and Russell, 1993). The sinusoids are fitted where the signal is
/// weakest, so no notch is cut in it.
/// </summary>
internal sealed class Hum
{
    private const int MostFamilies = 3;
    private const int MostHarmonics = 15;
    private const int FewestSamples = 64;

    private static readonly HumThresholds Limits = HumThresholds.Default;

    private readonly Panel _line;
    private readonly int[] _traces;
    private readonly double[] _found;

    private Hum(Panel line, bool[] live)
    {
        _line = line;
        _traces = [.. Enumerable.Range(0, line.Count).Where(trace => live[trace])];
        _found = new double[line.Count];
    }

    /// <summary>Where the background is measured, in cycles a trace from the tone.</summary>
    public static double[] Probes { get; } = [-6, -5, -4, -3, 3, 4, 5, 6];

    private bool IsSearchable => _line.Samples >= FewestSamples && _traces.Length > 0;

    /// <summary>Cleans a line in place, and gives for each trace the fundamental frequency that it had, in cycles a sample, or zero.</summary>
    /// <param name="line">The traces.</param>
    /// <param name="live">Which hold data.</param>
    /// <param name="interval">In seconds, or zero if it is unknown.</param>
    /// <param name="search">What makes the search accept a tone.</param>
    /// <param name="expected">Frequencies in cycles a sample that are tried on each trace, even if the search does not find them.</param>
    public static double[] Remove(Panel line, bool[] live, double interval, HumThresholds search, params double[] expected)
    {
        var hum = new Hum(line, live);
        var found = hum.RemoveFound(interval, search);
        foreach (double cycles in expected.Where(cycles => cycles is > 0 and < 0.5 && hum.IsSearchable))
        {
            if (found.All(other => Math.Abs(other - cycles) > Limits.Wander * cycles))
            {
                hum.RemoveFamily(cycles);
            }
        }
        return hum._found;
    }

    /// <summary>The fundamental frequencies of a line, in cycles a sample.</summary>
    public static List<double> Fundamentals(Panel line, bool[] live, double interval) =>
        new Hum(line.Copy(), live).RemoveFound(interval, Limits);

    /// <summary>Rises over the first tenth of a trace and falls over the last, which keeps other frequencies from leaking in.</summary>
    public static float[] Taper(int samples) =>
        [
            .. Enumerable
                .Range(0, samples)
                .Select(t => MathF.Pow(float.SinPi(Math.Min(0.5f, (Math.Min(t, samples - 1 - t) + 0.5f) * 5 / samples)), 2)),
        ];

    private List<double> RemoveFound(double interval, HumThresholds search)
    {
        List<double> families = [];
        while (families.Count < MostFamilies && IsSearchable && HumSearch.Find(_line, _traces, interval, families, search) is { } tone)
        {
            RemoveFamily(tone.Cycles);
            families.Add(tone.Cycles);
        }
        return families;
    }

    private void RemoveFamily(double fundamental)
    {
        int samples = _line.Samples;
        // The recorder's filter stops what is beyond the Nyquist frequency, but resampling may fold the first harmonics back.
        var candidates = Enumerable
            .Range(1, MostHarmonics)
            .Where(n => n * fundamental < 0.5 || n <= 3)
            .Select(n => Math.Abs(Math.IEEERemainder(n * fundamental, 1)));
        Harmonic[] harmonics = [.. candidates.Where(cycles => cycles * samples > 8).Select(cycles => new Harmonic(samples, cycles))];
        var rest = _line.Take(_traces);
        var weights = Weights(rest);
        int[] having = new int[harmonics.Length];
        for (int round = 0; round < 2; round++)
        {
            // The first round shows what is under the hum, and so where to fit it.
            weights = round == 0 ? weights : Weights(rest);
            rest = _line.Take(_traces);
            for (int trace = 0; trace < rest.Count; trace++)
            {
                foreach (
                    var (n, harmonic) in harmonics
                        .Index()
                        .Where(pair => round == 0 || pair.Index == 0 || having[pair.Index] >= Math.Min(2, rest.Count))
                )
                {
                    double strength = harmonic.Remove(rest[trace], weights[trace], drifts: round > 0);
                    having[n] += round == 0 && strength > Limits.Present ? 1 : 0;
                    if (round > 0 && strength > Limits.Significant && _found[_traces[trace]] == 0)
                    {
                        _found[_traces[trace]] = fundamental;
                    }
                }
            }
        }
        foreach (var (i, trace) in _traces.Index())
        {
            var before = _line[trace];
            for (int t = 0; t < samples; t++)
            {
                before[t] = weights[i][t] > 0 ? rest[i][t] : before[t];
            }
        }
    }

    // The inverse of each trace's local power, with nothing for a mute.
    private Panel Weights(Panel rest)
    {
        var rough = rest.Blank();
        for (int trace = 0; trace < rest.Count; trace++)
        {
            TensorPrimitives.Subtract(rest[trace][1..], rest[trace][..^1], rough[trace][1..]);
        }
        var weights = Envelope.Rms([rough], null, traces: 0.1f, samples: 20);
        float[] taper = Taper(rest.Samples);
        for (int trace = 0; trace < rest.Count; trace++)
        {
            var row = weights[trace];
            var recorded = _line[_traces[trace]];
            float usual = TensorPrimitives.SumOfSquares(row) / row.Length + 1e-30f;
            for (int t = 0; t < row.Length; t++)
            {
                bool muted = recorded[t] == 0 && recorded[Math.Max(0, t - 1)] * recorded[Math.Min(row.Length - 1, t + 1)] == 0;
                row[t] = muted ? 0 : taper[t] / (row[t] * row[t] / usual + 0.003f);
            }
        }
        return weights;
    }

    private sealed class Harmonic(int samples, double cycles)
    {
        private readonly Tone[] _shapes = [.. Enumerable.Range(0, 3).Select(degree => new Tone(samples, cycles, degree))];
        private readonly Tone[] _beside = [.. Probes.Select(bins => new Tone(samples, cycles + bins / samples))];

        // Returns its power over the background's. A trace in which that is small is left as it is.
        public double Remove(Span<float> trace, ReadOnlySpan<float> weights, bool drifts)
        {
            float[] rest = [.. trace];
            float[] weighted = new float[rest.Length];
            TensorPrimitives.Multiply(rest, weights, weighted);
            double own = _shapes[0].PowerOf(weighted);
            _shapes[0].Subtract(rest, weights);
            TensorPrimitives.Multiply(rest, weights, weighted);
            double background = _beside.Average(tone => tone.PowerOf(weighted)) + 1e-30;
            if (own <= Limits.Significant * background)
            {
                return own / background;
            }
            _shapes[0].Subtract(trace, weights, 1 - background / own);
            for (int degree = 1; degree < _shapes.Length && drifts && own > Limits.Loud * background; degree++)
            {
                TensorPrimitives.Multiply(trace, weights, weighted);
                double drift = _shapes[degree].PowerOf(weighted) / background;
                if (drift > Limits.Present)
                {
                    _shapes[degree].Subtract(trace, weights, 1 - 1 / drift);
                    _shapes[0].Subtract(trace, weights);
                }
            }
            return own / background;
        }
    }
}
