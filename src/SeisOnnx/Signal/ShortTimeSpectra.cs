using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SeisOnnx.Numerics;

namespace SeisOnnx.Signal;

/// <summary>
/// Spectra of half-overlapping sine-tapered time windows, which add up to the trace again. The frequencies are (k + 1/2) / length,
/// so a window has exactly length / 2 complex values and no special case at zero or Nyquist. At these lengths a matrix product beats an FFT.
/// </summary>
internal sealed class ShortTimeSpectra
{
    private static readonly ConcurrentDictionary<int, ShortTimeSpectra> Known = new();

    private readonly Complex16Buffer _forward;
    private readonly Complex16Buffer _inverse;

    private ShortTimeSpectra(int length)
    {
        Length = length;
        (_forward, _inverse) = (new(length * Bands), new(length * Bands));
        Span<float> forward = MemoryMarshal.Cast<Complex16, float>(_forward.Span),
            inverse = MemoryMarshal.Cast<Complex16, float>(_inverse.Span);
        for (int t = 0; t < length; t++)
        {
            for (int k = 0; k < length / 2; k++)
            {
                (double sin, double cos) = Math.SinCos(-2 * Math.PI * (k + 0.5) * t / length);
                double taper = Math.Sin(Math.PI * (t + 0.5) / length);
                int real = k / Complex16.Width * 2 * Complex16.Width + k % Complex16.Width,
                    imaginary = real + Complex16.Width;
                (forward[t * length + real], forward[t * length + imaginary]) = ((float)(taper * cos), (float)(taper * sin));
                (inverse[real * length + t], inverse[imaginary * length + t]) = (
                    (float)(taper * cos * 2 / length),
                    (float)(taper * sin * 2 / length)
                );
            }
        }
    }

    /// <summary>Samples in a window, a multiple of 32.</summary>
    public int Length { get; }

    public int Bands => Length / (2 * Complex16.Width);

    public static ShortTimeSpectra Of(int length) => Known.GetOrAdd(length, static n => new ShortTimeSpectra(n));

    /// <summary>Windows that cover a trace. The first starts half a window before it.</summary>
    public int Windows(int samples) => (samples + Length / 2 - 1) / (Length / 2) + 1;

    public void Analyse(ReadOnlySpan<float> trace, int window, Span<Complex16> spectrum)
    {
        (int start, int first, int end) = Overlap(trace.Length, window);
        RowProducts.One(trace[first..end], _forward.Span[((first - start) * Bands)..], spectrum[..Bands]);
    }

    /// <summary>The same for some of a panel's traces. Each spectrum goes to the place of its trace's number.</summary>
    public void Analyse(Panel panel, ReadOnlySpan<int> traces, int window, Span<Complex16> spectra)
    {
        (int start, int first, int end) = Overlap(panel.Samples, window);
        var matrix = _forward.Span[((first - start) * Bands)..];
        for (; traces is [int a, int b, ..]; traces = traces[2..])
        {
            RowProducts.Two(
                panel[a][first..end],
                panel[b][first..end],
                matrix,
                spectra.Slice(a * Bands, Bands),
                spectra.Slice(b * Bands, Bands)
            );
        }
        if (traces is [int last])
        {
            Analyse(panel[last], window, spectra[(last * Bands)..]);
        }
    }

    /// <summary>Adds a window's share to the trace.</summary>
    public void Synthesise(ReadOnlySpan<Complex16> spectrum, int window, Span<float> trace)
    {
        Span<Complex16> block = stackalloc Complex16[Bands];
        RowProducts.One(MemoryMarshal.Cast<Complex16, float>(spectrum[..Bands]), _inverse.Span, block);
        Add(block, window, trace);
    }

    /// <summary>The same for some of a panel's traces, each from the place of its number.</summary>
    public void Synthesise(ReadOnlySpan<Complex16> spectra, int window, Panel panel, ReadOnlySpan<int> traces)
    {
        Span<Complex16> first = stackalloc Complex16[Bands],
            second = stackalloc Complex16[Bands];
        var values = MemoryMarshal.Cast<Complex16, float>(spectra);
        for (; traces is [int a, int b, ..]; traces = traces[2..])
        {
            RowProducts.Two(values.Slice(a * Length, Length), values.Slice(b * Length, Length), _inverse.Span, first, second);
            Add(first, window, panel[a]);
            Add(second, window, panel[b]);
        }
        if (traces is [int last])
        {
            Synthesise(spectra[(last * Bands)..], window, panel[last]);
        }
    }

    private void Add(ReadOnlySpan<Complex16> block, int window, Span<float> trace)
    {
        (int start, int first, int end) = Overlap(trace.Length, window);
        TensorPrimitives.Add(
            trace[first..end],
            MemoryMarshal.Cast<Complex16, float>(block)[(first - start)..(end - start)],
            trace[first..end]
        );
    }

    private (int Start, int First, int End) Overlap(int samples, int window)
    {
        int start = (window - 1) * Length / 2;
        return (start, Math.Max(0, start), Math.Min(samples, start + Length));
    }
}
