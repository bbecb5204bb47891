using System.Numerics.Tensors;
using SeisOnnx.Uncertainty;

namespace SeisOnnx.Prestack;

/// <summary>
/// The deviation of a trace that was predicted across gathers: its square is a weighted sum of the squares of the
/// <see cref="WindowVariance.Amplitudes"/> and of the prediction's own envelope. The weights are those under which the errors of hidden
/// traces are likeliest, taking errors to have Laplace's distribution.
/// </summary>
internal static class ErrorWeights
{
    public const int Count = WindowVariance.Kinds + 1;

    // These trials are others than those that chose the approach, which flatter it.
    private const int Trials = 4;
    private const int Seed = 3;

    // The fit starts from the usual weights, and so few steps leave it near them wherever the hidden traces cannot decide.
    private const int Steps = 30;

    // No hidden sample counts as more deviations off than this, so that one bad channel cannot widen every error bar.
    private const double FarthestOff = 8;

    // Every so many samples of a hidden trace are fitted, as neighbours say the same.
    private const int Stride = 3;

    /// <summary>For a survey in which no trace can be hidden.</summary>
    public static double[] Usual => [0.6, 0.6, 0.02, 0.005];

    /// <summary>The amplitudes that are weighted, for the targets of one window.</summary>
    public static Panel[] Parts(WindowVariance variance, Panel predicted)
    {
        var envelope = predicted.Blank();
        float[] scaled = new float[predicted.Samples];
        float[] cells = new float[Powers.Cells(predicted.Samples)];
        for (int trace = 0; trace < predicted.Count; trace++)
        {
            // Squares of the data's own units could overflow.
            float peak = Math.Max(1e-37f, Math.Abs(TensorPrimitives.MaxMagnitude(predicted[trace])));
            TensorPrimitives.Divide(predicted[trace], peak, scaled);
            Powers.Of(scaled, cells);
            Powers.Smooth(cells, 1, 1);
            TensorPrimitives.Sqrt(cells, cells);
            TensorPrimitives.Multiply(cells, peak, cells);
            Powers.Stretch(cells, envelope[trace]);
        }
        return [.. variance.Amplitudes, envelope];
    }

    public static Panel Deviations(double[] weights, Panel[] parts)
    {
        var deviations = parts[0].Blank();
        for (int i = 0; i < deviations.Values.Length; i++)
        {
            double variance = 0;
            for (int part = 0; part < Count; part++)
            {
                variance += weights[part] * parts[part].Values[i] * parts[part].Values[i];
            }
            deviations.Values[i] = (float)Math.Min(Math.Sqrt(variance), float.MaxValue);
        }
        return deviations;
    }

    /// <summary>Hides live traces in gaps like the real ones, and fits the weights to their errors.</summary>
    /// <param name="set">The traces.</param>
    /// <param name="model">How they are restored.</param>
    /// <param name="byGather">The method that is blended in, if any.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static double[] Calibrate(TraceSet set, KrigingModel model, GatherMethod? byGather, Work work)
    {
        var trials = new HiddenTrials(set, model.Scales, wholeGaps: true).Choose(Trials, Seed);
        var guides = model.GatherWeight > 0 ? byGather?.Invoke(trials) : null;
        var results = new (Panel Truth, Panel Predicted, Panel[] Parts)[trials.Length];
        var meter = work.Start("Calibrating", trials.Length, "windows");
        work.For(trials.Length, i =>
        {
            int[] scored = guides?[i] is { Count: > 0 } guided ? [.. guided.Keys.Order()] : trials[i].Scored;
            var truth = set.Read(scored);
            var guide =
                guides?[i].Count > 0
                    ? new Panel(1, scored.Length, truth.Samples.Samples, [.. scored.SelectMany(trace => guides[i][trace])])
                    : null;
            var variance = new WindowVariance(scored.Length, truth.Samples.Samples);
            var predicted = trials[i].Restore(set, model, truth.Stations, guide, variance);
            results[i] = (truth.Samples, predicted, Parts(variance, predicted));
            meter.Advance(1);
        });
        return Fit(results);
    }

    /// <summary>The likeliest weights for some errors. Muted samples are left out.</summary>
    public static double[] Fit(IEnumerable<(Panel Truth, Panel Predicted, Panel[] Parts)> trials)
    {
        (double Error, double[] Powers)[] samples =
        [
            .. from trial in trials
            from place in Enumerable.Range(0, trial.Truth.Values.Length / Stride)
            let i = place * Stride
            where trial.Truth.Values[i] != 0 && trial.Predicted.Values[i] != 0 && trial.Parts[^1].Values[i] > 0
            select (
                Math.Abs((double)trial.Truth.Values[i] - trial.Predicted.Values[i]),
                Array.ConvertAll(trial.Parts, part => (double)part.Values[i] * part.Values[i])
            ),
        ];
        double[] weights = Usual;
        for (int step = 0; step < Steps && samples.Length > 0; step++)
        {
            // The gradient of the surprise, log(s) + sqrt(2) |e| / s, is one sum less another. Each weight is multiplied by their ratio.
            double[] seen = new double[Count];
            double[] expected = new double[Count];
            foreach (var (error, powers) in samples)
            {
                double variance = TensorPrimitives.Dot<double>(weights, powers);
                double off = Math.Sqrt(2) * Math.Min(FarthestOff, error / Math.Sqrt(variance));
                for (int part = 0; part < Count; part++)
                {
                    seen[part] += off * powers[part] / variance;
                    expected[part] += powers[part] / variance;
                }
            }
            weights =
            [
                .. weights.Select(
                    (weight, part) => expected[part] > 0 ? Math.Clamp(weight * Math.Pow(seen[part] / expected[part], 2), 1e-6, 1e3) : weight
                ),
            ];
        }
        return Array.ConvertAll(weights, weight => Math.Round(weight, 6));
    }
}
