using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Cleaning;

/// <summary>
/// Arithmetic on the cells of <see cref="BandSpectra"/>. A panel of spectra has <see cref="Bins"/> values for each window of each trace,
/// and a map has one. Sums take what lies beyond the edges for zero, so they are meant to be divided by each other.
/// </summary>
internal static class Cells
{
    /// <summary>The frequencies in a window.</summary>
    public const int Bins = 16;

    /// <summary>From one window to the next. Each is twice as long.</summary>
    public const double StepSeconds = Bins * LowBand.Interval;

    /// <summary>A power far below that of normalised data, which keeps silence from being divided by zero.</summary>
    public const float Silence = 1e-16f;

    public static double Hertz(int bin) => (bin + 0.5) / (2 * StepSeconds);

    /// <summary>Zero up to the first value, and one from the second on.</summary>
    public static float Ramp(double value, double none, double all) => (float)Math.Clamp((value - none) / (all - none), 0, 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Ramp(Vector512<float> values, double none, double all) =>
        Vector512.ClampNative((values - Vector512.Create((float)none)) / (float)(all - none), Vector512<float>.Zero, Vector512<float>.One);

    /// <summary>A spectrum with a value for each bin.</summary>
    public static Vector512<float> Lanes(Func<int, float> value) => Vector512.Create([.. Enumerable.Range(0, Bins).Select(value)]);

    /// <summary>Spectra as one vector for each cell.</summary>
    public static Span<Vector512<float>> Vectors(Panel spectra) => MemoryMarshal.Cast<float, Vector512<float>>(spectra.Values.AsSpan());

    public static Span<float> At(Panel spectra, int trace, int window) => spectra[trace].Slice(window * Bins, Bins);

    public static Panel Product(Panel first, Panel second)
    {
        var product = first.Blank();
        TensorPrimitives.Multiply(first.Values, second.Values, product.Values);
        return product;
    }

    public static Panel Ratio(Panel part, Panel whole)
    {
        var ratio = part.Blank();
        TensorPrimitives.Add(whole.Values, Silence, ratio.Values);
        TensorPrimitives.Divide(part.Values, ratio.Values, ratio.Values);
        return ratio;
    }

    /// <summary>A panel of the same shape with a function of each value.</summary>
    public static Panel Each(Panel values, Converter<float, float> function) =>
        new(1, values.Traces, values.Samples, Array.ConvertAll(values.Values, function));

    /// <summary>Each trace replaced by the one that lies some places after it.</summary>
    public static Panel Moved(Panel values, int lag)
    {
        var moved = values.Blank();
        int count = Math.Max(0, values.Traces - Math.Abs(lag)) * values.Samples;
        if (count > 0)
        {
            Array.Copy(values.Values, Math.Max(0, lag) * values.Samples, moved.Values, Math.Max(0, -lag) * values.Samples, count);
        }
        return moved;
    }

    /// <summary>For each trace, the sum of those from the first lag to the last.</summary>
    public static Panel Across(Panel values, int first, int last)
    {
        var sum = values.Blank();
        for (int lag = Math.Max(first, 1 - values.Traces); lag <= Math.Min(last, values.Traces - 1); lag++)
        {
            int count = (values.Traces - Math.Abs(lag)) * values.Samples;
            var into = sum.Values.AsSpan(Math.Max(0, -lag) * values.Samples, count);
            TensorPrimitives.Add(into, values.Values.AsSpan(Math.Max(0, lag) * values.Samples, count), into);
        }
        return sum;
    }

    /// <summary>The mean over nearby windows, under a triangle. The stride is <see cref="Bins"/> for spectra, and one for a map.</summary>
    public static Panel Along(Panel values, int reach, int stride)
    {
        var mean = values.Blank();
        for (int trace = 0; trace < values.Traces; trace++)
        {
            for (int lag = -reach; lag <= reach; lag++)
            {
                int count = values.Samples - Math.Abs(lag) * stride;
                if (count > 0)
                {
                    var into = mean[trace].Slice(Math.Max(0, -lag) * stride, count);
                    float weight = (reach + 1f - Math.Abs(lag)) / ((reach + 1) * (reach + 1));
                    TensorPrimitives.MultiplyAdd(values[trace].Slice(Math.Max(0, lag) * stride, count), weight, into, into);
                }
            }
        }
        return mean;
    }

    /// <summary>A map summed over some traces to each side, and averaged over some windows.</summary>
    public static Panel Pooled(Panel map, int traces, int windows) => Across(Along(map, windows, 1), -traces, traces);

    /// <summary>Spectra averaged over nearby windows and the next frequencies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Smoothed(Panel spectra, int windows = 1)
    {
        var smooth = Along(spectra, windows, Bins);
        float[] values = smooth.Values;
        for (int first = 0; first < values.Length; first += Bins)
        {
            float below = values[first];
            for (int i = first; i < first + Bins; i++)
            {
                float own = values[i];
                values[i] = 0.5f * own + 0.25f * (below + values[Math.Min(i + 1, first + Bins - 1)]);
                below = own;
            }
        }
        return smooth;
    }

    /// <summary>The map of the spectra's sums over some of their frequencies.</summary>
    public static Panel Total(Panel spectra, int firstBin = 0, int endBin = Bins) =>
        Total(spectra, Lanes(bin => bin >= firstBin && bin < endBin ? 1 : 0));

    /// <summary>The map of the spectra's sums, with a weight for each value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Panel Total(Panel spectra, Panel weights)
    {
        var map = new Panel(1, spectra.Traces, spectra.Samples / Bins);
        var cells = Vectors(spectra);
        var shares = Vectors(weights);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            map.Values[cell] = Vector512.Sum(cells[cell] * shares[cell]);
        }
        return map;
    }

    /// <summary>The map of the spectra's mean frequencies.</summary>
    public static Panel MeanHertz(Panel spectra) => Ratio(Total(spectra, Lanes(bin => (float)Hertz(bin))), Total(spectra));

    public static double MeanHertz(double[] spectrum) =>
        spectrum.Select((power, bin) => power * Hertz(bin)).Sum() / (spectrum.Sum() + Silence);

    /// <summary>The sum of all spectra, under a map of weights if they are not to count alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Spectrum(Panel spectra, Panel? weights = null)
    {
        var cells = Vectors(spectra);
        var sum = Vector512<float>.Zero;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            sum += cells[cell] * (weights?.Values[cell] ?? 1);
        }
        double[] sums = new double[Bins];
        for (int bin = 0; bin < Bins; bin++)
        {
            sums[bin] = sum[bin];
        }
        return sums;
    }

    /// <summary>Spectra that have a map's value at every frequency.</summary>
    public static Panel Spread(Panel map)
    {
        var spectra = new Panel(1, map.Traces, map.Samples * Bins);
        for (int cell = 0; cell < map.Values.Length; cell++)
        {
            spectra.Values.AsSpan(cell * Bins, Bins).Fill(map.Values[cell]);
        }
        return spectra;
    }

    /// <summary>The frequency below which a share of a spectrum's power lies.</summary>
    public static double HertzBelow(double[] power, double share)
    {
        double left = share * power.Sum();
        int bin = Array.FindIndex(power, value => (left -= value) <= 0);
        return Hertz(bin < 0 ? power.Length - 1 : bin) + Hertz(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Panel Total(Panel spectra, Vector512<float> weights)
    {
        var map = new Panel(1, spectra.Traces, spectra.Samples / Bins);
        var cells = Vectors(spectra);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            map.Values[cell] = Vector512.Sum(cells[cell] * weights);
        }
        return map;
    }
}
