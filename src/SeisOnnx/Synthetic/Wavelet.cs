using System.Numerics.Tensors;

namespace SeisOnnx.Synthetic;

/// <summary>A band-limited pulse of random bandwidth and phase, tabulated finely enough to be placed between samples.</summary>
internal sealed class Wavelet
{
    private const int Oversampling = 8;

    // By sub-sample shift, then by sample.
    private readonly float[][] _shifted;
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
        float[] times =
        [
            .. Enumerable.Range(-(_half + 1) * Oversampling, (2 * _half + 2) * Oversampling).Select(i => (float)i / Oversampling),
        ];
        float[] fine = new float[times.Length],
            wave = new float[times.Length];
        for (double ratio = 0.05; ratio < 3.5 && ratio * peak < 0.48; ratio += 0.1)
        {
            TensorPrimitives.Multiply(times, (float)(2 * Math.PI * ratio * peak), wave);
            TensorPrimitives.Add(wave, (float)(phase + chirp * (ratio - 1) * (ratio - 1)), wave);
            TensorPrimitives.Cos<float>(wave, wave);
            TensorPrimitives.MultiplyAdd(wave, (float)(Math.Pow(ratio, order) * Math.Exp(-order * ratio * ratio / 2)), fine, fine);
        }
        float top = Math.Abs(TensorPrimitives.MaxMagnitude(fine));
        for (int i = 0; i < fine.Length; i++)
        {
            float edge = 1 - MathF.Pow(times[i] / (_half + 1), 4);
            fine[i] *= edge * edge / top;
        }
        _shifted =
        [
            .. Enumerable
                .Range(0, Oversampling + 1)
                .Select(shift => Enumerable.Range(0, 2 * _half + 1).Select(i => fine[(i + 1) * Oversampling - shift]).ToArray()),
        ];
    }

    /// <summary>Adds the pulse, centred at a time in samples.</summary>
    public void Add(Span<float> trace, double time, float amplitude)
    {
        if (time < -_half || time > trace.Length + _half)
        {
            return;
        }
        int whole = (int)Math.Floor(time),
            start = whole - _half,
            first = Math.Max(0, start),
            end = Math.Min(trace.Length, whole + _half + 1);
        double fine = (time - whole) * Oversampling;
        int shift = Math.Min((int)fine, Oversampling - 1);
        if (first < end)
        {
            var part = trace[first..end];
            TensorPrimitives.MultiplyAdd(
                _shifted[shift].AsSpan(first - start, part.Length),
                amplitude * (float)(1 + shift - fine),
                part,
                part
            );
            TensorPrimitives.MultiplyAdd(
                _shifted[shift + 1].AsSpan(first - start, part.Length),
                amplitude * (float)(fine - shift),
                part,
                part
            );
        }
    }
}
