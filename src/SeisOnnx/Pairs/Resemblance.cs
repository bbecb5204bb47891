using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Pairs;

/// <summary>How a partner's traces correlate with the survey's, on a sample of them and with both at an even level.</summary>
/// <param name="InPlace">The largest mean correlation at a lag that a matching filter reaches.</param>
/// <param name="Best">The same at any lag.</param>
/// <param name="BestLag">That lag: the samples by which the partner is late.</param>
/// <param name="EachAlone">The median of each trace's own largest correlation, at any lag.</param>
/// <param name="OneSided">Whether the partner's values keep mostly to one side of zero, as velocities, masks and envelopes do.</param>
internal sealed record Resemblance(double InPlace, double Best, int BestLag, double EachAlone, bool OneSided)
{
    private const int MostTraces = 96,
        MostSamples = 2048,
        LongestLag = 256,
        LevelSamples = 64;

    // The squared mean over the mean square: 0 for waves, 0.64 for their absolute value, and a mask's share of ones.
    private const double LeastOneSided = 0.1;

    // Unrelated traces reach about 0.02.
    private const double LeastCorrelation = 0.08;

    // A trace that only lies elsewhere in time correlates at least this well somewhere.
    private const double Recognisable = 0.6;

    public static Resemblance Of(Survey survey, PartnerFile partner)
    {
        int[] traces = Subsample.Evenly(
            [.. Enumerable.Range(0, survey.Traces).Where(trace => partner.Match.Partners[trace] >= 0)],
            MostTraces
        );
        var times = survey.Corrections.Shifts?.Covering(traces) ?? Extent.Whole(survey.Samples);
        var window = new PanelWindow(
            0,
            Extent.Whole(1),
            Extent.Whole(traces.Length),
            times with
            {
                Count = Math.Min(times.Count, MostSamples),
            }
        );
        var theirs = partner.Read(window, traces, areWaves: false).Finite();
        var ours = new WindowReader(survey.File, survey.Index, survey.Corrections).Read(window, traces, survey.Index.States).Finite();
        double mean = theirs.Values.Average(value => (double)value);
        bool oneSided = !theirs.Values.Any(value => value < 0) || mean * mean > LeastOneSided * Math.Pow(Statistics.Rms(theirs.Values), 2);
        Level(theirs);
        Level(ours);

        int reach = Math.Min(LongestLag, ours.Samples / 2);
        double[] stacked = new double[2 * reach + 1];
        double[] peaks = new double[traces.Length];
        for (int trace = 0; trace < traces.Length; trace++)
        {
            double norm = TensorPrimitives.Norm<float>(ours[trace]) * TensorPrimitives.Norm<float>(theirs[trace]) + 1e-30;
            for (int lag = -reach; lag <= reach; lag++)
            {
                int count = ours.Samples - Math.Abs(lag);
                double value =
                    TensorPrimitives.Dot<float>(ours[trace].Slice(Math.Max(0, -lag), count), theirs[trace].Slice(Math.Max(0, lag), count))
                    / norm;
                stacked[lag + reach] += value / traces.Length;
                peaks[trace] = Math.Max(peaks[trace], Math.Abs(value));
            }
        }
        int best = TensorPrimitives.IndexOfMaxMagnitude<double>(stacked);
        double inPlace = stacked.Where((_, i) => Math.Abs(i - reach) <= PanelFilter.SampleReach).Max(Math.Abs);
        return new(inPlace, Math.Abs(stacked[best]), best - reach, Statistics.Median<double>(peaks), oneSided);
    }

    /// <summary>Why a network cannot be taught to make the partner from the survey, and the remedy; or null if it can.</summary>
    /// <param name="survey">The input.</param>
    /// <param name="guided">Whether the partner may instead resemble a second input.</param>
    public string? Fault(Survey survey, bool guided)
    {
        if (OneSided)
        {
            return null;
        }
        if (Best > Math.Max(2 * InPlace, 3 * LeastCorrelation))
        {
            string lag =
                survey.SampleIntervalMicroseconds > 0
                    ? $"{Math.Abs(BestLag) * survey.SampleIntervalMicroseconds / 1000} ms"
                    : $"{Math.Abs(BestLag)} samples";
            return $"is {lag} {(BestLag > 0 ? "later" : "earlier")} than {survey.Path}, which its headers do not say. Take that shift out, or put it in its delay (byte 109).";
        }
        if (EachAlone > Math.Max(Recognisable, 3 * InPlace))
        {
            return $"is shifted against {survey.Path} by another time on each trace, as by statics. Apply the same shifts to the input, or take them out of the target.";
        }
        return InPlace < LeastCorrelation && !guided
            ? $"does not resemble {survey.Path}: their traces correlate by {InPlace:F2}. It may hold other traces under the same numbers, or its events have moved, as by NMO or migration. Give an input whose events lie where the target's do."
            : null;
    }

    private static void Level(Panel traces)
    {
        Amplitudes.Normalize(traces, [.. Enumerable.Repeat(true, traces.Count)]);
        float[] level = Envelope.Rms([traces], null, 0, LevelSamples).Values;
        TensorPrimitives.Add(level, 1e-6f, level);
        TensorPrimitives.Divide(traces.Values, level, traces.Values);
    }
}
