using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>Fourier transforms along time, 32 traces at once: 16 as the real parts and 16 as the imaginary ones.</summary>
internal static class TraceFilter
{
    private const int Together = 2 * Complex16.Width;
    private const int MostWorkspaces = 8;

    // Their buffers are pinned, and making those anew for each panel keeps the garbage collector busy.
    [ThreadStatic]
    private static Dictionary<int, (Fft Fft, Complex16Buffer Buffer)>? _workspaces;

    /// <summary>The response of a zero-phase low-pass: one half at the corner, and falling with the given power of the frequency.</summary>
    public static double LowPass(double frequency, double corner, double order) => 1 / (1 + Math.Pow(frequency / corner, order));

    /// <summary>The damped inverse of a low-pass of the fourth order. It is one at zero frequency, and at most about 1 / (2 sqrt(damping)).</summary>
    public static double InverseLowPass(double frequency, double corner, double damping)
    {
        double passed = LowPass(frequency, corner, 4);
        return (1 + damping) * passed / (passed * passed + damping);
    }

    /// <summary>Filters every trace with zero phase. The response is a function of the frequency in cycles a sample.</summary>
    public static Panel Apply(Panel data, Func<double, double> response) => Apply(data, response, quadrature: false);

    /// <summary>The Hilbert transform: every frequency turned by a quarter of its period.</summary>
    public static Panel Quadrature(Panel data) => Apply(data, frequency => frequency is 0 or 0.5 ? 0 : 1, quadrature: true);

    private static Panel Apply(Panel data, Func<double, double> response, bool quadrature)
    {
        int size = Fft.NextSize(data.Samples + Math.Min(data.Samples, 96));
        float[] gains = [.. Enumerable.Range(0, size).Select(k => (float)(response((double)Math.Min(k, size - k) / size) / size))];
        var result = data.Blank();
        var (fft, buffer) = Workspace(size);
        for (int first = 0; first < data.Count; first += Together)
        {
            Load(data, first, buffer.Span);
            fft.Transform(buffer.Span, inverse: false);
            for (int k = 0; k < size; k++)
            {
                buffer[k] = quadrature
                    ? new Complex16(buffer[k].Imaginary, -buffer[k].Real) * (2 * k < size ? gains[k] : -gains[k])
                    : buffer[k] * gains[k];
            }
            fft.Transform(buffer.Span, inverse: true);
            Store(buffer.Span, result, first);
        }
        return result;
    }

    /// <summary>The traces' summed power at each frequency, from zero to the Nyquist frequency in equal steps.</summary>
    public static double[] PowerSpectrum(Panel data)
    {
        int size = 2 * Fft.NextSize((data.Samples + 1) / 2);
        double[] power = new double[size / 2 + 1];
        var (fft, buffer) = Workspace(size);
        for (int first = 0; first < data.Count; first += Together)
        {
            Load(data, first, buffer.Span);
            fft.Transform(buffer.Span, inverse: false);
            for (int k = 0; k < power.Length; k++)
            {
                power[k] += Vector512.Sum(buffer[k].Power + buffer[(size - k) % size].Power) / 2;
            }
        }
        return power;
    }

    /// <summary>The centre of the power spectrum, in cycles a sample.</summary>
    public static double MeanFrequency(Panel data)
    {
        double[] power = PowerSpectrum(data);
        return power.Select((value, k) => value * k).Sum() / (power.Sum() + 1e-30) / (2 * (power.Length - 1));
    }

    /// <summary>Lays up to 32 traces across the lanes, with zeros after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(Panel data, int first, Span<Complex16> lanes)
    {
        var values = MemoryMarshal.Cast<Complex16, float>(lanes);
        values.Clear();
        for (int lane = 0; lane < Math.Min(Together, data.Count - first); lane++)
        {
            var trace = data[first + lane];
            for (int t = 0; t < trace.Length; t++)
            {
                values[t * Together + lane] = trace[t];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Store(ReadOnlySpan<Complex16> lanes, Panel data, int first)
    {
        var values = MemoryMarshal.Cast<Complex16, float>(lanes);
        for (int lane = 0; lane < Math.Min(Together, data.Count - first); lane++)
        {
            var trace = data[first + lane];
            for (int t = 0; t < trace.Length; t++)
            {
                trace[t] = values[t * Together + lane];
            }
        }
    }

    private static (Fft Fft, Complex16Buffer Buffer) Workspace(int size)
    {
        _workspaces = _workspaces is { Count: <= MostWorkspaces } ? _workspaces : [];
        return _workspaces.TryGetValue(size, out var known) ? known : _workspaces[size] = (new([size]), new(size));
    }
}
