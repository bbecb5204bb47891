using System.Runtime.CompilerServices;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Interpolation;

/// <summary>
/// Adaptive f-x Wiener interpolation, which is kriging at each frequency. In every window a pilot estimate gives the covariance C
/// between traces, and the missing traces are their best linear prediction from the live ones: x = C(missing, live) C(live, live)^-1 y.
/// </summary>
internal static class WienerInterpolation
{
    /// <summary>The classical method: linear interpolation is the first pilot, and each pass gives the next.</summary>
    public static Panel Fill(Panel data, bool[] live, int passes, Work work) =>
        CubeSlices.Fill(data, live, (line, known) =>
            Enumerable
                .Range(0, passes)
                .Aggregate(LinearInterpolation.Fill(line, known), (pilot, _) => Pass(pilot, known, new WienerOptions(), work))
        );

    /// <param name="pilot">The recorded traces, with the current estimate in place of the missing ones.</param>
    /// <param name="live">Which traces are recorded.</param>
    /// <param name="options">Windows and smoothing.</param>
    /// <param name="work">Threads.</param>
    /// <param name="leftOut">If given, receives for each live trace the error of predicting it from the other live ones.</param>
    /// <param name="wanted">The missing traces whose result matters, if not all do.</param>
    public static Panel Pass(Panel pilot, bool[] live, WienerOptions options, Work work, Panel? leftOut = null, bool[]? wanted = null)
    {
        options = options with { Lines = Math.Min(options.Lines, pilot.Lines), Traces = Math.Min(options.Traces, pilot.Traces) };
        var windows = TraceWindow.Cover(pilot, live, options.Lines, options.Traces, wanted);
        var result = pilot.Copy();
        bool[] covered = new bool[pilot.Count];
        foreach (int trace in windows.SelectMany(window => window.Traces))
        {
            covered[trace] = true;
        }
        int[] involved = [.. Enumerable.Range(0, pilot.Count).Where(trace => covered[trace])],
            known = Array.FindAll(involved, trace => live[trace]),
            missing = Array.FindAll(involved, trace => !live[trace]);
        Array.ForEach(missing, trace => result[trace].Clear());

        var transform = ShortTimeSpectra.Of(options.Samples);
        int times = transform.Windows(pilot.Samples),
            bands = transform.Bands;
        // Alternate time windows do not overlap, so each half can run in parallel without changing the sums.
        for (int parity = 0; parity < 2 && windows.Length > 0; parity++)
        {
            work.For(
                (times + 1 - parity) / 2,
                () => Workspace.For(options, pilot.Count * bands),
                (i, space) =>
                {
                    int time = 2 * i + parity;
                    transform.Analyse(pilot, involved, time, space.Spectra.Span);
                    space.Predict(windows, pilot.Count * bands, leftOut is not null);
                    transform.Synthesise(space.Predicted.Span, time, result, missing);
                    if (leftOut is not null)
                    {
                        transform.Synthesise(space.Predicted.Span, time, leftOut, known);
                    }
                }
            );
        }
        return result;
    }

    /// <summary>Buffers that one thread reuses from pass to pass.</summary>
    private sealed class Workspace(WienerOptions options, int capacity)
    {
        [ThreadStatic]
        private static Dictionary<WienerOptions, Workspace>? _kept;

        private readonly WindowCovariance _covariance = new(options);
        private readonly KrigingSolver _solver = new(options.Lines * options.Traces);

        public Complex16Buffer Spectra { get; } = new(capacity);

        public Complex16Buffer Predicted { get; } = new(capacity);

        public static Workspace For(WienerOptions options, int capacity)
        {
            _kept = _kept is null || _kept.Count > 24 ? [] : _kept;
            return _kept.TryGetValue(options, out var space) && space.Spectra.Span.Length >= capacity
                ? space
                : _kept[options] = new(options, capacity);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Predict(TraceWindow[] windows, int used, bool leaveOut)
        {
            int bands = options.Samples / (2 * Complex16.Width);
            Predicted.Span[..used].Clear();
            foreach (var window in windows)
            {
                _covariance.Estimate(window, Spectra.Span);
                for (int band = 0; band < bands; band++)
                {
                    _solver.Factor(window, _covariance, band);
                    _solver.Predict(window, _covariance, band, bands, Spectra.Span, Predicted.Span);
                    if (leaveOut)
                    {
                        _solver.LeaveOut(window, band, bands, Predicted.Span);
                    }
                }
            }
        }
    }
}
