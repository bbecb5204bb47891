using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Stages;
using SeisOnnx.Multiples;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

/// <summary>
/// Filters each row's guide m with a short filter a. The filter minimises the sum of w (d - a * m)^2 over the data d, where w is the inverse
/// of the local size of what is left. So it is fitted between the primaries, and not on them (Guitton and Verschuur, 2004).
/// </summary>
[CustomMappingFactoryAttribute("SeisOnnx.Match.1")]
internal sealed class MatchStage : Stage<ConfiguredPanel, MatchStage.Output>
{
    public const int MostTaps = 512;

    private const int MostShots = 32,
        Refits = 4;

    // A sample's weight is the power around it, plus this share of the data's mean power, to the power of -3/4.
    private const float Floor = 0.01f;

    public static ShortFilter Learn(IDataView rows, int lead, int lag)
    {
        var sampled = LearningEstimator.Sample(rows, MostShots, "the matching filter", nameof(SeismicPanel.Guide));
        Panel[] data = [.. sampled.Select(row => row.ToRecorded())];
        Panel[] guides = [.. sampled.Select(row => row.ToGuide(Guide.Multiples).Keep(row.ToLive()))];
        // The sums are in single precision, so both are brought to an RMS of one.
        double gain = ToUnitRms(data) / ToUnitRms(guides);
        var filter = new ShortFilter(0, []);
        for (int refit = 0; refit < Refits; refit++)
        {
            var fits = new FilterFit[data.Length];
            new Work().For(data.Length, i => fits[i] = Fit(data[i], guides[i], filter, new FilterFit(-lead, lag)));
            filter = fits.Aggregate((sum, fit) => sum.Add(fit)).Solve();
        }
        return filter with { Taps = Array.ConvertAll(filter.Taps, tap => (float)(tap * gain)) };
    }

    protected override void Map(ConfiguredPanel input, Output output) =>
        output.Guide = Filtered(input.ToGuide(Guide.Multiples), input.Read<ShortFilter>()).Values;

    private static FilterFit Fit(Panel data, Panel guide, ShortFilter last, FilterFit fit)
    {
        var weights = Envelope.Rms([data.Minus(Filtered(guide, last))], null, traces: 1, samples: 6);
        foreach (ref float value in weights.Values.AsSpan())
        {
            value = MathF.Pow(value * value + Floor, -0.75f);
        }
        var (input, target, weight) = (
            new Complex16Buffer(data.Samples),
            new Complex16Buffer(data.Samples),
            new Complex16Buffer(data.Samples)
        );
        for (int first = 0; first < data.Count; first += Spread.BundleWidth)
        {
            TraceFilter.Load(guide, first, input.Span);
            TraceFilter.Load(data, first, target.Span);
            TraceFilter.Load(weights, first, weight.Span);
            fit.Add(input.Span, target.Span, weight.Span);
        }
        return fit;
    }

    private static Panel Filtered(Panel guide, ShortFilter filter)
    {
        var result = guide.Blank();
        var (input, output) = (new Complex16Buffer(guide.Samples), new Complex16Buffer(guide.Samples));
        for (int first = 0; first < guide.Count; first += Spread.BundleWidth)
        {
            TraceFilter.Load(guide, first, input.Span);
            output.Span.Clear();
            filter.AddTo(input.Span, 1, output.Span);
            TraceFilter.Store(output.Span, result, first);
        }
        return result;
    }

    // Returns what the RMS was.
    private static double ToUnitRms(Panel[] panels)
    {
        double rms = Math.Sqrt(panels.Average(panel => panel.Values.Average(value => (double)value * value)));
        rms = rms > 0 ? rms : 1;
        Array.ForEach(panels, panel => TensorPrimitives.Divide(panel.Values, (float)rms, panel.Values));
        return rms;
    }

    internal sealed class Output
    {
        public float[] Guide { get; set; } = [];
    }
}
