using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Weighs the waves at the bounce point by a power of the cosine of their angle. The convolution is exact for data with one such cosine in it.
/// Pressure from a point source has none, and each shallow ghost adds one; so deghosted data wants the power 1, and data with both ghosts -1.
/// </summary>
internal static class Obliquity
{
    // Keeps the weight bounded for waves that run along the surface.
    private const double LeastCosine = 0.3;

    /// <summary>The powers worth trying.</summary>
    public static IReadOnlyList<int> Powers { get; } = [0, 1, -1];

    /// <summary>Filters one frequency's matrix, of the given bands in a row, down its columns.</summary>
    /// <param name="matrix">Bounce points by receivers.</param>
    /// <param name="bands">In a row.</param>
    /// <param name="grazing">The wavenumber, in cycles a station, of a wave of this frequency that runs along the surface.</param>
    /// <param name="power">Of the cosine.</param>
    /// <param name="fft">A transform longer than a column.</param>
    /// <param name="column">Room for it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<Complex16> matrix, int bands, double grazing, int power, Fft fft, Span<Complex16> column)
    {
        int size = column.Length,
            rows = matrix.Length / bands;
        float[] gains = new float[size];
        for (int k = 0; k < size; k++)
        {
            // What is slower than water is aliased or noise, so the weight returns to one.
            double sine = Math.Min(k, size - k) / (size * grazing + 1e-9),
                cosine = Math.Sqrt(Math.Abs(1 - Math.Min(2, sine * sine)) * (1 - LeastCosine * LeastCosine) + LeastCosine * LeastCosine);
            gains[k] = (float)(Math.Pow(cosine, power) / size);
        }
        for (int band = 0; band < bands; band++)
        {
            column[rows..].Clear();
            for (int row = 0; row < rows; row++)
            {
                column[row] = matrix[row * bands + band];
            }
            fft.Transform(column, inverse: false);
            for (int k = 0; k < size; k++)
            {
                column[k] *= gains[k];
            }
            fft.Transform(column, inverse: true);
            for (int row = 0; row < rows; row++)
            {
                matrix[row * bands + band] = column[row];
            }
        }
    }
}
