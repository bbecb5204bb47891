using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>An energy, and the part of it that neighbouring traces share. For random noise that part is zero on average.</summary>
internal sealed record SharedEnergy(Panel Shared, Panel Whole)
{
    // The pairs of traces on each side that tell the dip.
    private const int Witnesses = 5;

    /// <summary>The shared part of all of it.</summary>
    public double Share => Shared.Values.Sum() / (Whole.Values.Sum() + Cells.Silence);

    /// <summary>
    /// Compares each trace with the next but one on both sides, along whatever dip the traces around them have. Adjacent channels share
    /// some swell too. The dip is taken from other pairs, or noise would agree with itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SharedEnergy AlongAnyDip(BandSpectra balanced, bool[] live)
    {
        var turns = balanced.Turns(1).Map(part => Cells.Smoothed(part));
        var energy = new SharedEnergy(balanced.Real.Blank(), balanced.Real.Blank());
        var shared = Cells.Vectors(energy.Shared);
        var whole = Cells.Vectors(energy.Whole);
        int windows = balanced.Windows;
        for (int trace = 0; trace + 2 < live.Length; trace++)
        {
            for (int window = 0; window < windows && live[trace] && live[trace + 2]; window++)
            {
                // Where no two live traces are adjacent, events count as flat.
                var dip = new Complex16(Vector512.Create(1e-6f), Vector512<float>.Zero);
                for (int other = Math.Max(0, trace - 1 - Witnesses); other <= Math.Min(live.Length - 1, trace + 2 + Witnesses); other++)
                {
                    if (other < trace - 1 || other > trace + 2)
                    {
                        dip += turns[other * windows + window];
                    }
                }
                int first = trace * windows + window;
                int second = first + 2 * windows;
                var expected = balanced[first] * (dip * dip);
                var common = (balanced[second] * expected.Conjugate).Real / (dip.Power + Vector512.Create(Cells.Silence));
                var power = 0.5f * (balanced[first].Power + balanced[second].Power);
                shared[first] += common;
                shared[second] += common;
                whole[first] += power;
                whole[second] += power;
            }
        }
        return energy;
    }

    /// <summary>Spectra as maps, with a weight for each frequency if they are not to count alike.</summary>
    public SharedEnergy Total(Panel? weights = null) =>
        weights is null ? new(Cells.Total(Shared), Cells.Total(Whole)) : new(Cells.Total(Shared, weights), Cells.Total(Whole, weights));

    /// <summary>Of maps, the shared part around each cell.</summary>
    public Panel ShareAround(int traces, int windows) =>
        Cells.Ratio(Cells.Pooled(Shared, traces, windows), Cells.Pooled(Whole, traces, windows));
}
