using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Synthetic;

/// <summary>A band-limited pulse of random bandwidth and phase, tabulated finely enough to be placed between samples.</summary>
internal sealed class Wavelet
{
    private const int Oversampling = 8,
        Lanes = 8;

    // A row for each sub-sample shift.
    private readonly float[] _shifted;
    private readonly int _length;
    private readonly int _rowLength;
    private readonly int _half;

    /// <param name="random">Draws the bandwidth and the phase.</param>
    /// <param name="peak">The peak frequency, in cycles a sample.</param>
    public Wavelet(SeededRandom random, double peak)
    {
        // The amplitude spectrum is (f / peak)^n exp(-n (f / peak)^2 / 2). With n = 2 and zero phase, that is a Ricker wavelet.
        double order = random.LogUniform(0.8, 5),
            phase = random.Chance(0.5) ? 0 : random.Uniform(-Math.PI, Math.PI),
            chirp = random.Chance(0.7) ? 0 : random.Uniform(0, 1.5);
        _half = (int)Math.Min(64, 2.5 / peak);
        _length = 2 * _half + 1;
        _rowLength = _length + Lanes;
        _shifted = new float[(Oversampling + 1) * _rowLength];
        float[] times = [.. Enumerable.Range(-_half, _length).Select(time => (float)time)],
            angles = new float[_length],
            sines = new float[_length],
            cosines = new float[_length];
        for (double ratio = 0.05; ratio < 3.5 && ratio * peak < 0.48; ratio += 0.1)
        {
            double frequency = 2 * Math.PI * ratio * peak,
                height = Math.Pow(ratio, order) * Math.Exp(-order * ratio * ratio / 2);
            TensorPrimitives.Multiply(times, (float)frequency, angles);
            TensorPrimitives.Add(angles, (float)(phase + chirp * (ratio - 1) * (ratio - 1)), angles);
            TensorPrimitives.SinCos<float>(angles, sines, cosines);
            // cos(a - b) = cos a cos b + sin a sin b, where b is the shift's angle.
            Complex turn = Complex.FromPolarCoordinates(1, frequency / Oversampling),
                shifted = height;
            for (int shift = 0; shift <= Oversampling; shift++, shifted *= turn)
            {
                AddBoth(cosines, (float)shifted.Real, sines, (float)shifted.Imaginary, _shifted.AsSpan(shift * _rowLength, _length));
            }
        }
        float top = Math.Abs(TensorPrimitives.MaxMagnitude(_shifted));
        for (int shift = 0; shift <= Oversampling; shift++)
        {
            for (int i = 0; i < _length; i++)
            {
                float place = (times[i] - (float)shift / Oversampling) / (_half + 1),
                    edge = 1 - place * place * place * place;
                _shifted[shift * _rowLength + i] *= edge * edge / top;
            }
        }
    }

    /// <summary>Adds the pulse, centred at a time in samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Span<float> trace, double time, float amplitude)
    {
        if (time < -_half || time > trace.Length + _half)
        {
            return;
        }
        int whole = (int)Math.Floor(time),
            start = whole - _half,
            first = Math.Max(0, start);
        // The zeros that end each row let the last vector be a whole one.
        int count = Math.Min(trace.Length - first, (start + _length - first + Lanes - 1) / Lanes * Lanes);
        double fine = (time - whole) * Oversampling;
        int shift = Math.Min((int)fine, Oversampling - 1),
            from = shift * _rowLength + first - start;
        if (count > 0)
        {
            AddBoth(
                _shifted.AsSpan(from, count),
                amplitude * (float)(1 + shift - fine),
                _shifted.AsSpan(from + _rowLength, count),
                amplitude * (float)(fine - shift),
                trace.Slice(first, count)
            );
        }
    }

    // A pulse is too short for the library's routines, whose checks would take longer than the sums.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBoth(ReadOnlySpan<float> one, float oneWeight, ReadOnlySpan<float> other, float otherWeight, Span<float> sums)
    {
        int i = 0;
        for (; i + Lanes <= sums.Length; i += Lanes)
        {
            var sum = Vector256.Create<float>(sums.Slice(i, Lanes)) + oneWeight * Vector256.Create(one.Slice(i, Lanes));
            (sum + otherWeight * Vector256.Create(other.Slice(i, Lanes))).CopyTo(sums.Slice(i, Lanes));
        }
        for (; i < sums.Length; i++)
        {
            sums[i] = sums[i] + oneWeight * one[i] + otherWeight * other[i];
        }
    }
}
