using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>
/// Predicts traces at any positions from the live ones around them. The traces are balanced, flattened and cut into overlapping time windows,
/// and each frequency is kriged with the spectrum of waves that <see cref="FrequencySweep"/> learns.
/// With <c>balanced</c>, the decay with time is taken out too, more time windows share a covariance, and frequencies of mere noise are left out.
/// </summary>
internal sealed class WindowInterpolation(
    SurveyScales scales,
    double interval,
    KrigingParameters approach,
    Velocities velocities,
    bool balanced = false
)
{
    private const double PeriodsInWindow = 12;

    // Cells with less than this share of the strongest's power are left empty.
    private const double Faintest = 3e-4;

    // Above the dominant frequency the sweep ends, once this share of a cell is noise and what is left to gain is this faint.
    // The waves take most of pure noise for signal, so the share is low.
    private const double MuchNoise = 0.15;
    private const double FaintestGain = 2e-3;

    private static readonly ThreadLocal<WaveKriging> FloatSolvers = new(() => new(new FloatProducts(), negligible: 0.05f));
    private static readonly ThreadLocal<WaveKriging> PackedSolvers = new(() => new(new PackedProducts(), negligible: 6));

    private readonly ShortTimeSpectra _transform = ShortTimeSpectra.Of(
        32 * (int)Math.Clamp(Math.Round(PeriodsInWindow / (scales.DominantFrequency * interval) / 32), 1, 16)
    );

    /// <summary>The traces at some positions, on the live traces' time axis. If only some samples are wanted, the rest may be left out.</summary>
    public Panel Predict(PlacedTraces live, Stations[] positions, Range? wanted = null, WindowVariance? variance = null)
    {
        var gains = new TraceGains(live, scales.Spacing);
        live = live.Take(gains.Sound);
        var targets = new PlacedTraces(positions, new Panel(1, positions.Length, live.Samples.Samples), live.Start);
        var moveout = new Moveout(approach.Moveout, velocities, targets, interval);
        var flat = new Panel(1, live.Count, moveout.Samples);
        for (int i = 0; i < live.Count; i++)
        {
            double offset = live.Stations[i].Offset.Magnitude;
            TensorPrimitives.Divide(live.Samples[i], gains.At(offset), live.Samples[i]);
            moveout.Apply(live.Samples[i], offset, flat[i]);
        }
        double[] offsets = Array.ConvertAll(live.Stations, trace => trace.Offset.Magnitude);
        var decay = balanced ? new WindowDecay(flat, offsets, scales.Spacing, _transform.Length / 2) : null;
        for (int i = 0; i < live.Count; i++)
        {
            decay?.Remove(flat[i], offsets[i]);
        }
        var needed = wanted is { } times
            ? moveout.FlattenedAt(times.Start.Value, positions.Max(trace => trace.Offset.Magnitude))..moveout.FlattenedAt(
                times.End.Value,
                positions.Min(trace => trace.Offset.Magnitude)
            )
            : ..flat.Samples;
        var predicted = Predict(flat, new WindowModel(live.Stations, positions, scales, approach), moveout, needed, variance);
        void Undo(int target, Span<float> flattened, Span<float> trace)
        {
            double offset = positions[target].Offset.Magnitude;
            decay?.Restore(flattened, offset);
            moveout.Undo(flattened, offset, trace);
            TensorPrimitives.Multiply(trace, gains.At(offset), trace);
        }
        for (int i = 0; i < targets.Count; i++)
        {
            Undo(i, predicted[i], targets.Samples[i]);
        }
        variance?.Finish(flat, live.Stations, positions, _transform.Length / 2, Undo);
        return targets.Samples;
    }

    private Panel Predict(Panel flat, WindowModel model, Moveout moveout, Range needed, WindowVariance? variance)
    {
        var result = new Panel(1, model.Targets, flat.Samples);
        int shared = balanced && approach.SteadyDips ? 4 : 2;
        int all = _transform.Windows(needed.End.Value);
        variance?.Begin(all);
        for (int first = needed.Start.Value / (_transform.Length / 2); first < all; first += shared)
        {
            int windows = Math.Min(shared, all - first);
            var cells = SpectralCell.Analyse(flat, _transform, first, windows);
            Array.ForEach(cells, cell => variance?.Count(cell, first));
            // Weak times matter once they are gained, so their threshold is lower: between their own peak and that of a usual window.
            double own = cells.Max(cell => cell.Power);
            double usual = _transform.Length / (4 * scales.DominantFrequency * interval);
            cells = Array.FindAll(cells, cell => cell.Power > Faintest * Math.Sqrt(own * Math.Max(own, usual)));
            if (cells.Length == 0)
            {
                continue;
            }
            double middle = first + cells.Sum(cell => cell.LatePower) / cells.Sum(cell => cell.Power);
            float[] spectra = new float[model.Targets * windows * _transform.Length];
            Krige(cells, model, moveout.ReflectionAt((int)(middle * _transform.Length / 2)), spectra, variance, first);
            for (int i = 0; i < model.Targets * windows; i++)
            {
                var spectrum = MemoryMarshal.Cast<float, Complex16>(spectra.AsSpan(i * _transform.Length, _transform.Length));
                _transform.Synthesise(spectrum, first + i % windows, result[i / windows]);
            }
        }
        return result;
    }

    private void Krige(
        SpectralCell[] cells,
        WindowModel model,
        Reflection? reflection,
        float[] spectra,
        WindowVariance? variance,
        int firstWindow
    )
    {
        var solver = (balanced ? PackedSolvers : FloatSolvers).Value!;
        var random = new SeededRandom(cells.Length);
        double[] hertz = Array.ConvertAll(cells, cell => cell.Cycles / (_transform.Length * interval));
        WaveSpectrum Refine(int cell, WaveSpectrum start)
        {
            model.Waves.SetFrequency(hertz[cell], reflection);
            return solver.Refine(model, start, cells[cell], random);
        }
        double[] relative = Array.ConvertAll(hertz, frequency => frequency / scales.DominantFrequency);
        double strongest = cells.Max(cell => cell.Power);
        bool IsSpent(int cell, WaveSpectrum spectrum) =>
            balanced
            && relative[cell] > 1
            && spectrum.Noise > MuchNoise
            && (1 - spectrum.Noise) * cells[cell..].Max(above => above.Power) < FaintestGain * strongest;
        var sweep = new FrequencySweep(model.Waves.Grid, relative, scales.IsAreal ? 1 : 0, Refine, IsSpent);
        float[] unexplained = new float[variance is null ? 0 : model.Targets];
        for (int cell = 0; cell < sweep.Cells; cell++)
        {
            model.Waves.SetFrequency(hertz[cell], reflection);
            // The variance changes slowly with frequency, so each cell's serves the next too.
            var predicted = solver.Predict(model, sweep.SpectrumOf(cell), cells[cell], cell % 2 == 0 ? unexplained : default);
            cells[cell].Scatter(predicted, spectra, _transform.Length);
            variance?.Explain(cells[cell], firstWindow, unexplained);
        }
    }
}
