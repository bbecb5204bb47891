using SeisOnnx.Numerics;
using SeisOnnx.Prestack;

namespace SeisOnnx.Multiples;

/// <summary>Which residual moveouts are multiples. Moveouts are in seconds at the reference offset.</summary>
/// <param name="ReferenceOffset">In metres.</param>
/// <param name="Cut">Events with more moveout than this are multiples.</param>
/// <param name="MostMoveout">The largest that is modelled.</param>
internal sealed record RadonCut(double ReferenceOffset, double Cut, double MostMoveout);

/// <summary>
/// Finds the multiples of a CMP gather by the moveout that NMO has left in them. Only they are modelled and subtracted,
/// so the primaries keep their amplitudes against offset, and the noise stays.
/// </summary>
internal sealed class RadonDemultiple
{
    /// <summary>With fewer live traces, no moveout can be told from another.</summary>
    public const int FewestTraces = 6;

    // The cost grows with the cube of their number.
    private const int MostMoveouts = 200;

    // Two events are told apart where their moveouts across the gather differ by this many periods.
    private const double Resolution = 0.6;

    // Multiples keep at most about this share of the time in which sound crosses the spread in water.
    private const double UsualMostMoveout = 0.3;

    private readonly WorkingGather _gather;
    private readonly double[] _squares;
    private readonly double _highest;

    // In samples.
    private readonly double _period;

    private RadonDemultiple(MarineGather flat, double referenceOffset)
    {
        int[] outward = flat.Outward();
        _gather = new(flat, outward, zeroSeconds: flat.Start);
        _squares = Array.ConvertAll(outward, trace => Math.Pow(flat.Offsets[trace] / referenceOffset, 2));
        _period = FirstArrivals.DominantPeriod(_gather.Traces);
        _highest = SignalBand.Edge(_gather.Traces);
    }

    public static bool Suits(MarineGather gather) => gather.Outward() is { Length: >= FewestTraces } outward && gather.HasMoveout(outward);

    /// <summary>The gather after NMO, or as it is without velocities.</summary>
    public static MarineGather Flatten(MarineGather gather, VelocityFunction? velocity) =>
        velocity is null ? gather : gather with { Traces = new NormalMoveout(gather, velocity).Apply(Tamed(gather)) };

    /// <summary>A gather's multiples, which are zero if it has too few traces.</summary>
    /// <param name="gather">After NMO, unless there are velocities.</param>
    /// <param name="cut">What is a multiple.</param>
    /// <param name="velocity">The primaries' stacking velocities.</param>
    /// <param name="floor">If it is known, nothing is taken before its first multiple.</param>
    public static Panel Multiples(MarineGather gather, RadonCut cut, VelocityFunction? velocity = null, SeaFloor? floor = null)
    {
        var multiples = gather.Traces.Blank();
        if (!Suits(gather))
        {
            return multiples;
        }
        var moveout = velocity is null ? null : new NormalMoveout(gather, velocity);
        var flat = moveout is null ? gather : gather with { Traces = moveout.Apply(Tamed(gather)) };
        var radon = new RadonDemultiple(flat, cut.ReferenceOffset);
        var (spectra, _, _) = radon.Transform(cut.Cut, cut.MostMoveout);
        radon._gather.PutBack(spectra.Synthesise(radon._gather.Traces.Samples), multiples);
        Interpolation.Mutes.Keep(multiples, flat.Traces);
        floor?.KeepAfterFirstMultiple(multiples, _ => 0, gather.Start, gather.Interval, radon._period * radon._gather.Interval);
        return moveout?.Undo(multiples) ?? multiples;
    }

    /// <summary>Fills in what is not given, from some gathers after NMO that <see cref="Suits"/> accepts.</summary>
    public static RadonCut FindCut(IReadOnlyList<MarineGather> flat, double? referenceOffset, double? cut, double? mostMoveout)
    {
        double reference = referenceOffset ?? Math.Round(flat.Max(gather => Math.Abs(gather.Offsets[gather.Outward()[^1]])), 1);
        RadonDemultiple[] gathers = [.. flat.Select(gather => new RadonDemultiple(gather, reference))];
        double period = Statistics.Median(gathers.Select(gather => gather._period * gather._gather.Interval));
        double usual = Math.Max(Math.Max(UsualMostMoveout * reference / MarineLine.WaterVelocity, 8 * period), 2 * (cut ?? 0));
        double most = mostMoveout ?? Math.Round(usual, 3);
        return new(reference, cut ?? Math.Round(Statistics.Median(gathers.Select(gather => gather.FootOfPrimaries(most))), 3), most);
    }

    // NMO would smear a wild sample into something that passes for a wavelet.
    private static Panel Tamed(MarineGather gather)
    {
        var traces = gather.Traces.Copy();
        WildSamples.Remove(traces, gather.Live);
        return traces;
    }

    // The primaries make a peak of energy near zero moveout. The cut is where that has ended, one to four periods further on.
    private double FootOfPrimaries(double mostMoveout)
    {
        var (_, axis, energies) = Transform(0, mostMoveout);
        int reach = (int)Math.Ceiling(0.4 * _period / axis.Step);
        double Smoothed(int q) => energies[Math.Max(0, q - reach)..Math.Min(axis.Count, q + reach + 1)].Average();
        int peak = Enumerable.Range(0, axis.Count).Where(q => Math.Abs(axis[q]) < _period + axis.Step).MaxBy(q => energies[q]);
        int foot = Math.Min(axis.Count - 1, peak + (int)Math.Ceiling(_period / axis.Step));
        while (foot + 1 < axis.Count && axis[foot] < axis[peak] + 4 * _period && Smoothed(foot + 1) < 0.9 * Smoothed(foot))
        {
            foot++;
        }
        return Math.Max(_period, axis[foot]) * _gather.Interval;
    }

    private (TraceSpectra Multiples, MoveoutAxis Axis, double[] Energies) Transform(double cutSeconds, double mostSeconds)
    {
        double most = mostSeconds / _gather.Interval;
        // Primaries that were corrected too much bend the other way.
        double least = -Math.Max(most / 4, 2 * _period);
        double span = _squares[^1] - _squares[0];
        int count = (int)
            Math.Clamp(Math.Ceiling((most - least) * Math.Max(_highest, 3 / _period) * Math.Max(1, span)) + 1, 8, MostMoveouts);
        var axis = new MoveoutAxis(least, (most - least) / (count - 1), count);
        var filled = WithoutMutes(_gather.Traces);
        int padding = (int)Math.Min(4 * filled.Samples, (most - least) * _squares[^1]);
        var spectra = new TraceSpectra(filled.Count, filled.Samples + padding, _highest).Analyse(filled);
        double CutAt(double frequency) => Math.Max(cutSeconds / _gather.Interval, Resolution / (frequency * span));
        return (spectra, axis, new ParabolicRadon(_squares, axis).KeepBeyond(spectra, CutAt));
    }

    // A primary that ends at a mute would leak into every moveout. So the mute is filled with the running mean of the nearer traces.
    private static Panel WithoutMutes(Panel traces)
    {
        var filled = traces.Copy();
        float[] mean = [.. traces[0]];
        for (int trace = 1; trace < filled.Count; trace++)
        {
            var samples = filled[trace];
            for (int t = 0; t < samples.Length; t++)
            {
                samples[t] = samples[t] == 0 ? mean[t] : samples[t];
                mean[t] += 0.3f * (samples[t] - mean[t]);
            }
        }
        return filled;
    }
}
