using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SeisOnnx.Prestack;

/// <summary>The power of each of a window's waves at one frequency, and that of the noise, as shares of the traces' power.</summary>
internal sealed record WaveSpectrum(float[] Power, float Noise);

/// <summary>The wavenumbers of a window's waves: along the midpoints, across them, and in offset, which runs fastest.</summary>
/// <param name="Halves">How many steps each axis reaches to either side of zero.</param>
/// <param name="Widths">How many steps hold most of the power at the dominant frequency, before any data are seen.</param>
internal sealed record WaveGrid(int[] Halves, double[] Widths)
{
    public int Dips => Size(0) * Size(1);

    public int Count => Dips * Size(2);

    public int Size(int axis) => 2 * Halves[axis] + 1;

    /// <summary>A spectrum that favours flat events and sums to one, at a multiple of the dominant frequency.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Prior(double frequency)
    {
        float[] Squares(int axis) =>
            [.. Enumerable.Range(-Halves[axis], Size(axis)).Select(k => (float)Math.Pow(k / (0.5 + Widths[axis] * frequency), 2))];
        var (along, across) = (Squares(0), Squares(1));
        float[] residuals = Array.ConvertAll(Squares(2), square => MathF.Pow(1 + square, -1.5f));
        float[] power = new float[Count];
        for (int dip = 0; dip < Dips; dip++)
        {
            float root = 1 / (1 + along[dip / across.Length] + across[dip % across.Length]);
            TensorPrimitives.Multiply(residuals, root * root, power.AsSpan(dip * residuals.Length, residuals.Length));
        }
        TensorPrimitives.Divide(power, TensorPrimitives.Sum(power), power);
        return power;
    }

    /// <summary>The spectrum that the same events have at <paramref name="ratio"/> times the frequency. Aliases do not move so, which tells them apart.</summary>
    public float[] Rescale(float[] power, double ratio)
    {
        float total = TensorPrimitives.Sum(power);
        for (int axis = 0; axis < 3; axis++)
        {
            int half = Halves[axis];
            power = Mix(power, axis, k =>
            {
                double from = Math.Clamp((k - half) / ratio + half, 0, 2 * half);
                int nearest = (int)Math.Round(from);
                float off = (float)(from - nearest);
                return (nearest, Math.Max(0, -off), Math.Max(0, off));
            });
        }
        TensorPrimitives.Multiply(power, total / Math.Max(1e-30f, TensorPrimitives.Sum(power)), power);
        return power;
    }

    public float[] Smooth(float[] power)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            power = Mix(power, axis, k => (k, 0.12f, 0.12f));
        }
        return power;
    }

    // Each entry becomes a mean of three neighbours along one axis.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Mix(float[] values, int axis, Func<int, (int Middle, float Before, float After)> taps)
    {
        int size = Size(axis);
        if (size == 1)
        {
            return values;
        }
        int stride =
            axis == 2 ? 1
            : axis == 1 ? Size(2)
            : Size(1) * Size(2);
        float[] result = new float[values.Length];
        for (int k = 0; k < size; k++)
        {
            var (middle, before, after) = taps(k);
            int back = middle > 0 ? stride : 0;
            int on = middle < size - 1 ? stride : 0;
            int shift = (k - middle) * stride;
            for (int block = middle * stride; block < values.Length; block += size * stride)
            {
                for (int i = block; i < block + stride; i++)
                {
                    result[i + shift] = before * values[i - back] + (1 - before - after) * values[i] + after * values[i + on];
                }
            }
        }
        return result;
    }
}
