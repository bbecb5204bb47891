using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Stages;
using SeisOnnx.Multiples;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

/// <summary>Filters each row's guide with one <see cref="MatchingFilter"/>, which was learnt from some rows.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Match.1")]
internal sealed class MatchStage : Stage<ConfiguredPanel, GuideColumn>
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

    protected override void Map(ConfiguredPanel input, GuideColumn output) =>
        output.Guide = MatchingFilter.Apply(input.Read<ShortFilter>(), input.ToGuide(Guide.Multiples)).Values;

    private static FilterFit Fit(Panel data, Panel guide, ShortFilter last, FilterFit fit) =>
        MatchingFilter.Add(fit, data, guide, MatchingFilter.Weights(data.Minus(MatchingFilter.Apply(last, guide)), Floor));

    // Returns what the RMS was.
    private static double ToUnitRms(Panel[] panels)
    {
        double rms = Math.Sqrt(panels.Average(panel => panel.Values.Average(value => (double)value * value)));
        rms = rms > 0 ? rms : 1;
        Array.ForEach(panels, panel => TensorPrimitives.Divide(panel.Values, (float)rms, panel.Values));
        return rms;
    }
}
