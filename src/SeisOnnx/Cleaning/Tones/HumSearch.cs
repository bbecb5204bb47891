using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Finds the frequency of a steady tone: a narrow peak in the spectrum that is there all through the traces.</summary>
internal static class HumSearch
{
    private const int MostTraces = 32;

    /// <summary>The fundamental frequency in cycles a sample and why it counts, or null.</summary>
    /// <param name="line">The traces.</param>
    /// <param name="traces">The live ones.</param>
    /// <param name="interval">In seconds, or zero if it is unknown.</param>
    /// <param name="known">Frequencies that have been removed already.</param>
    /// <param name="limits">What makes hum.</param>
    public static (double Cycles, HumRule Rule)? Find(
        Panel line,
        int[] traces,
        double interval,
        IReadOnlyList<double> known,
        HumThresholds limits
    )
    {
        int samples = line.Samples;
        var balanced = Balanced(line.Take(traces));
        double[] power = TraceFilter.PowerSpectrum(balanced);
        double step = 0.5 / (power.Length - 1);
        double Prominence(int k)
        {
            double Side(int way) =>
                Statistics.Median(Enumerable.Range(3, 9).Select(i => power[Math.Clamp(k + way * i, 0, power.Length - 1)]));
            return power[k] / (Math.Max(Side(-1), Side(1)) + 1e-30);
        }
        bool NearMains(double cycles, double slackSteps = 0.5) =>
            interval > 0
            && limits.MainsHz.Any(hertz => Math.Abs(cycles - hertz * interval) < limits.Wander * hertz * interval + slackSteps * step);
        var peaks = Enumerable
            .Range(12, Math.Max(0, power.Length - 13))
            .Where(k => power[k] >= power[k - 1] && power[k] > power[k + 1] && known.All(other => Math.Abs(k * step - other) > 3 * step))
            .Select(k => (Cycles: k * step, Height: Prominence(k)))
            .Where(peak => peak.Height > (NearMains(peak.Cycles) ? limits.Hint.AtTheMains : limits.Hint.Elsewhere))
            .OrderByDescending(peak => peak.Height * (NearMains(peak.Cycles) ? 1e6 : 1))
            .Take(4);
        foreach (var (rough, _) in peaks)
        {
            var tone = new Tone(samples, rough);
            var loudest = balanced.Take([
                .. Enumerable.Range(0, balanced.Count).OrderByDescending(i => tone.PowerOf(balanced[i])).Take(MostTraces),
            ]);
            double cycles = Refine(loudest, rough, step);
            bool isMains = NearMains(cycles, limits.SlackSteps) && cycles * samples >= limits.FewestPeriods;
            if (
                SteadyTraces(loudest, cycles, isMains ? limits.Proof.AtTheMains : limits.Proof.Elsewhere, limits.Drift)
                >= Math.Min(2, loudest.Count)
            )
            {
                return (cycles, isMains ? HumRule.Mains : HumRule.StrongTone);
            }
        }
        return null;
    }

    // Differenced, with a slow gain control and tapered ends: then neither loud arrivals nor low frequencies hide a tone.
    private static Panel Balanced(Panel traces)
    {
        for (int trace = 0; trace < traces.Count; trace++)
        {
            float[] values = [.. traces[trace]];
            TensorPrimitives.Subtract(values.AsSpan(1), values.AsSpan(..^1), traces[trace][1..]);
            traces[trace][0] = 0;
        }
        var level = Envelope.Rms([traces], null, traces: 0.1f, samples: 24);
        float[] taper = Hum.Taper(traces.Samples);
        for (int trace = 0; trace < traces.Count; trace++)
        {
            TensorPrimitives.Add(level[trace], 0.05f * (float)Statistics.Rms(traces[trace]) + 1e-20f, level[trace]);
            TensorPrimitives.Divide(traces[trace], level[trace], traces[trace]);
            TensorPrimitives.Multiply(traces[trace], taper, traces[trace]);
        }
        return traces;
    }

    // A ternary search for the top of the peak. Squaring the powers lets the traces with the clearest tone decide.
    private static double Refine(Panel traces, double rough, double step)
    {
        double Height(double cycles)
        {
            var tone = new Tone(traces.Samples, cycles);
            return Enumerable.Range(0, traces.Count).Sum(trace => Math.Pow(tone.PowerOf(traces[trace]), 2));
        }
        (double low, double high) = (rough - step, rough + step);
        for (int round = 0; round < 16; round++)
        {
            (double left, double right) = (0.6 * low + 0.4 * high, 0.4 * low + 0.6 * high);
            (low, high) = Height(left) > Height(right) ? (low, right) : (left, high);
        }
        return (low + high) / 2;
    }

    // The traces in which the tone stands out of the nearby frequencies, in both halves of the record.
    private static int SteadyTraces(Panel traces, double cycles, double least, double mostDrift)
    {
        int samples = traces.Samples;
        var tone = new Tone(samples, cycles);
        var drift = new Tone(samples, cycles, degree: 1);
        Tone[] beside = [.. Hum.Probes.Select(bins => new Tone(samples, cycles + bins / samples))];
        bool Steady(int trace)
        {
            double own = tone.PowerOf(traces[trace]);
            return own > least * beside.Average(other => other.PowerOf(traces[trace])) && drift.PowerOf(traces[trace]) < mostDrift * own;
        }
        return Enumerable.Range(0, traces.Count).Count(Steady);
    }
}
