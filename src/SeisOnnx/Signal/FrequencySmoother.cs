using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>Smooths spectra along frequency with a Gaussian, taking them as zero beyond both ends.</summary>
internal sealed class FrequencySmoother
{
    private readonly int _bands;
    private readonly float[] _kernel;
    private float[] _real = [];
    private float[] _imaginary = [];

    public FrequencySmoother(int bands, float sigmaBins)
    {
        int radius = Math.Min(Complex16.Width, (int)MathF.Ceiling(2.5f * sigmaBins));
        _bands = bands;
        _kernel = [.. Enumerable.Range(-radius, 2 * radius + 1).Select(i => i == 0 ? 1 : MathF.Exp(-i * i / (2 * sigmaBins * sigmaBins)))];
    }

    /// <summary>Smooths, in place, spectra that stand one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(Span<Complex16> spectra)
    {
        // The parts are laid out flat, with a band of zeros between spectra, so that a shifted load gives the neighbouring frequencies.
        int count = spectra.Length / _bands,
            length = (count * (_bands + 1) + 1) * Complex16.Width;
        if (_real.Length < length)
        {
            (_real, _imaginary) = (new float[length], new float[length]);
        }
        for (int i = 0, at = Complex16.Width; i < spectra.Length; at += Complex16.Width)
        {
            for (int band = 0; band < _bands; band++, i++, at += Complex16.Width)
            {
                spectra[i].Real.StoreUnsafe(ref _real[at]);
                spectra[i].Imaginary.StoreUnsafe(ref _imaginary[at]);
            }
        }
        for (int i = 0, at = Complex16.Width - _kernel.Length / 2; i < spectra.Length; at += Complex16.Width)
        {
            for (int band = 0; band < _bands; band++, i++, at += Complex16.Width)
            {
                Vector512<float> real = default,
                    imaginary = default;
                ref float reals = ref _real[at],
                    imaginaries = ref _imaginary[at];
                for (int tap = 0; tap < _kernel.Length; tap++)
                {
                    var weight = Vector512.Create(_kernel[tap]);
                    real = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref reals, (nuint)tap), weight, real);
                    imaginary = Vector512.MultiplyAddEstimate(Vector512.LoadUnsafe(ref imaginaries, (nuint)tap), weight, imaginary);
                }
                spectra[i] = new Complex16(real, imaginary);
            }
        }
    }
}
