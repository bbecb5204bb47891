using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace SeisOnnx.Signal;

/// <summary>
/// Spectra of half-overlapping sine-tapered time windows, which add up to the trace again. The frequencies are (k + 1/2) / length,
/// so a window has exactly length / 2 complex values and no special case at zero or Nyquist. At these lengths a matrix product beats an FFT.
/// </summary>
internal sealed class ShortTimeSpectra
{
    private static readonly ConcurrentDictionary<int, ShortTimeSpectra> Known = new();

    private readonly Lanes[] _forward;
    private readonly Lanes[] _inverse;

    private ShortTimeSpectra(int length)
    {
        Length = length;
        float[] forward = new float[length * length],
            inverse = new float[length * length];
        for (int t = 0; t < length; t++)
        {
            for (int k = 0; k < length / 2; k++)
            {
                (double sin, double cos) = Math.SinCos(-2 * Math.PI * (k + 0.5) * t / length);
                double taper = Math.Sin(Math.PI * (t + 0.5) / length);
                int real = k / Band.Width * 2 * Band.Width + k % Band.Width,
                    imaginary = real + Band.Width;
                (forward[t * length + real], forward[t * length + imaginary]) = ((float)(taper * cos), (float)(taper * sin));
                (inverse[real * length + t], inverse[imaginary * length + t]) = (
                    (float)(taper * cos * 2 / length),
                    (float)(taper * sin * 2 / length)
                );
            }
        }
        _forward = MemoryMarshal.Cast<float, Lanes>(forward).ToArray();
        _inverse = MemoryMarshal.Cast<float, Lanes>(inverse).ToArray();
    }

    /// <summary>Samples in a window, a multiple of 32.</summary>
    public int Length { get; }

    public int Bands => Length / (2 * Band.Width);

    public static ShortTimeSpectra Of(int length) => Known.GetOrAdd(length, static n => new ShortTimeSpectra(n));

    /// <summary>Windows that cover a trace. The first starts half a window before it.</summary>
    public int Windows(int samples) => (samples + Length / 2 - 1) / (Length / 2) + 1;

    public void Analyse(ReadOnlySpan<float> trace, int window, Span<Band> spectrum)
    {
        (int start, int first, int end) = Overlap(trace.Length, window);
        Multiply(
            trace[first..end],
            _forward.AsSpan((first - start) * Length / Band.Width),
            MemoryMarshal.Cast<Band, Lanes>(spectrum[..Bands])
        );
    }

    /// <summary>Adds a window's share to the trace.</summary>
    public void Synthesise(ReadOnlySpan<Band> spectrum, int window, Span<float> trace)
    {
        Span<Lanes> block = stackalloc Lanes[Length / Band.Width];
        Multiply(MemoryMarshal.Cast<Band, float>(spectrum[..Bands]), _inverse, block);
        (int start, int first, int end) = Overlap(trace.Length, window);
        System.Numerics.Tensors.TensorPrimitives.Add(
            trace[first..end],
            MemoryMarshal.Cast<Lanes, float>(block)[(first - start)..(end - start)],
            trace[first..end]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(ReadOnlySpan<float> vector, ReadOnlySpan<Lanes> matrix, Span<Lanes> result)
    {
        int columns = result.Length;
        for (int column = 0; column < columns; column += 2)
        {
            Lanes a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            ref Lanes row = ref Unsafe.Add(ref MemoryMarshal.GetReference(matrix[..(vector.Length * columns)]), column);
            int t = 0;
            for (; t + 3 < vector.Length; t += 4)
            {
                Accumulate(vector[t], ref Unsafe.Add(ref row, t * columns), ref a, ref b);
                Accumulate(vector[t + 1], ref Unsafe.Add(ref row, (t + 1) * columns), ref c, ref d);
                Accumulate(vector[t + 2], ref Unsafe.Add(ref row, (t + 2) * columns), ref e, ref f);
                Accumulate(vector[t + 3], ref Unsafe.Add(ref row, (t + 3) * columns), ref g, ref h);
            }
            for (; t < vector.Length; t++)
            {
                Accumulate(vector[t], ref Unsafe.Add(ref row, t * columns), ref a, ref b);
            }
            (result[column], result[column + 1]) = (a + c + (e + g), b + d + (f + h));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(float value, ref Lanes row, ref Lanes first, ref Lanes second)
    {
        first = Vector512.MultiplyAddEstimate(Vector512.Create(value), row, first);
        second = Vector512.MultiplyAddEstimate(Vector512.Create(value), Unsafe.Add(ref row, 1), second);
    }

    private (int Start, int First, int End) Overlap(int samples, int window)
    {
        int start = (window - 1) * Length / 2;
        return (start, Math.Max(0, start), Math.Min(samples, start + Length));
    }
}
