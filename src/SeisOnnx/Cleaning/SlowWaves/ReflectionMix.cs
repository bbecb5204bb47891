using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Cleaning;

/// <summary>
/// The part of some spectra that is coherent along reflection dips: they are flattened by normal moveout, and mixed across traces under a
/// bell whose width is a fixed number of wavelengths. It is linear, so a reflection passes however far below the noise it lies.
/// </summary>
internal sealed class ReflectionMix
{
    private const int FewestTraces = 6;
    private const int MostTraces = 48;

    private readonly BandSpectra _moveout;
    private readonly BandSpectra _flat;
    private readonly Panel _power;
    private readonly Panel _weights;
    private readonly int _reach;
    private readonly float _mostReturned;

    // For each trace and each later one within reach, at each frequency.
    private readonly Vector512<float>[,] _bell;

    /// <param name="gather">One that has offsets.</param>
    /// <param name="noise">What the network would remove from it.</param>
    /// <param name="limits">The moveout and the width.</param>
    public ReflectionMix(BandGather gather, BandSpectra noise, GuardThresholds limits)
    {
        var places = gather.OffsetVectors!;
        _moveout = BandSpectra.Delays(noise.Traces, noise.Windows, (trace, window) =>
            double.Hypot(Math.Max(gather.SecondsAt(window), Cells.StepSeconds), places[trace].Magnitude / limits.MoveoutMetresPerSecond)
        );
        _flat = noise.TimesConjugate(_moveout);
        _power = Cells.Smoothed(noise.Power());
        // Loud traces count for less, or their ground roll would spread to the quiet ones.
        _weights = Cells.Smoothed(gather.Spectra.Minus(noise).Power()).Combine(1, _power, 1, Cells.Silence);
        // A channel that records next to nothing is no witness, so none counts as quieter than both its neighbours.
        var beside = Cells.Moved(_weights, 1);
        TensorPrimitives.Min<float>(beside.Values, Cells.Moved(_weights, -1).Values, beside.Values);
        TensorPrimitives.Max<float>(_weights.Values, beside.Values, _weights.Values);
        TensorPrimitives.Log<float>(_weights.Values, _weights.Values);
        TensorPrimitives.Multiply(_weights.Values, -limits.QuietPreference, _weights.Values);
        TensorPrimitives.Exp<float>(_weights.Values, _weights.Values);
        _weights = _weights.Keep(gather.Live);
        _mostReturned = limits.MostReturned;
        _reach = (int)Math.Clamp(limits.ReachMetres / Math.Max(gather.SpacingMetres, 1), FewestTraces, MostTraces);
        _bell = new Vector512<float>[noise.Traces, _reach + 1];
        var perMetre = Vector512.Create([
            .. Enumerable.Range(0, Cells.Bins).Select(bin => (float)(Cells.Hertz(bin) / limits.MixMetresPerSecond)),
        ]);
        for (int trace = 0; trace < noise.Traces; trace++)
        {
            for (int lag = 1; lag <= Math.Min(_reach, noise.Traces - 1 - trace); lag++)
            {
                // The two sides of a split spread, or of a CDP gather, may lie side by side across a gap.
                float metres = (float)Math.Min((places[trace + lag] - places[trace]).Magnitude, 2 * lag * gather.SpacingMetres);
                var widths = Vector512.Min(perMetre * metres, Vector512.Create(6f));
                _bell[trace, lag] = Vector512.Exp(-0.5f * widths * widths);
            }
        }
    }

    /// <summary>The coherent part; and maps of how much of the noise, after gain control, its neighbours alone predict.</summary>
    /// <param name="level">The map of the gather's power.</param>
    public (BandSpectra Coherent, SharedEnergy Predicted) Split(Panel level)
    {
        var otherWeights = Neighbours(_weights);
        var allWeights = otherWeights.Copy().Combine(1, _weights, 1);
        var weighted = _flat.Times(_weights);
        var others = weighted.Map(Neighbours);
        Panel Mean(Panel own, Panel beside) => Cells.Ratio(beside.Copy().Combine(1, own, 1), allWeights);
        var mixed = new BandSpectra(Mean(weighted.Real, others.Real), Mean(weighted.Imaginary, others.Imaginary));
        // Mixing what the first mix missed, and adding that, flattens the top of the pass band (Tukey's twicing).
        var missed = _flat.Minus(mixed).Times(_weights).Map(part => Mean(part, Neighbours(part)));
        mixed.Real.Combine(1, missed.Real, 1);
        mixed.Imaginary.Combine(1, missed.Imaginary, 1);

        // No trace gets back much more than was taken from it, so a weak channel or a mute gains no events.
        var limit = Cells.Each(Cells.Ratio(_power, Cells.Smoothed(mixed.Power())), ratio => Math.Min(1, _mostReturned * MathF.Sqrt(ratio)));
        var predicted = others.Map(part => Cells.Ratio(part, otherWeights));
        var shared = new SharedEnergy(
            Cells.Ratio(Cells.Total(_flat.Dot(predicted)), level),
            Cells.Ratio(Cells.Total(_flat.Power()), level)
        );
        return (mixed.Times(limit).Times(_moveout), shared);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Panel Neighbours(Panel values)
    {
        var sums = values.Blank();
        var from = MemoryMarshal.Cast<float, Vector512<float>>(values.Values.AsSpan());
        var into = MemoryMarshal.Cast<float, Vector512<float>>(sums.Values.AsSpan());
        int windows = values.Samples / Cells.Bins;
        for (int trace = 0; trace < values.Traces; trace++)
        {
            for (int lag = 1; lag <= Math.Min(_reach, values.Traces - 1 - trace); lag++)
            {
                var bell = _bell[trace, lag];
                for (int own = trace * windows, other = own + lag * windows; own < (trace + 1) * windows; own++, other++)
                {
                    into[own] += bell * from[other];
                    into[other] += bell * from[own];
                }
            }
        }
        return sums;
    }
}
