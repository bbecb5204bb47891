using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Signal;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Sharpens a line's autocorrelation toward the dips that all frequencies share. An event keeps its dip at every frequency, while its
/// aliases move, so power summed along constant dip tells them apart. The power at each frequency and dip is weighted by that sum.
/// </summary>
internal sealed class DipFocus
{
    private const int Dips = 40;

    private readonly int _bands;
    private readonly int _lags;
    private readonly int _focus;
    private readonly float[] _lagTaper;
    private readonly FrequencySmoother _smoother;

    // By band, dip and lag: the cosine and sine of that dip's phase shift.
    private readonly BandBuffer _steering;

    // By dip and band: the power at that dip in the real part, and at the opposite dip in the imaginary part.
    private readonly BandBuffer _power;

    public DipFocus(WienerOptions options, float[] lagTaper, FrequencySmoother smoother)
    {
        (_bands, _lags, _focus) = (options.Samples / (2 * Band.Width), lagTaper.Count(taper => taper > 0), options.DipFocus);
        (_lagTaper, _smoother) = (lagTaper, smoother);
        _steering = new BandBuffer(_bands * Dips * _lags);
        _power = new BandBuffer(Dips * _bands);
        for (int band = 0, at = 0; band < _bands; band++)
        {
            var frequency = (Vector512<float>.Indices + Vector512.Create(band * Band.Width + 0.5f)) / options.Samples;
            for (int dip = 0; dip < Dips; dip++)
            {
                for (int lag = 0; lag < _lags; lag++)
                {
                    var (sin, cos) = Vector512.SinCos(frequency * (2 * MathF.PI * Slope(dip + 0.5f) * lag));
                    _steering[at++] = new Band(cos, sin);
                }
            }
        }
    }

    /// <summary>Replaces the autocorrelation, given by lag and band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<Band> correlation)
    {
        Span<Band> power = _power.Span,
            steering = _steering.Span;
        Span<float> shared = stackalloc float[2 * Dips];
        shared.Clear();
        // Each frequency's vote grows with its amplitude rather than its power, so the strongest few do not decide alone.
        for (int band = 0; band < _bands; band++)
        {
            var total = correlation[band].Real;
            var vote = Vector512<float>.One / Vector512.Sqrt(total + Vector512.Create(1e-30f));
            for (int dip = 0; dip < Dips; dip++)
            {
                Vector512<float> even = total * 0.5f,
                    odd = default;
                var shifts = steering.Slice((band * Dips + dip) * _lags, _lags);
                for (int lag = 1; lag < shifts.Length; lag++)
                {
                    even = Vector512.MultiplyAddEstimate(correlation[lag * _bands + band].Real, shifts[lag].Real, even);
                    odd = Vector512.MultiplyAddEstimate(correlation[lag * _bands + band].Imaginary, shifts[lag].Imaginary, odd);
                }
                var both = power[dip * _bands + band] = new Band(Vector512.Abs(even + odd), Vector512.Abs(even - odd));
                shared[2 * dip] += Vector512.Dot(both.Real, vote);
                shared[2 * dip + 1] += Vector512.Dot(both.Imaginary, vote);
            }
        }
        _smoother.Smooth(power);

        float top = System.Numerics.Tensors.TensorPrimitives.Max(shared) + 1e-30f;
        for (int dip = 0; dip < Dips; dip++)
        {
            float width = Slope(dip + 1) - Slope(dip),
                up = width,
                down = width;
            for (int i = 0; i < _focus; i++)
            {
                (up, down) = (up * shared[2 * dip] / top, down * shared[2 * dip + 1] / top);
            }
            for (int band = 0; band < _bands; band++)
            {
                ref Band both = ref power[dip * _bands + band];
                both = new Band(both.Real * up + both.Imaginary * down, both.Real * up - both.Imaginary * down);
            }
        }
        for (int band = 0; band < _bands; band++)
        {
            for (int lag = 0; lag < _lags; lag++)
            {
                Vector512<float> real = default,
                    imaginary = default;
                for (int dip = 0; dip < Dips; dip++)
                {
                    ref Band shift = ref steering[(band * Dips + dip) * _lags + lag];
                    real = Vector512.MultiplyAddEstimate(power[dip * _bands + band].Real, shift.Real, real);
                    imaginary = Vector512.MultiplyAddEstimate(power[dip * _bands + band].Imaginary, shift.Imaginary, imaginary);
                }
                correlation[lag * _bands + band] = new Band(real, imaginary) * MathF.Pow(_lagTaper[lag], 0.125f);
            }
        }
    }

    // Samples a trace, up to 8. Gentle dips are the commonest and reach the highest frequencies, so they are sampled most finely.
    private static float Slope(float dip) => 0.1f * dip + 4 * MathF.Pow(dip / Dips, 3);
}
