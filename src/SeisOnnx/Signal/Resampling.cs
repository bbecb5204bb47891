using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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
            if (Avx.IsSupported && i + 4 <= result.Length && (i = ReadInside(trace, start, step, result, i)) == result.Length)
            {
                break;
            }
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

    /// <summary>Resamples a grid linearly. Its nodes lie <paramref name="step"/> of the result's apart, and its edges are held beyond it.</summary>
    public static Panel Trilinear(Panel grid, (int Lines, int Traces, int Samples) size, (double Lines, double Traces, double Samples) step)
    {
        static (int Below, int Above, float Share) Between(double place, int count)
        {
            place = Math.Min(place, count - 1);
            return ((int)place, Math.Min((int)place + 1, count - 1), (float)(place % 1));
        }
        Panel stretched = new(1, grid.Traces, size.Samples),
            result = new(size.Lines, size.Traces, size.Samples);
        var downs = Enumerable.Range(0, size.Samples).Select(t => Between(t / step.Samples, grid.Samples)).ToArray();
        for (int line = 0; line < size.Lines; line++)
        {
            var along = Between(line / step.Lines, grid.Lines);
            var plane = grid.Line(along.Below).Combine(1 - along.Share, grid.Line(along.Above), along.Share);
            for (int row = 0; row < grid.Traces; row++)
            {
                Span<float> from = plane[row],
                    to = stretched[row];
                for (int t = 0; t < to.Length; t++)
                {
                    to[t] = float.Lerp(from[downs[t].Below], from[downs[t].Above], downs[t].Share);
                }
            }
            for (int trace = 0; trace < size.Traces; trace++)
            {
                (int below, int above, float share) = Between(trace / step.Traces, grid.Traces);
                System.Numerics.Tensors.TensorPrimitives.Lerp(
                    stretched[below],
                    stretched[above],
                    share,
                    result[line * size.Traces + trace]
                );
            }
        }
        return result;
    }

    // Reads four samples at a time from number i on, for as long as all their taps lie inside the trace, and returns where it stopped.
    // The products are added in the order of Vector256.Dot, so the result does not depend on which way a sample was read.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int ReadInside(ReadOnlySpan<float> trace, double start, double step, Span<float> result, int i)
    {
        ref float values = ref MemoryMarshal.GetReference(trace);
        ref var kernels = ref MemoryMarshal.GetArrayDataReference(Kernels);
        Vector256<double> numbers = Vector256.CreateSequence((double)i, 1),
            lowest = Vector256.Create(Taps / 2 - 1.0),
            highest = Vector256.Create(trace.Length - Taps / 2 - 1.0);
        for (; i + 4 <= result.Length; i += 4, numbers += Vector256.Create(4.0))
        {
            Vector256<double> times = Vector256.Create(start) + numbers * step,
                wholes = Vector256.Floor(times);
            if (!Vector256.GreaterThanOrEqualAll(wholes, lowest) || !Vector256.LessThanOrEqualAll(wholes, highest))
            {
                break;
            }
            Vector128<int> firsts = Avx.ConvertToVector128Int32WithTruncation(wholes - lowest),
                phases = Avx.ConvertToVector128Int32WithTruncation((times - wholes) * Phases + Vector256.Create(0.5));
            var sums = Avx.HorizontalAdd(
                Avx.HorizontalAdd(
                    Vector256.LoadUnsafe(ref values, (uint)firsts[0]) * Unsafe.Add(ref kernels, phases[0]),
                    Vector256.LoadUnsafe(ref values, (uint)firsts[1]) * Unsafe.Add(ref kernels, phases[1])
                ),
                Avx.HorizontalAdd(
                    Vector256.LoadUnsafe(ref values, (uint)firsts[2]) * Unsafe.Add(ref kernels, phases[2]),
                    Vector256.LoadUnsafe(ref values, (uint)firsts[3]) * Unsafe.Add(ref kernels, phases[3])
                )
            );
            (sums.GetLower() + sums.GetUpper()).StoreUnsafe(ref result[i]);
        }
        return i;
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
