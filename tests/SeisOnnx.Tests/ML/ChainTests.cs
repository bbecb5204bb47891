using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class ChainTests : FolderTest
{
    private readonly MLContext _ml = new();

    [Theory]
    [InlineData("generator")]
    [InlineData("linear")]
    [InlineData("cubic")]
    [InlineData("wiener")]
    [InlineData("pocs")]
    public void Every_stage_composes_and_keeps_its_settings_through_save_and_load(string method)
    {
        var t = _ml.Transforms;
        var line = _ml.Data.LoadFromSegy(Write("in.npy", Events.Planes()));
        var model = t.MaskTraces(TraceMask.Regular(4, seed: 1))
            .Append(t.NormalizeAmplitudes())
            .Append(
                method switch
                {
                    "generator" => t.ApplyGenerator(),
                    "linear" => t.InterpolateLinear(),
                    "cubic" => t.InterpolateCubic(),
                    "wiener" => t.InterpolateWiener(2),
                    _ => t.InterpolatePocs(20),
                }
            )
            .Append(t.RefineEstimate())
            .Append(t.RestoreAmplitudes())
            .Append(t.MeasureRecovery())
            .Fit(line);
        _ml.Model.Save(model, line.Schema, At("chain.zip"));
        var loaded = new MLContext().Model.Load(At("chain.zip"), out _).Transform(line);

        Assert.Equal(model.Transform(line).GetColumn<float[]>("Samples"), loaded.GetColumn<float[]>("Samples"));
        Assert.Equal(Enumerable.Range(0, 48).Select(i => (byte)(i % 4 == 2 ? 4 : 0)), loaded.GetColumn<byte[]>("States").Single());
        Assert.InRange(loaded.GetColumn<double>("RemovedSnrDb").Single(), 15, 100);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_chain_saved_by_one_process_gives_the_yaml_pipelines_bytes_in_another()
    {
        string input = Write("in.sgy", new SegyBuilder(Events.Layers(700, 64)));
        var line = _ml.Data.LoadFromSegy(input);
        _ml.Model.Save(Pipeline.Load("experiment").CreateEstimator(_ml.Transforms).Fit(line), line.Schema, At("saved.zip"));
        var scores = Run(
            "run",
            Path.Combine(Repository, "pipelines/experiment.yaml"),
            "--input",
            input,
            "--output",
            At("yaml.sgy"),
            "--set",
            Float32,
            "--json"
        ).Json;
        foreach (string chain in (string[])["saved.zip", "built-by-the-sample.zip"])
        {
            Processes.Run(Processes.Dotnet, Processes.Built("SavedChain"), input, At("sample.sgy"), At(chain)).Succeeded();
            Assert.Equal(File.ReadAllBytes(At("yaml.sgy")), File.ReadAllBytes(At("sample.sgy")));
        }
        Assert.Equal((double)Run("compare", input, At("yaml.sgy"), "--json").Json["snrDb"]!, (double)scores["snrDb"]!, 1e-9);
    }

    [Fact]
    public void A_prediction_engine_serves_panels_of_any_size_from_memory()
    {
        using var engine = _ml.Model.CreatePredictionEngine<SeismicPanel, SeismicPanel>(
            _ml.Transforms.InterpolateTraces().Fit(_ml.Data.LoadFromEnumerable<SeismicPanel>([]))
        );
        foreach (
            var (truth, dead) in (ReadOnlySpan<(Panel, int)>)
                [(Events.Planes(48), 7), (Events.Planes(21, 77), -1), (Events.Planes(21, 77), 3)]
        )
        {
            var holed = truth.Keep(truth.Without(dead));
            Assert.Equal(
                InterpolateInFloat32(holed).Values,
                engine.Predict(new SeismicPanel { Samples = holed.Values, Shape = [holed.Traces, holed.Samples] }).Samples
            );
        }
        Assert.Contains(
            "Set Shape",
            Assert.Throws<InputException>(() => engine.Predict(new SeismicPanel { Samples = new float[5], Shape = [2, 2] })).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_row_too_large_for_one_tile_has_no_seam_between_its_tiles()
    {
        var truth = Events.Layers(1100, 64);
        bool[] live = TraceMask.Regular(2).Keeps(truth);
        var rows = _ml.Data.LoadFromEnumerable([new SeismicPanel { Samples = truth.Keep(live).Values, Shape = [1100, 64] }]);
        var restored = new Panel(
            1,
            1100,
            64,
            _ml.Transforms.InterpolateTraces().Fit(rows).Transform(rows).GetColumn<float[]>("Samples").Single()
        );
        Assert.All(Enumerable.Range(200, 700), trace =>
            Assert.InRange(SeisOnnx.Metrics.Recovery.Of(truth[trace], restored[trace]).SnrDb, 20, double.PositiveInfinity)
        );
    }

    [Fact]
    public void The_loader_reads_samples_only_when_they_are_asked_for()
    {
        string path = Write("in.npy", Events.Planes());
        using var survey = Survey.Open(path);
        var view = _ml.Data.LoadFromSurvey(survey);
        using (var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite) { Position = 128 })
        {
            stream.Write(BitConverter.GetBytes(42f));
        }
        // A loader that had read them already would not notice.
        var fault = Assert.Throws<InputException>(() => view.GetColumn<float[]>("Samples").Single());
        Assert.Contains("changed while it was read", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_inference_library_does_not_reference_torch() =>
        Assert.DoesNotContain(typeof(Pipeline).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.Contains("Torch", StringComparison.Ordinal)
        );
}
