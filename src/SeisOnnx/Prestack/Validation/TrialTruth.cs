using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// The samples that a trial scores, cut into gates of time. Errors count gate by gate as well as in all, so the loud first arrivals of a raw
/// record do not decide alone. Without balance there is one gate.
/// </summary>
internal sealed class TrialTruth
{
    // Of a long record, a stretch of this many dominant periods is scored.
    private const double StretchPeriods = 18;
    private const double GatePeriods = 3;

    // As a share of the mean gate's energy. What is quieter is silence.
    private const double Silence = 1e-4;

    private readonly double _floor;

    /// <param name="trial">The hidden traces.</param>
    /// <param name="set">The survey.</param>
    /// <param name="scanned">What is known of it.</param>
    /// <param name="share">Where in a long record to score, from 0 to 1.</param>
    public TrialTruth(HiddenTrial trial, TraceSet set, KrigingModel scanned, double share)
    {
        var whole = set.Read(trial.Scored);
        bool balanced = scanned.Surface is not null;
        double period = 1 / (scanned.Scales.DominantFrequency * set.Interval);
        Trial = trial;
        Positions = whole.Stations;
        Stretch = StretchOf(whole.Samples, (int)(StretchPeriods * period), share, balanced ? 0.25 : 1);
        Samples = Cut(whole.Samples);
        Start = whole.Start + (Stretch?.Start.Value ?? 0) * set.Interval;
        int count = balanced ? Math.Max(1, (int)(Samples.Samples / (GatePeriods * period))) : 1;
        Gates = [.. Enumerable.Range(0, count).Select(i => (i * Samples.Samples / count)..((i + 1) * Samples.Samples / count))];
        _floor = balanced ? Silence * Energy(Samples, ..) / count + 1e-300 : 0;
        Known = trial.WouldKnow(set, scanned);
    }

    public HiddenTrial Trial { get; }

    public Stations[] Positions { get; }

    /// <summary>What would be known of the survey if the trial's gap were real.</summary>
    public KrigingModel Known { get; }

    /// <summary>The samples that are scored, if not all are.</summary>
    public Range? Stretch { get; }

    /// <summary>Those samples of the scored traces.</summary>
    public Panel Samples { get; }

    /// <summary>The time of the first, in seconds.</summary>
    public double Start { get; }

    public Range[] Gates { get; }

    public static double Energy(Panel traces, Range times)
    {
        double sum = 0;
        for (int i = 0; i < traces.Count; i++)
        {
            sum += Math.Pow(Statistics.Rms(traces[i][times]), 2) * traces[i][times].Length;
        }
        return sum;
    }

    /// <summary>The scored stretch of whole traces.</summary>
    public Panel Cut(Panel traces) =>
        Stretch is { } stretch
            ? new(
                1,
                traces.Count,
                stretch.End.Value - stretch.Start.Value,
                [.. Enumerable.Range(0, traces.Count).SelectMany(trace => traces[trace][stretch].ToArray())]
            )
            : traces;

    /// <summary>The energy of an estimate's error in each gate.</summary>
    public double[] Errors(Panel estimate)
    {
        var error = estimate.Minus(Samples);
        return Array.ConvertAll(Gates, gate => Energy(error, gate) + _floor);
    }

    /// <summary>Half way between the mean of the gates' errors and the error of the whole, in decibels of the truth.</summary>
    public double ErrorDb(Panel estimate)
    {
        static double Decibels(double error, double truth) => 10 * Math.Log10(error / truth + 1e-12);
        double[] errors = Errors(estimate);
        double[] truths = Array.ConvertAll(Gates, gate => Energy(Samples, gate) + _floor);
        return (errors.Zip(truths, Decibels).Average() + Decibels(errors.Sum(), truths.Sum())) / 2;
    }

    // It is centred where the given share of the energy, raised to a power, has arrived.
    private static Range? StretchOf(Panel truth, int length, double share, double power)
    {
        if (truth.Samples < 3 * length)
        {
            return null;
        }
        double[] energies = new double[truth.Samples];
        for (int i = 0; i < truth.Values.Length; i++)
        {
            energies[i % truth.Samples] += Math.Pow(truth.Values[i], 2);
        }
        energies = Array.ConvertAll(energies, energy => Math.Pow(energy, power));
        double left = share * energies.Sum();
        int first = Math.Clamp(Array.FindIndex(energies, energy => (left -= energy) <= 0) - length / 2, 0, truth.Samples - length);
        return first..(first + length);
    }
}
