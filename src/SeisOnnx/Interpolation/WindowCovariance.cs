using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Interpolation;

/// <summary>The covariance between a window's traces, by frequency and lag: its autocorrelation, smoothed and scaled to one at lag zero.</summary>
internal sealed class WindowCovariance
{
    private readonly int _bands;
    private readonly int _width;
    private readonly float[] _taper;
    private readonly float[] _lagTaper;
    private readonly FrequencySmoother _smoother;
    private readonly DipFocus? _focus;
    private readonly Complex16Buffer _tapered;
    private readonly Complex16Buffer _measured;
    private readonly Complex16Buffer _lags;

    public WindowCovariance(WienerOptions options)
    {
        int width = options.Traces,
            stride = 2 * width - 1;
        int[] places = [.. Enumerable.Range(0, options.Lines * width)];
        Codes = Array.ConvertAll(places, p => p / width * stride + p % width);
        ZeroLag = Codes[^1];
        (Noise, _width) = (options.Noise, width);
        _bands = options.Samples / (2 * Complex16.Width);
        _taper = Array.ConvertAll(places, p =>
            MathF.Sqrt(TraceWindow.Taper(p / width, options.Lines) * TraceWindow.Taper(p % width, width))
        );
        _lagTaper = new float[ZeroLag + 1];
        for (int lag = 0; lag <= ZeroLag; lag++)
        {
            int across = (lag + width - 1) / stride,
                along = lag - across * stride;
            float taper = MathF.Exp(-(across * across + along * along) / (2 * options.Reach * options.Reach));
            _lagTaper[lag] = taper < 1e-5f ? 0 : taper;
        }
        _smoother = new FrequencySmoother(_bands, options.Smoothing);
        _focus = options.DipFocus > 0 ? new DipFocus(options, _lagTaper, _smoother) : null;
        _tapered = new Complex16Buffer(ZeroLag + 2);
        _measured = new Complex16Buffer((ZeroLag + 1) * _bands);
        _lags = new Complex16Buffer((2 * ZeroLag + 1) * _bands);
    }

    /// <summary>A number for each place in the window, such that the difference of two names their lag in both directions.</summary>
    public int[] Codes { get; }

    /// <summary>Where lag zero stands in <see cref="Lags"/>.</summary>
    public int ZeroLag { get; }

    public float Noise { get; }

    public Span<Complex16> Lags(int band) => _lags.Span.Slice(band * (2 * ZeroLag + 1), 2 * ZeroLag + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(TraceWindow window, Span<Complex16> spectra)
    {
        Span<Complex16> tapered = _tapered.Span,
            measured = _measured.Span;
        for (int band = 0; band < _bands; band++)
        {
            for (int place = 0; place < Codes.Length; place++)
            {
                tapered[Codes[place]] = spectra[window.Traces[place] * _bands + band] * _taper[place];
            }
            for (int lag = 0; lag <= ZeroLag; )
            {
                lag += Correlate(tapered, lag, measured[band..]);
            }
        }
        if (_focus is null)
        {
            _smoother.Smooth(measured);
        }
        else
        {
            _focus.Apply(measured);
        }
        for (int band = 0; band < _bands; band++)
        {
            var lags = Lags(band);
            var scale = Vector512<float>.One / (measured[band].Real + Vector512.Create(1e-30f));
            for (int lag = 1; lag <= ZeroLag; lag++)
            {
                lags[ZeroLag + lag] = measured[lag * _bands + band] * scale;
                lags[ZeroLag - lag] = lags[ZeroLag + lag].Conjugate;
            }
        }
    }

    // Measures a lag, and the next too where there are registers for both, and returns how many. The codes between lines hold zeros:
    // going line by line skips most of them, and the shorter of two lags may read one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Correlate(Span<Complex16> tapered, int lag, Span<Complex16> measured)
    {
        if (_lagTaper[lag] == 0)
        {
            measured[lag * _bands] = default;
            return 1;
        }
        int stride = 2 * _width - 1,
            along = (lag + _width - 1) % stride - _width + 1;
        bool paired = Vector512.IsHardwareAccelerated && along < _width - 1;
        int offset = paired && along < 0 ? along + 1 : along,
            count = _width - Math.Abs(offset);
        Complex16Sum first = default,
            second = default;
        for (int start = Math.Max(0, -offset); start + lag <= ZeroLag; start += stride)
        {
            ref Complex16 later = ref tapered[start + lag],
                earlier = ref tapered[start];
            for (int i = 0; i < count; i++)
            {
                var other = Unsafe.Add(ref earlier, i);
                first.Add(Unsafe.Add(ref later, i), other);
                if (Vector512.IsHardwareAccelerated)
                {
                    second.Add(Unsafe.Add(ref later, i + 1), other);
                }
            }
        }
        measured[lag * _bands] = first.Conjugated * _lagTaper[lag];
        if (paired)
        {
            measured[(lag + 1) * _bands] = second.Conjugated * _lagTaper[lag + 1];
        }
        return paired ? 2 : 1;
    }
}
