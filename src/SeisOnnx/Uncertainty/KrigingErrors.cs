using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Uncertainty;

/// <summary>
/// What one pass of kriging, with its spectra taken from a finished result, says of that result's errors. Each figure is a power a sample,
/// for each trace and time window. A cube with scattered holes is kriged in both directions at once, and any other along its lines.
/// </summary>
internal sealed class KrigingErrors
{
    /// <summary>Samples from one time window to the next. The first is centred on the first sample.</summary>
    public const int Hop = 16;

    // A missing trace is a scattered one if both directions tell as much of it as either does of the middle of a gap of five.
    private const float LeastPrecision = 0.6f;

    private static readonly WienerOptions Options = new()
    {
        Traces = 24,
        Samples = 2 * Hop,
        Reach = 7,
        Smoothing = 1.5f,
        Noise = 3e-3f,
    };

    private static readonly WienerOptions Solid = Options with { Lines = 6, Traces = 6 };

    private readonly ShortTimeSpectra _transform = ShortTimeSpectra.Of(Options.Samples);

    /// <param name="result">A normalised panel, with its restored traces.</param>
    /// <param name="live">Which traces were recorded.</param>
    /// <param name="wanted">The restored traces that need figures.</param>
    /// <param name="work">Threads.</param>
    public KrigingErrors(Panel result, bool[] live, bool[] wanted, Work work)
    {
        Variance = new Panel(result.Lines, result.Traces, _transform.Windows(result.Samples));
        Misfit = Variance.Blank();
        Reached = new float[result.Count];
        var precisions = Gaps.Precisions(result, live);
        Scattered =
        [
            .. precisions.Select((both, trace) => result.IsSolid && !live[trace] && Math.Min(both.Along, both.Across) >= LeastPrecision),
        ];
        // A few such traces, as at the corners of a hole, are not worth a pass of their own.
        if (2 * Scattered.Where((own, trace) => own && wanted[trace]).Count() < wanted.Count(own => own))
        {
            Array.Clear(Scattered);
        }
        int[] all = [.. Enumerable.Range(0, result.Count)];
        bool[] rest = wanted;
        if (Scattered.Contains(true))
        {
            var solid = Krige(result, live, wanted, Solid, work);
            Add(all, solid, _ => 1);
            rest = [.. wanted.Select((own, trace) => own && !solid.Reached[trace])];
            Scattered = solid.Reached;
        }
        int[][] slices =
            !rest.Contains(true) ? []
            : result.IsSolid ? CubeDirections.Needed(result, live, trace => rest[trace])
            : [all];
        var lines = new Figures[slices.Length];
        var inner = slices.Length > 1 ? work with { Threads = 1 } : work;
        static bool[] Of(bool[] flags, int[] slice) => Array.ConvertAll(slice, trace => flags[trace]);
        work.For(slices.Length, i => lines[i] = Krige(result.Take(slices[i]), Of(live, slices[i]), Of(rest, slices[i]), Options, inner));
        foreach (var (slice, line) in slices.Zip(lines))
        {
            float[] depths = Gaps.Variances(Of(live, slice));
            Add(slice, line, i => Scattered[slice[i]] ? 0
                : live[slice[i]] ? 1
                : 1 / depths[i]);
        }
        foreach (int trace in Enumerable.Range(0, result.Count).Where(trace => Reached[trace] > 0))
        {
            TensorPrimitives.Divide(Variance[trace], Reached[trace], Variance[trace]);
            TensorPrimitives.Divide(Misfit[trace], Reached[trace], Misfit[trace]);
        }
    }

    /// <summary>The traces that were kriged in windows that span both directions of a cube.</summary>
    public bool[] Scattered { get; }

    /// <summary>For restored traces, the kriging variance.</summary>
    public Panel Variance { get; }

    /// <summary>For a live trace, its leave-one-out error. For a restored one, how far kriging disagrees with it.</summary>
    public Panel Misfit { get; }

    /// <summary>Above zero for the traces that have these figures: those that share a window with both live and restored ones.</summary>
    public float[] Reached { get; }

    private void Add(int[] traces, Figures figures, Func<int, float> weightOf)
    {
        foreach (var (i, trace) in traces.Index().Where(trace => figures.Reached[trace.Index]))
        {
            float weight = weightOf(i);
            TensorPrimitives.MultiplyAdd(figures.Variance[i], weight, Variance[trace], Variance[trace]);
            TensorPrimitives.MultiplyAdd(figures.Misfit[i], weight, Misfit[trace], Misfit[trace]);
            Reached[trace] += weight;
        }
    }

    private Figures Krige(Panel part, bool[] live, bool[] wanted, WienerOptions options, Work work)
    {
        options = options with { Lines = Math.Min(options.Lines, part.Lines), Traces = Math.Min(options.Traces, part.Traces) };
        var variance = new Panel(1, part.Count, Variance.Samples);
        var misfit = variance.Blank();
        var windows = TraceWindow.Cover(part, live, options.Lines, options.Traces, wanted);
        bool[] reached = new bool[part.Count];
        foreach (int trace in windows.SelectMany(window => window.Traces))
        {
            reached[trace] = true;
        }
        int[] involved = [.. Enumerable.Range(0, part.Count).Where(trace => reached[trace])];
        // Solid windows cost three times as much, and average over more traces, so every second time is enough for them.
        int stride = options.Lines > 1 && variance.Samples > 2 ? 2 : 1;
        work.For(
            variance.Samples / stride,
            () => Workspace.For(options, part.Count),
            (i, space) =>
            {
                int time = stride * i + stride - 1;
                _transform.Analyse(part, involved, time, space.Spectra.Span);
                space.Judge(windows, live, time, variance, misfit);
            }
        );
        foreach (int trace in stride > 1 ? involved : [])
        {
            FillBetween(variance[trace]);
            FillBetween(misfit[trace]);
        }
        return new(variance, misfit, reached);
    }

    private static void FillBetween(Span<float> odd)
    {
        for (int time = 0; time < odd.Length; time += 2)
        {
            odd[time] = (odd[time > 0 ? time - 1 : 1] + odd[time + 1 < odd.Length ? time + 1 : time - 1]) / 2;
        }
    }

    private sealed record Figures(Panel Variance, Panel Misfit, bool[] Reached);

    private sealed class Workspace(WienerOptions options, int traces)
    {
        // By Parseval's theorem, under a sine taper.
        private const float PerSample = 2f / (Hop * 2 * Hop);

        [ThreadStatic]
        private static Workspace? _kept;

        private readonly WindowCovariance _covariance = new(options);
        private readonly KrigingSolver _solver = new(options.Lines * options.Traces);
        private readonly Complex16Buffer _predicted = new(traces);

        // By lag, as the covariance numbers those.
        private readonly float[] _nearness =
        [
            .. from across in Enumerable.Range(1 - options.Lines, 2 * options.Lines - 1)
            from along in Enumerable.Range(1 - options.Traces, 2 * options.Traces - 1)
            select 1f / (4 + across * across + along * along),
        ];

        public Complex16Buffer Spectra { get; } = new(traces);

        private (WienerOptions, int) Size => (options, traces);

        public static Workspace For(WienerOptions options, int traces) =>
            _kept is { } kept && kept.Size == (options, traces) ? kept : _kept = new(options, traces);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Judge(TraceWindow[] windows, bool[] live, int time, Panel variance, Panel misfit)
        {
            var spectra = Spectra.Span;
            var predicted = _predicted.Span;
            predicted.Clear();
            foreach (var window in windows)
            {
                _covariance.Estimate(window, spectra);
                _solver.Factor(window, _covariance, band: 0);
                _solver.Predict(window, _covariance, band: 0, bands: 1, spectra, predicted);
                _solver.LeaveOut(window, band: 0, bands: 1, predicted);
                foreach (int place in window.Unknown)
                {
                    var shares = _solver.Variance(window, _covariance, band: 0, place);
                    variance[window.Traces[place]][time] +=
                        PerSample * window.Share[place] * Vector512.Dot(shares, LocalPower(window, place));
                }
            }
            for (int trace = 0; trace < live.Length; trace++)
            {
                var error = live[trace] ? predicted[trace] : predicted[trace] - spectra[trace];
                misfit[trace][time] = PerSample * Vector512.Sum(error.Power);
            }
        }

        // The power spectrum of the live traces, counting the nearest most.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private Vector512<float> LocalPower(TraceWindow window, int place)
        {
            var spectra = Spectra.Span;
            Vector512<float> power = default;
            float total = 0;
            foreach (int known in window.Known)
            {
                float weight = _nearness[_covariance.ZeroLag + _covariance.Codes[known] - _covariance.Codes[place]];
                power += spectra[window.Traces[known]].Power * weight;
                total += weight;
            }
            return power / total;
        }
    }
}
