using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Makes a prediction whose wavelet, timing and strength are all off into a gather's multiples: first with one long filter, and then with
/// short ones in windows. Each sample counts by the inverse of the power that is left around it, so a primary has little say.
/// </summary>
/// <param name="data">Neighbouring traces, which peak near one.</param>
/// <param name="trust">One where multiples may be taken from the data, and zero elsewhere.</param>
/// <param name="period">Of the dominant frequency, in samples.</param>
internal sealed class AdaptiveSubtraction(Panel data, Panel trust, double period)
{
    // The long filter, in periods. It must undo the source's wavelet, which a prediction has twice.
    private const double Lead = 3;
    private const double Lag = 2;

    // A window, in traces and in periods. It has some hundreds of independent samples for its seven factors.
    private const int Width = 24;
    private const double Length = 10;

    // The short filters have five taps, this many periods apart.
    private const double TapPeriods = 0.2;

    // Holds a window's factors near zero where the multiples are faint beside the rest. It counts as this many periods of one trace.
    private const double Prior = 3;

    private const int Refits = 2;

    /// <summary>The multiples, from another system's prediction for the same traces. The offsets are not needed.</summary>
    public static Panel Match(MarineGather gather, Panel prediction)
    {
        var multiples = gather.Traces.Blank();
        int[] live = [.. Enumerable.Range(0, gather.Live.Length).Where(trace => gather.Live[trace])];
        if (live.Length == 0)
        {
            return multiples;
        }
        var working = new WorkingGather(gather, live, zeroSeconds: gather.Start);
        var predicted = working.Take(prediction);
        // Where the prediction has nothing to say, a loud direct wave must not set the filter's band.
        var subtraction = new AdaptiveSubtraction(working.Traces, Recorded(working.Traces), FirstArrivals.DominantPeriod(predicted));
        var whole = subtraction.MatchWhole(predicted, subtraction.MatchWhole(predicted, known: null));
        working.PutBack(subtraction.MatchLocally(whole), multiples);
        return multiples;
    }

    /// <summary>One for each sample between a trace's top and bottom mutes.</summary>
    public static Panel Recorded(Panel traces)
    {
        var trust = traces.Blank();
        for (int trace = 0; trace < traces.Count; trace++)
        {
            int top = Math.Max(0, traces[trace].IndexOfAnyExcept(0));
            trust[trace][top..(traces[trace].LastIndexOfAnyExcept(0) + 1)].Fill(1);
        }
        return trust;
    }

    /// <summary>The prediction through the one filter that suits the whole gather.</summary>
    /// <param name="prediction">At any scale.</param>
    /// <param name="known">The multiples so far, which tell where the primaries are.</param>
    public Panel MatchWhole(Panel prediction, Panel? known)
    {
        var multiples = known ?? data.Blank();
        var scaled = prediction.Copy();
        TensorPrimitives.Divide(scaled.Values, (float)Statistics.Rms(scaled.Values) + 1e-30f, scaled.Values);
        for (int refit = 0; refit < Refits; refit++)
        {
            var left = data.Minus(multiples);
            var weights = Trusted(MatchingFilter.Weights(left, 0.01f * MeanPower(left)));
            var fit = new FilterFit(-(int)Math.Ceiling(Lead * period), (int)Math.Ceiling(Lag * period));
            multiples = Trusted(MatchingFilter.Apply(MatchingFilter.Add(fit, data, scaled, weights).Solve(), scaled));
        }
        return multiples;
    }

    /// <summary>Corrects multiples that are about right, in windows, by shifted copies of them (after Wang, 2003).</summary>
    public Panel MatchLocally(Panel multiples)
    {
        int step = (int)Math.Max(1, Math.Round(TapPeriods * period));
        var across = Across(multiples);
        Panel[] models = [.. Enumerable.Range(-2, 5).Select(tap => Delayed(multiples, tap * step)), across, Delayed(across, step)];
        var matching = new WindowedMatch(Array.ConvertAll(models, Trusted), Width, (int)(Length * period));
        var target = data.Minus(multiples);
        float[] removed = Envelope.Rms([multiples], null, traces: 6, samples: (int)(2 * period)).Values;
        float floor = 1e-4f * MeanPower(target);
        var left = target;
        for (int refit = 0; refit < Refits; refit++)
        {
            var weights = Envelope.Rms([left], null, traces: 4, samples: (int)Math.Ceiling(0.7 * period));
            for (int i = 0; i < removed.Length; i++)
            {
                weights.Values[i] = trust.Values[i] / (weights.Values[i] * weights.Values[i] + 0.05f * removed[i] * removed[i] + floor);
            }
            left = target.Minus(matching.Correction(target, weights, (_, _) => Prior * period, damping: 0.003));
        }
        return data.Minus(left);
    }

    /// <summary>The mean logarithm of the share of the local energy that is left, with each place counted by its amplitude.</summary>
    public double Score(Panel multiples)
    {
        float[] before = Envelope.Rms([data], null, traces: 2, samples: (int)period).Values;
        float[] after = Envelope.Rms([data.Minus(multiples)], null, traces: 2, samples: (int)period).Values;
        double sum = 0;
        double weights = 1e-30;
        for (int i = 0; i < before.Length; i += Envelope.Cell)
        {
            weights += trust.Values[i] * before[i];
            sum += trust.Values[i] * before[i] * Math.Log(Math.Pow(after[i] / (before[i] + 1e-10), 2) + 0.003);
        }
        return sum / weights;
    }

    private static Panel Delayed(Panel traces, int samples)
    {
        var result = traces.Blank();
        int length = traces.Samples - Math.Abs(samples);
        for (int trace = 0; trace < traces.Count && length > 0; trace++)
        {
            traces[trace].Slice(Math.Max(0, -samples), length).CopyTo(result[trace][Math.Max(0, samples)..]);
        }
        return result;
    }

    // The change from trace to trace, which moves an event sideways, as a dipping floor does to its multiples.
    private static Panel Across(Panel traces)
    {
        var result = traces.Blank();
        for (int trace = 0; trace < traces.Count; trace++)
        {
            TensorPrimitives.Subtract(traces[Math.Min(traces.Count - 1, trace + 1)], traces[Math.Max(0, trace - 1)], result[trace]);
        }
        TensorPrimitives.Multiply(result.Values, 0.5f, result.Values);
        return result;
    }

    private Panel Trusted(Panel traces)
    {
        TensorPrimitives.Multiply(traces.Values, trust.Values, traces.Values);
        return traces;
    }

    private float MeanPower(Panel traces) =>
        TensorPrimitives.SumOfSquares<float>(Trusted(traces.Copy()).Values) / (TensorPrimitives.Sum<float>(trust.Values) + 1) + 1e-16f;
}
