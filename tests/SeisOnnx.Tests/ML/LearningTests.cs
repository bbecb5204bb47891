using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;

namespace SeisOnnx.Tests.ML;

/// <summary>Rows that know their time and place, and estimators that learn from rows.</summary>
[Collection("Torch")]
public sealed class LearningTests : FolderTest
{
    private readonly MLContext _ml = new();

    [Fact]
    public void Rows_have_the_interval_the_delay_and_the_positions_of_their_headers()
    {
        const int DelayMilliseconds = 109;
        using var survey = Survey.Open(Write("in.sgy", MarineLines.Towed(true, shots: 3).With(DelayMilliseconds, _ => 40)));
        var second = _ml.Data.CreateEnumerable<SurveyPanel>(_ml.Data.LoadWithGeometry(survey), reuseRowObject: false).ElementAt(1);
        Assert.Equal((0.004, 0.04), (second.SampleInterval, second.Delay));
        Assert.Equal(Enumerable.Range(30, 30), second.TraceNumbers);
        Assert.Equal([400_020, 6_000_015], second.Sources[..2]);
        Assert.Equal([399_700, 5_999_775, 399_710, 5_999_782.5], second.Receivers[..4]);
    }

    [Fact]
    public void A_saved_setting_in_Hz_follows_each_rows_interval()
    {
        Run("run", Write("blur.yaml", "stages: [{degrade: {lowPass: 25, noise: 0}}]"), "--save-chain", At("chain.zip"));
        var chain = _ml.Model.Load(At("chain.zip"), out _);
        var wave = Events.Of(1, 2, 400, (_, _, t) => Math.Sin(Math.Tau * 0.1 * t));
        double Gain(double interval)
        {
            var rows = _ml.Data.LoadFromEnumerable([
                new SurveyPanel
                {
                    Samples = wave.Values,
                    Shape = wave.Shape,
                    SampleInterval = interval,
                },
            ]);
            return chain.Transform(rows).GetColumn<float[]>("Samples").Single()[202] / wave.Values[202];
        }
        // The wave has 25 Hz and then 50 Hz, and the filter is 1 / (1 + (f / corner)^4).
        Assert.Equal(1 / 2.0, Gain(0.004), 0.005);
        Assert.Equal(1 / 17.0, Gain(0.002), 0.005);

        var estimator = Pipeline.Load(At("blur.yaml")).CreateEstimator(_ml.Transforms);
        var fault = Assert.Throws<InputException>(() => estimator.Fit(_ml.Data.LoadFromEnumerable<SeismicPanel>([])));
        Assert.Contains("LoadWithGeometry", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0.06)]
    [InlineData(0.2)]
    public void The_band_edge_is_that_of_the_rows_that_were_fitted(double frequency)
    {
        // A spectrum that falls as field data's does, through the filter 1 / (1 + (f / corner)^4).
        IDataView Blurred(double corner)
        {
            var random = new SeededRandom(1);
            var waves = Enumerable.Range(1, 127).Select(k => (Cycles: k / 256.0, Phase: Math.Tau * random.Uniform())).ToArray();
            double Size(double cycles) => Math.Exp(-cycles / (1.5 * corner)) / (1 + Math.Pow(cycles / corner, 4));
            double Sample(double time) => waves.Sum(wave => Size(wave.Cycles) * Math.Sin(Math.Tau * wave.Cycles * time + wave.Phase));
            return Rows(Events.Of(1, 8, 256, (_, x, t) => Sample(t + 0.2 * x)));
        }
        var fitted = _ml.Transforms.LearnBandEdge().Fit(Blurred(frequency));
        Assert.InRange(fitted.Transform(Blurred(0.35)).GetColumn<double>("BandEdge").Single() / frequency, 0.65, 1.1);
        Assert.Throws<InputException>(() => _ml.Transforms.LearnBandEdge().Fit(Rows()));
    }

    [Fact]
    public void The_matching_filter_undoes_a_known_shift_and_scale_and_spares_the_primaries()
    {
        Panel Event(double time, double dip, double size) => Events.Of(1, 40, 160, (_, x, t) => size * Events.Ricker(t - time - dip * x));
        var primaries = Event(70, 0.9, 2);
        var row = new SeismicPanel
        {
            Samples = primaries.Minus(Event(90, 0.2, 1)).Values,
            Shape = primaries.Shape,
            Guide = Event(96, 0.2, 3e6).Values,
        };
        var rows = _ml.Data.LoadFromEnumerable([row]);
        var chain = _ml.Transforms.MatchMultiples().Append(_ml.Transforms.SubtractMultiples()).Fit(rows);
        Assert.InRange(Recovery.Of(primaries.Values, chain.Transform(rows).GetColumn<float[]>("Samples").Single()).SnrDb, 30, 200);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_loader_of_multiples_gives_the_tools_bytes_also_where_the_file_is_not_in_shot_order()
    {
        string input = Write("in.sgy", MarineLines.Segy(true, [8, 2, 6, 0, 4, 10], _ => Enumerable.Range(-32, 30).Reverse()));
        Run("demultiple", input, At("tool.sgy"));
        using var survey = Survey.Open(input);
        var shots = _ml.Data.LoadWithMultiples(survey);
        _ml.Data.SaveAsSegy(_ml.Transforms.RemoveMultiples().Fit(shots).Transform(shots), survey, At("app.sgy"));
        Assert.Equal(File.ReadAllBytes(At("tool.sgy")), File.ReadAllBytes(At("app.sgy")));
    }

    [Fact]
    public void Fitting_adapts_the_weights_to_the_rows()
    {
        // A network that has hardly been trained has much to learn.
        string[] tiny = ["network.channels=[8]", "network.blocks=[1]", "network.inputs=zero-filled", "data.validationExamples=1"];
        Run(["train", "interpolate", "--steps", "1", "--output", At("run"), .. tiny.SelectMany(setting => (string[])["--set", setting])]);
        var truth = Events.Layers(64, 128);
        bool[] live = truth.Without(7, 20, 33, 50);
        var rows = Rows(truth.Keep(live), Events.Layers(30, 90));
        double Snr(IEstimator<ITransformer> chain) =>
            Events.Snr(truth, new(1, 64, 128, chain.Fit(rows).Transform(rows).GetColumn<float[]>("Samples").First()), live);

        Adaptation? outcome = null;
        double before = Snr(_ml.Transforms.InterpolateTraces(At("run/model.onnx"))),
            after = Snr(_ml.Transforms.AdaptAndInterpolateTraces(new() { Steps = 60 }, At("run/model.onnx"), fit => outcome = fit));
        Assert.True(outcome is { Kept: true, Steps: 60 });
        Assert.InRange(after - before, 0.05, 100);
    }

    private IDataView Rows(params Panel[] panels) =>
        _ml.Data.LoadFromEnumerable(panels.Select(panel => new SeismicPanel { Samples = panel.Values, Shape = panel.Shape }));
}
