using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Enhancement;

/// <summary>A Wiener filter in local f-k windows, in two or three dimensions: each value is scaled by 1 - noise / smoothed power, or to zero.</summary>
internal static class LocalWiener
{
    // The smoothed power of pure noise scatters about its mean, and would leak through a threshold that lay right on it.
    private const float Margin = 1.4f,
        Neighbour = 0.5f;

    public static Panel Filter(Panel data, NoiseField noise, bool white, int side, int length, Work work)
    {
        var (spectra, result) = (new LocalSpectra(data, side, length), data.Blank());
        spectra.Visit(
            work,
            () =>
            {
                Lanes[] power = new Lanes[spectra.Lines * spectra.Traces],
                    spare = new Lanes[power.Length];
                return (window, spectrum) =>
                    Shrink(spectrum, noise.At(window, spectra.Bands, white) * (Margin * window.Gain), spectra.Traces, power, spare);
            },
            result
        );
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shrink(Span<Complex16> spectrum, Lanes noise, int width, Lanes[] power, Lanes[] spare)
    {
        Vector512<int> lower = Vector512.Max(Vector512<int>.Indices - Vector512<int>.One, default),
            higher = Vector512.Min(Vector512<int>.Indices + Vector512<int>.One, Vector512.Create(Complex16.Width - 1));
        int count = spectrum.Length;
        for (int i = 0; i < count; i++)
        {
            var own = spectrum[i].Power;
            spare[i] = Mix(own, Vector512.Shuffle(own, lower), Vector512.Shuffle(own, higher));
        }
        for (int row = 0; row < count; row += width)
        {
            for (int k = 0; k < width; k++)
            {
                power[row + k] = Mix(spare[row + k], spare[row + (k > 0 ? k : width) - 1], spare[row + (k + 1 < width ? k + 1 : 0)]);
            }
        }
        for (int i = 0; i < count; i++)
        {
            var smoothed = Mix(
                power[i],
                power[i >= width ? i - width : i + count - width],
                power[i + width < count ? i + width : i + width - count]
            );
            spectrum[i] *= Vector512.Max(Lanes.One - noise / (smoothed + Vector512.Create(1e-30f)), default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Mix(Lanes own, Lanes before, Lanes after) => (own + (before + after) * Neighbour) * (1 / (1 + 2 * Neighbour));
}
