using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Corrects a shot's multiples where one filter for the line was not enough: first for the whole shot, and then in windows. The correction is
/// a sum of the multiples, their quadrature and any water-layer prediction (after Wang, 2003). Each sample counts by the inverse of the power that
/// is left there, and a prior holds the factors near zero. So a primary that crosses a multiple has little say.
/// </summary>
internal sealed class LocalMatching
{
    // Of a window, in traces and in periods.
    private const int Width = 56;
    private const double Length = 20;

    // Below this leftover the prediction is as good as exact, and whatever matches it is a primary.
    private const double Exact = 0.05;

    private readonly Panel _left;
    private readonly Panel _trust;
    private readonly Panel _floor;
    private readonly Panel[] _models;
    private readonly double _period;
    private readonly float _rms;
    private readonly Panel _leftSize;
    private readonly Panel _removedSize;

    private LocalMatching(Panel data, Panel multiples, Panel? water, Panel trust, double period)
    {
        _left = data.Minus(multiples);
        _trust = trust;
        bool[] recorded = [.. Enumerable.Range(0, trust.Count).Select(trace => trust[trace].ContainsAnyExcept(0))];
        _leftSize = Envelope.Rms([_left], recorded, traces: 3, samples: 3);
        _removedSize = Envelope.Rms([multiples], recorded, traces: 3, samples: 3);
        _period = period;
        _floor = Envelope.Rms([multiples], null, traces: 3, samples: (int)period);
        _rms = TensorPrimitives.Norm(data.Values) / MathF.Sqrt(data.Values.Length) + 1e-18f;
        water?.Combine(0.4f, water, 0);
        _models = [.. new[] { multiples, water }.OfType<Panel>().SelectMany(model => (Panel[])[model, TraceFilter.Quadrature(model)])];
    }

    /// <summary>The better multiples.</summary>
    /// <param name="data">Neighbouring traces of a shot.</param>
    /// <param name="multiples">Their multiples so far.</param>
    /// <param name="water">The <see cref="WaterLayer"/>'s, if there are any.</param>
    /// <param name="trust">From zero for a sample that was not recorded, to one.</param>
    /// <param name="period">Of the dominant frequency, in samples.</param>
    public static Panel Refine(Panel data, Panel multiples, Panel? water, Panel trust, double period)
    {
        var matching = new LocalMatching(data, multiples, water, trust, period);
        if (ResidualRatio.OfSizes(matching._leftSize, matching._removedSize) < 1.5 * Exact)
        {
            return multiples;
        }
        // Over the whole shot, the many faint and badly predicted late multiples must not outvote the loud ones.
        matching.Match(4 * data.Traces, 4 * data.Samples, faint: 0.5f);
        matching.Match(Width, (int)(Length * period), faint: 0.04f);
        matching.Match(Width, (int)(Length * period), faint: 0.04f);
        return data.Minus(matching._left);
    }

    private void Match(int width, int length, float faint)
    {
        var weights = Envelope.Rms([_left], null, traces: 1.5f, samples: (int)Math.Ceiling(0.6 * _period));
        TensorPrimitives.Hypot<float>(weights.Values, _floor.Copy().Combine(0.06f, _floor, 0, faint * _rms).Values, weights.Values);
        TensorPrimitives.Multiply(weights.Values, weights.Values, weights.Values);
        TensorPrimitives.Divide(_trust.Values, weights.Values, weights.Values);
        _left.Combine(1, new WindowedMatch(_models, width, length).Correction(_left, weights, Prior), -1);
    }

    // The factors are expected to be about as large as the errors that show between the primaries in the window.
    private double Prior(Range traces, Range samples)
    {
        double expected = Math.Min(0.25, 1.3 * (ResidualRatio.OfSizes(_leftSize, _removedSize, traces, samples) - Exact));
        // The weighted errors have unit variance, and are alike over about half a period and thirty traces.
        return expected > 0 ? 16 * _period / (expected * expected) : double.PositiveInfinity;
    }
}
