using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SeisOnnx.Signal;

/// <summary>Reads a trace between its samples, with an eight-point Lanczos kernel.</summary>
internal static class Resampling
{
    private const int Taps = 8,
        Phases = 256;

    private static readonly Vector256<float>[] Kernels =
    [
        .. Enumerable.Range(0, Phases + 1).Select(phase => Kernel((double)phase / Phases)),
    ];

    /// <summary>Sets result[i] to the trace's value at start + i x step. The trace is zero beyond its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Read(ReadOnlySpan<float> trace, double start, double step, Span<float> result)
    {
        Span<float> edge = stackalloc float[Taps];
        for (int i = 0; i < result.Length; i++)
        {
            double time = start + i * step,
                whole = Math.Floor(time);
            int first = (int)whole - Taps / 2 + 1;
            bool inside = first >= 0 && first + Taps <= trace.Length;
            for (int tap = 0; !inside && tap < Taps; tap++)
            {
                edge[tap] = (uint)(first + tap) < trace.Length ? trace[first + tap] : 0;
            }
            result[i] = Vector256.Dot(
                inside ? Vector256.Create(trace[first..]) : Vector256.Create<float>(edge),
                Kernels[(int)((time - whole) * Phases + 0.5)]
            );
        }
    }

    private static Vector256<float> Kernel(double fraction)
    {
        static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);
        var kernel = Vector256.Create([
            .. Enumerable.Range(1 - Taps / 2, Taps).Select(tap => (float)(Sinc(tap - fraction) * Sinc((tap - fraction) * 2 / Taps))),
        ]);
        return kernel / Vector256.Sum(kernel);
    }
}
