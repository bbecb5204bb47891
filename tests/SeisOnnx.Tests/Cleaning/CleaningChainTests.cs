using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Cleaning;
using SeisOnnx.ML;
using static SeisOnnx.Tests.Cleaning.Shots;

namespace SeisOnnx.Tests.Cleaning;

/// <summary><c>CleanTraces</c> on rows that an app makes.</summary>
public sealed class CleaningChainTests
{
    private static readonly Panel Truth = Reflections(Spread());

    private readonly MLContext _ml = new();

    [Theory]
    [InlineData(0, "leave those two kinds out")]
    [InlineData(8, "Give it in seconds")]
    public void A_row_without_an_interval_in_seconds_is_refused(double interval, string remedy)
    {
        var rows = _ml.Data.LoadFromEnumerable([
            new SurveyPanel
            {
                Samples = Truth.Values,
                Shape = Truth.Shape,
                SampleInterval = interval,
            },
        ]);
        var error = Assert.ThrowsAny<Exception>(() => Samples(_ml.Transforms.CleanTraces(), rows));
        Assert.Contains(remedy, Assert.IsType<InputException>(error.GetBaseException()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_of_an_app_are_cleaned_after_MapToPanels()
    {
        var noisy = Truth.Plus(Swell(48, 10, 11, 30));
        var rows = _ml.Data.LoadFromEnumerable([new Timed { Values = noisy.Values, SampleInterval = Interval }]);
        Assert.InRange(SnrDb(Truth, Samples(Mapped(NoiseKinds.All), rows)), 14, 200);
    }

    [Fact]
    public void Rows_without_an_interval_lose_what_needs_none_and_are_told_so_for_the_rest()
    {
        var rows = _ml.Data.LoadFromEnumerable([new Untimed { Values = Truth.Reversed(9).Values }]);
        Assert.Equal(Truth.Values, Samples(Mapped(NoiseKinds.ReversedChannels), rows).Values);
        var error = Assert.Throws<InputException>(() => Mapped(NoiseKinds.All).Fit(rows));
        Assert.Contains("no column SampleInterval", error.Message, StringComparison.Ordinal);
    }

    private static Panel Samples(IEstimator<ITransformer> chain, IDataView rows) =>
        new(1, Truth.Traces, Truth.Samples, chain.Fit(rows).Transform(rows).GetColumn<float[]>("Samples").Single());

    private EstimatorChain<ITransformer> Mapped(NoiseKinds kinds) =>
        _ml.Transforms.MapToPanels(new("Values") { SamplesPerTrace = Truth.Samples }).Append(_ml.Transforms.CleanTraces(kinds));

    private class Untimed
    {
        public float[] Values { get; set; } = [];
    }

    private sealed class Timed : Untimed
    {
        public double SampleInterval { get; set; }
    }
}
