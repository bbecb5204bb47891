using System.Runtime.CompilerServices;
using SeisOnnx.Interpolation;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>One window's f-k spectrum: for each wavenumber, line by line, sixteen frequencies.</summary>
/// <param name="Line">The window's middle.</param>
/// <param name="Trace">Its middle across.</param>
/// <param name="Sample">Its middle in time.</param>
/// <param name="Band">Which sixteen of the window's frequencies these are.</param>
/// <param name="Gain">The power that white noise of unit variance has in it.</param>
internal readonly record struct LocalWindow(float Line, float Trace, float Sample, int Band, float Gain);

/// <summary>The f-k spectra of a line or a block in half-overlapping tapered windows, which add up to the panel again.</summary>
internal sealed class LocalSpectra
{
    private readonly Panel _data;
    private readonly int[] _traces;
    private readonly ShortTimeSpectra _time;
    private readonly (int Line, int Trace)[] _corners;
    private readonly float[] _taper;
    private readonly float[] _coverage;

    /// <param name="data">The panel.</param>
    /// <param name="side">A window's traces, and in a block its lines.</param>
    /// <param name="length">Its samples, a multiple of 32.</param>
    public LocalSpectra(Panel data, int side, int length)
    {
        // Windows overhang the edges, so that the outer traces do not lie under the tip of a taper alone.
        (int Size, int[] Starts) Along(int count)
        {
            int size = count == 1 ? 1 : Math.Min(side, Fft.NextSize(count + count / 2)),
                overhang = Math.Max(size / 4, (size - count + 1) / 2);
            return (size, [.. TraceWindow.Starts(count + 2 * overhang, size).Select(start => start - overhang)]);
        }
        (_data, _traces, _time) = (data, [.. Enumerable.Range(0, data.Count)], ShortTimeSpectra.Of(length));
        ((Lines, int[] lines), (Traces, int[] traces)) = (Along(data.Lines), Along(data.Traces));
        _corners = [.. lines.SelectMany(line => traces.Select(trace => (line, trace)))];
        _taper =
        [
            .. Enumerable
                .Range(0, Lines * Traces)
                .Select(p => MathF.Sqrt(TraceWindow.Taper(p / Traces, Lines) * TraceWindow.Taper(p % Traces, Traces))),
        ];
        _coverage = new float[data.Count];
        foreach (var corner in _corners)
        {
            for (int p = 0; p < _taper.Length; p++)
            {
                if (TraceAt(corner, p) is >= 0 and var trace)
                {
                    _coverage[trace] += _taper[p] * _taper[p];
                }
            }
        }
    }

    public delegate void Visitor(LocalWindow window, Span<Complex16> spectrum);

    public int Lines { get; }

    public int Traces { get; }

    public int Bands => _time.Bands;

    /// <summary>Shows every window to a visitor, of which each thread has its own. If a result is given, what they leave is added to it.</summary>
    public void Visit(Work work, Func<Visitor> createVisitor, Panel? result = null)
    {
        int windows = _time.Windows(_data.Samples);
        using var scratch = new ThreadLocal<Scratch>(() =>
            new(new Fft([Lines, Traces]), new(_data.Count * Bands), new(_data.Count * Bands), new(_taper.Length), createVisitor())
        );
        // Neighbouring time windows overlap, so the even ones go first.
        foreach (int parity in (int[])[0, 1])
        {
            work.For((windows + 1 - parity) / 2, i => VisitTime(2 * i + parity, scratch.Value!, result));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitTime(int time, Scratch scratch, Panel? result)
    {
        Span<Complex16> spectra = scratch.Spectra.Span,
            sums = scratch.Sums.Span,
            window = scratch.Window.Span;
        int bands = Bands,
            half = _time.Length / 2;
        _time.Analyse(_data, _traces, time, spectra);
        sums.Clear();
        float inTime = 0;
        for (int t = Math.Max(0, half - time * half); t < Math.Min(2 * half, _data.Samples + half - time * half); t++)
        {
            inTime += MathF.Pow(float.SinPi((t + 0.5f) / _time.Length), 2);
        }
        foreach (var corner in _corners)
        {
            for (int band = 0; band < bands; band++)
            {
                float across = 0;
                for (int p = 0; p < window.Length; p++)
                {
                    int trace = TraceAt(corner, p);
                    (window[p], across) =
                        trace < 0 ? (default, across) : (spectra[trace * bands + band] * _taper[p], across + _taper[p] * _taper[p]);
                }
                scratch.Fft.Transform(window, inverse: false);
                scratch.Visitor(
                    new(corner.Line + (Lines - 1) / 2f, corner.Trace + (Traces - 1) / 2f, time * half, band, across * inTime),
                    window
                );
                if (result is null)
                {
                    continue;
                }
                scratch.Fft.Transform(window, inverse: true);
                for (int p = 0; p < window.Length; p++)
                {
                    if (TraceAt(corner, p) is >= 0 and var trace)
                    {
                        sums[trace * bands + band] += window[p] * (_taper[p] / (_coverage[trace] * window.Length));
                    }
                }
            }
        }
        if (result is not null)
        {
            _time.Synthesise(sums, time, result, _traces);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TraceAt((int Line, int Trace) corner, int place)
    {
        (int line, int trace) = Math.DivRem(place, Traces);
        return (uint)(corner.Line + line) < _data.Lines && (uint)(corner.Trace + trace) < _data.Traces
            ? (corner.Line + line) * _data.Traces + corner.Trace + trace
            : -1;
    }

    private sealed record Scratch(Fft Fft, Complex16Buffer Spectra, Complex16Buffer Sums, Complex16Buffer Window, Visitor Visitor);
}
