using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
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
    private readonly float[] _widths;
    private readonly FrequencySmoother _smoother;

    // By band, dip and lag: the cosine and sine of that dip's phase shift.
    private readonly Complex16Buffer _steering;

    // By dip and band: the power at that dip in the real part, and at the opposite dip in the imaginary part.
    private readonly Complex16Buffer _power;

    public DipFocus(WienerOptions options, float[] lagTaper, FrequencySmoother smoother)
    {
        (_bands, _lags, _focus) = (options.Samples / (2 * Complex16.Width), lagTaper.Count(taper => taper > 0), options.DipFocus);
        (_lagTaper, _smoother) = (Array.ConvertAll(lagTaper, taper => MathF.Pow(taper, 0.125f)), smoother);
        _widths = [.. Enumerable.Range(0, Dips).Select(dip => Slope(dip + 1) - Slope(dip))];
        _steering = new Complex16Buffer(_bands * Dips * _lags);
        _power = new Complex16Buffer(Dips * _bands);
        for (int band = 0, at = 0; band < _bands; band++)
        {
            var frequency = (Vector512<float>.Indices + Vector512.Create(band * Complex16.Width + 0.5f)) / options.Samples;
            for (int dip = 0; dip < Dips; dip++)
            {
                for (int lag = 0; lag < _lags; lag++)
                {
                    var (sin, cos) = Vector512.SinCos(frequency * (2 * MathF.PI * Slope(dip + 0.5f) * lag));
                    _steering[at++] = new Complex16(cos, sin);
                }
            }
        }
    }

    /// <summary>Replaces the autocorrelation, given by lag and band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<Complex16> correlation)
    {
        Span<Complex16> power = _power.Span,
            steering = _steering.Span;
        Span<float> shared = stackalloc float[2 * Dips];
        shared.Clear();
        // Each frequency's vote grows with its amplitude rather than its power, so the strongest few do not decide alone.
        for (int band = 0; band < _bands; band++)
        {
            var total = correlation[band].Real;
            var vote = Vector512<float>.One / Vector512.Sqrt(total + Vector512.Create(1e-30f));
            // Two at a time, here and below, so that neither waits for its own last sum.
            for (int dip = 0; dip < Dips; dip += 2)
            {
                Complex16 first = new(total * 0.5f, default),
                    second = first;
                ref Complex16 shift = ref steering[(band * Dips + dip) * _lags],
                    nextShift = ref Unsafe.Add(ref shift, _lags);
                for (int lag = 1, lags = _lags, bands = _bands; lag < lags; lag++)
                {
                    var value = correlation[lag * bands + band];
                    first = AddByParts(first, value, Unsafe.Add(ref shift, lag));
                    second = AddByParts(second, value, Unsafe.Add(ref nextShift, lag));
                }
                power[dip * _bands + band] = Vote(first, vote, shared[(2 * dip)..]);
                power[(dip + 1) * _bands + band] = Vote(second, vote, shared[(2 * dip + 2)..]);
            }
        }
        _smoother.Smooth(power);

        float top = System.Numerics.Tensors.TensorPrimitives.Max(shared) + 1e-30f;
        for (int dip = 0; dip < Dips; dip++)
        {
            float up = _widths[dip],
                down = up;
            for (int i = 0; i < _focus; i++)
            {
                (up, down) = (up * shared[2 * dip] / top, down * shared[2 * dip + 1] / top);
            }
            for (int band = 0; band < _bands; band++)
            {
                ref Complex16 both = ref power[dip * _bands + band];
                both = new Complex16(both.Real * up + both.Imaginary * down, both.Real * up - both.Imaginary * down);
            }
        }
        for (int band = 0; band < _bands; band++)
        {
            for (int lag = 0; lag < _lags; lag += 2)
            {
                int next = Math.Min(lag + 1, _lags - 1);
                Complex16 first = default,
                    second = default;
                ref Complex16 shift = ref steering[band * Dips * _lags + lag],
                    nextShift = ref Unsafe.Add(ref shift, next - lag);
                for (int dip = 0, lags = _lags, bands = _bands; dip < Dips; dip++)
                {
                    var value = power[dip * bands + band];
                    first = AddByParts(first, value, Unsafe.Add(ref shift, dip * lags));
                    second = AddByParts(second, value, Unsafe.Add(ref nextShift, dip * lags));
                }
                correlation[lag * _bands + band] = first * _lagTaper[lag];
                correlation[next * _bands + band] = second * _lagTaper[next];
            }
        }
    }

    // Real with real and imaginary with imaginary: the even and the odd part of a transform.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex16 AddByParts(Complex16 sum, Complex16 a, Complex16 b) =>
        new(
            Vector512.MultiplyAddEstimate(a.Real, b.Real, sum.Real),
            Vector512.MultiplyAddEstimate(a.Imaginary, b.Imaginary, sum.Imaginary)
        );

    // Turns the even and the odd part into the power at a dip and at its opposite, and adds those to the two dips' votes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex16 Vote(Complex16 parts, Vector512<float> weight, Span<float> votes)
    {
        var both = new Complex16(Vector512.Abs(parts.Real + parts.Imaginary), Vector512.Abs(parts.Real - parts.Imaginary));
        votes[0] += Vector512.Dot(both.Real, weight);
        votes[1] += Vector512.Dot(both.Imaginary, weight);
        return both;
    }

    // Samples a trace, up to 8. Gentle dips are the commonest and reach the highest frequencies, so they are sampled most finely.
    private static float Slope(float dip) => 0.1f * dip + 4 * MathF.Pow(dip / Dips, 3);
}
