using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Traces' spectra in bands of sixteen frequencies, with each band's traces side by side, for work across a gather.</summary>
internal sealed class TraceSpectra
{
    private const int Lanes = Complex16.Width;

    private readonly Complex16Buffer _values;
    private readonly int _traces;

    /// <summary>Spectra of zero.</summary>
    /// <param name="traces">Their number.</param>
    /// <param name="leastSamples">The least length of the transform, padding included.</param>
    /// <param name="highest">The highest frequency to keep, in cycles a sample.</param>
    public TraceSpectra(int traces, int leastSamples, double highest)
    {
        _traces = traces;
        Size = 2 * Lanes * Fft.NextSize((leastSamples + 2 * Lanes - 1) / (2 * Lanes));
        Bands = (int)Math.Clamp(Math.Ceiling(highest * Size / Lanes), 1, Size / 2 / Lanes);
        _values = new(Bands * traces);
    }

    /// <summary>The transform's length. Frequency k is k / Size cycles a sample.</summary>
    public int Size { get; }

    public int Bands { get; }

    public Span<Complex16> this[int band] => _values.Span.Slice(band * _traces, _traces);

    /// <summary>Takes the spectra of a panel. One complex transform serves two real traces, whose spectra are its even and odd part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TraceSpectra Analyse(Panel traces)
    {
        var fft = new Fft([Size]);
        var line = new Complex16Buffer(Size);
        var values = Complex16.Values(_values.Span);
        Span<Complex16> pair = stackalloc Complex16[2];
        var parts = Complex16.Values(pair);
        for (int first = 0; first < _traces; first += 2 * Lanes)
        {
            TraceFilter.Load(traces, first, line.Span);
            fft.Transform(line.Span, inverse: false);
            int count = Math.Min(2 * Lanes, _traces - first);
            for (int k = 0; k < Bands * Lanes; k++)
            {
                var mirrored = line[k == 0 ? 0 : Size - k].Conjugate;
                var odd = (line[k] - mirrored) * 0.5f;
                pair[0] = (line[k] + mirrored) * 0.5f;
                pair[1] = new(odd.Imaginary, -odd.Real);
                for (int i = 0, place = Place(k, first); i < count; i++, place += 2 * Lanes)
                {
                    values[place] = parts[i + (i & Lanes)];
                    values[place + Lanes] = parts[i + (i & Lanes) + Lanes];
                }
            }
        }
        return this;
    }

    /// <summary>The start of the traces that have these spectra.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Panel Synthesise(int samples)
    {
        var traces = new Panel(1, _traces, samples);
        var fft = new Fft([Size]);
        var line = new Complex16Buffer(Size);
        var values = Complex16.Values(_values.Span);
        Span<Complex16> pair = stackalloc Complex16[2];
        var parts = Complex16.Values(pair);
        for (int first = 0; first < _traces; first += 2 * Lanes)
        {
            line.Span.Clear();
            parts.Clear();
            int count = Math.Min(2 * Lanes, _traces - first);
            for (int k = 0; k < Bands * Lanes; k++)
            {
                for (int i = 0, place = Place(k, first); i < count; i++, place += 2 * Lanes)
                {
                    parts[i + (i & Lanes)] = values[place];
                    parts[i + (i & Lanes) + Lanes] = values[place + Lanes];
                }
                var a = pair[0] * (1f / Size);
                var b = pair[1] * (1f / Size);
                line[k == 0 ? 0 : Size - k] = new(a.Real + b.Imaginary, b.Real - a.Imaginary);
                line[k] = new(a.Real - b.Imaginary, a.Imaginary + b.Real);
            }
            fft.Transform(line.Span, inverse: true);
            TraceFilter.Store(line.Span, traces, first);
        }
        return traces;
    }

    // Among the floats: the real part of one frequency of one trace.
    private int Place(int frequency, int trace) => (frequency / Lanes * _traces + trace) * 2 * Lanes + frequency % Lanes;
}
