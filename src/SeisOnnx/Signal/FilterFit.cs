using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>The normal equations for the <see cref="ShortFilter"/> that turns some traces most nearly into others. Those of parts add up.</summary>
internal sealed class FilterFit(int firstLag, int lastLag)
{
    // Relative to the diagonal, and just above the rounding of the sums.
    private const double Damping = 1e-6;

    // Samples at a time, so that the shifted copies stay in the first cache.
    private const int Stretch = 64;

    private readonly int _taps = lastLag - firstLag + 1;

    // The lower triangle, with the right-hand side as a last row.
    private readonly double[,] _sums = new double[lastLag - firstLag + 2, lastLag - firstLag + 1];

    /// <summary>Adds a bundle, in which each sample's squared misfit counts by its weight.</summary>
    public void Add(Span<Complex16> input, Span<Complex16> target, Span<Complex16> weights)
    {
        var padded = new Complex16Buffer(target.Length + _taps);
        for (int t = Math.Max(0, lastLag); t < Math.Min(padded.Span.Length, input.Length + lastLag); t++)
        {
            padded[t] = input[t - lastLag];
        }
        var weighted = Complex16.Values(new Complex16Buffer(Stretch).Span);
        for (int start = 0; start < target.Length; start += Stretch)
        {
            int count = Math.Min(Stretch, target.Length - start);
            Span<float> Shifted(int tap) => Complex16.Values(padded.Span.Slice(start + _taps - 1 - tap, count));
            for (int i = 0; i <= _taps; i++)
            {
                TensorPrimitives.Multiply(
                    i < _taps ? Shifted(i) : Complex16.Values(target.Slice(start, count)),
                    Complex16.Values(weights.Slice(start, count)),
                    weighted
                );
                for (int j = 0; j < Math.Min(i + 1, _taps); j++)
                {
                    _sums[i, j] += TensorPrimitives.Dot(weighted[..(count * 2 * Complex16.Width)], Shifted(j));
                }
            }
        }
    }

    public FilterFit Add(FilterFit other)
    {
        for (int i = 0; i < _sums.Length; i++)
        {
            _sums[i / _taps, i % _taps] += other._sums[i / _taps, i % _taps];
        }
        return this;
    }

    /// <summary>Without any input, the filter is zero.</summary>
    public ShortFilter Solve()
    {
        double floor = Damping * Enumerable.Range(0, _taps).Max(i => _sums[i, i]) + 1e-300;
        double[] taps = LeastSquares.Solve(_sums, [.. Enumerable.Range(0, _taps).Select(i => _sums[_taps, i])], floor);
        return new(firstLag, Array.ConvertAll(taps, tap => (float)tap));
    }
}
