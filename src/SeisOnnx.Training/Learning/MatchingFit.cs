using System.Numerics.Tensors;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;
using SeisOnnx.Training.Data;

namespace SeisOnnx.Training;

/// <summary>Fits and scores the matching filter of a <see cref="PairedInputs"/> by least squares, with every trace at one level.</summary>
internal static class MatchingFit
{
    // The fit reads about this many samples, in stretches that stay in the first cache.
    private const int Samples = 150_000,
        Stretch = 128;

    // Relative to the diagonal. It keeps the taps small at frequencies that the examples lack.
    private const double Damping = 1e-6;

    /// <summary>The inputs with the filter that best turns the lines into their truths.</summary>
    /// <param name="inputs">All else.</param>
    /// <param name="lines">The examples.</param>
    /// <param name="level">That by which a line's traces are evened.</param>
    /// <param name="withBias">Whether a constant is fitted too.</param>
    /// <param name="work">Threads and cancellation. The result does not depend on the threads.</param>
    public static PairedInputs Fit(
        PairedInputs inputs,
        IReadOnlyList<PairLine> lines,
        Func<PairLine, Panel> level,
        bool withBias,
        Work work
    )
    {
        int taps = PanelFilter.Taps * (inputs.Second == SecondInput.Waves ? 2 : 1);
        int unknowns = taps + 1;
        double known = lines.Sum(line => TensorPrimitives.Sum<float>(line.Known.Values));
        double[][,] parts = new double[lines.Count][,];
        work.For(lines.Count, i =>
            parts[i] = Equations(inputs, lines[i], lines[i].Evening(level(lines[i])), taps, withBias, Math.Min(1, Samples / known))
        );
        double[,] normal = new double[unknowns + 1, unknowns];
        for (int i = 0; i < normal.Length; i++)
        {
            normal[i / unknowns, i % unknowns] = parts.Sum(part => part[i / unknowns, i % unknowns]);
        }
        for (int i = 0; i < unknowns; i++)
        {
            normal[i, i] *= 1 + Damping;
        }
        double[] right = [.. Enumerable.Range(0, unknowns).Select(i => normal[unknowns, i])];
        float[] solution = Array.ConvertAll(LeastSquares.Solve(normal, right, 1e-9), value => double.IsFinite(value) ? (float)value : 0);
        return inputs with { Taps = solution[..taps], Bias = solution[taps] };
    }

    /// <summary>The energy of each line's truth and of the filter's error, with the traces evened by a level.</summary>
    public static Metrics.Recovery[] Score(PairedInputs inputs, IReadOnlyList<PairLine> lines, Func<PairLine, Panel> level, Work work)
    {
        var scores = new Metrics.Recovery[lines.Count];
        work.For(lines.Count, i =>
        {
            var (estimate, truth) = (inputs.Estimate(inputs.Scale(lines[i].Recording)), lines[i].Truth.Copy());
            float[] evening = lines[i].Evening(level(lines[i])).Values;
            TensorPrimitives.Multiply(estimate.Values, evening, estimate.Values);
            TensorPrimitives.Multiply(truth.Values, evening, truth.Values);
            scores[i] = Metrics.Recovery.Of(truth.Values, estimate.Values);
        });
        return scores;
    }

    // The lower triangle of the normal equations, with the right-hand side as a last row.
    private static double[,] Equations(PairedInputs inputs, PairLine line, Panel weights, int taps, bool withBias, double share)
    {
        var scaled = inputs.Scale(line.Recording);
        var padded = Array.ConvertAll(scaled.Parts, PanelFilter.Padded);
        var columns = new Panel(1, taps + 2, Stretch);
        double[,] sums = new double[taps + 2, taps + 1];
        float[] factors = new float[Stretch];
        var random = new SeededRandom(0);
        foreach (int trace in line.TaughtTraces)
        {
            for (int first = 0; first < weights.Samples; first += Stretch)
            {
                var part = first..Math.Min(weights.Samples, first + Stretch);
                var weight = weights[trace][part];
                if (!random.Chance(share) || !weight.ContainsAnyExcept(0))
                {
                    continue;
                }
                Array.Clear(columns.Values);
                TensorPrimitives.Multiply(weight, scaled.AfterFilter(trace)[part], factors);
                for (int tap = 0; tap < taps; tap++)
                {
                    var shifted = PanelFilter.Shifted(padded[tap / PanelFilter.Taps], trace, tap % PanelFilter.Taps);
                    TensorPrimitives.Multiply(shifted[part], factors.AsSpan(0, weight.Length), columns[tap]);
                }
                TensorPrimitives.Multiply(weight, withBias ? scaled.ResultLevel[trace][part] : new float[weight.Length], columns[taps]);
                TensorPrimitives.Multiply(weight, line.Truth[trace][part], columns[taps + 1]);
                for (int i = 0; i < columns.Traces; i++)
                {
                    for (int j = 0; j <= Math.Min(i, taps); j++)
                    {
                        sums[i, j] += TensorPrimitives.Dot<float>(columns[i], columns[j]);
                    }
                }
            }
        }
        return sums;
    }
}
