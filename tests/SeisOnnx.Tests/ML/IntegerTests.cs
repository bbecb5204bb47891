using Google.Protobuf;
using Microsoft.ML;
using Microsoft.ML.Data;
using Onnx;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.ML.Compatibility;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Export;

namespace SeisOnnx.Tests.ML;

/// <summary>Networks that a CPU runs in 8-bit integers.</summary>
[Collection("Torch")]
public sealed class IntegerTests : FolderTest
{
    private const string Small = "data: {batch: 2, traces: 24, samples: 32, validationExamples: 1}\n";

    private static readonly Panel Truth = Events.Layers(90, 150);
    private static readonly bool[] Live = TraceMask.Random(0.5).Keeps(Truth);

    [Theory]
    [InlineData("interpolate")]
    [InlineData("interpolate-fast")]
    public void A_shipped_model_is_nearly_as_good_as_in_float32_which_a_key_asks_for(string model)
    {
        var (rounded, exact) = (Restore(model), InterpolateInFloat32(Truth.Keep(Live), model));
        Assert.Equal(Truth.Keep(Live).Values, rounded.Keep(Live).Values);
        Assert.InRange(Events.Snr(exact, rounded, Live), 45, 100);
        // Without noise the SNR is over 40 dB, where rounding shows most.
        Assert.Equal(Events.Snr(Truth, exact, Live), Events.Snr(Truth, rounded, Live), 1.0);
    }

    // One strong event that moves by half a period a trace, in a quiet record.
    [Fact]
    public void An_aliased_shot_loses_a_fraction_of_what_narrow_ranges_cost_it()
    {
        var shot = Events.Of(1, 48, 192, (_, x, t) => Events.Ricker(t - 10 - 3.2 * x, 0.12) - 0.5 * Events.Ricker(t - 40 - 3 * x, 0.12));
        Imperfections.AddNoise(new SeededRandom(1), shot, 0.05);
        bool[] live = TraceMask.Regular(2).Keeps(shot);
        double exact = Events.Snr(shot, InterpolateInFloat32(shot.Keep(live)), live);
        double Loss(string model) => exact - Events.Snr(shot, Interpolate(shot.Keep(live), "--model", model), live);
        var narrow = OldJobs.AsThen(Pipeline.Load("interpolate")).First().Pipeline.Model!;
        Assert.InRange(Loss(Write("narrow.onnx", narrow.Bytes().ToArray())), 4, 20);
        Assert.InRange(Loss("interpolate"), -1, 1.5);
    }

    [Fact]
    public void A_job_of_release_02_goes_on_with_the_very_model_that_began_it()
    {
        const string Sha256 = "3e1a2bab6ab52f9c3c21dea1e7386184e5c2595fd4fa220e75bd29fd2ff8244b";
        var today = Pipeline.Load("interpolate");
        Assert.NotEqual(Sha256, today.Model!.Sha256);
        Assert.Equal(Sha256, OldJobs.AsThen(today).First().Pipeline.Model!.Sha256);
    }

    [Fact]
    public void Ranges_that_clip_a_single_patch_are_refused()
    {
        var clipping = OldJobs.AsThen(Pipeline.Load("interpolate")).First().Pipeline.Model!;
        var patches = CalibrationPatches.For(clipping, 24);
        Assert.InRange(Int8Calibration.Accept(ModelFile.Load("interpolate"), patches), 15, 70);
        Assert.Contains(
            "worst test patch",
            Assert.Throws<InputException>(() => Int8Calibration.Accept(clipping, patches)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_library_keeps_to_float32_until_it_is_asked_and_a_saved_chain_remembers()
    {
        var ml = new MLContext();
        var rows = ml.Data.LoadFromSegy(Write("in.npy", Truth.Keep(Live)));
        float[] Saved(GeneratorOptions options)
        {
            ml.Model.Save(ml.Transforms.InterpolateTraces(options).Fit(rows), rows.Schema, At("chain.zip"));
            return new MLContext().Model.Load(At("chain.zip"), out _).Transform(rows).GetColumn<float[]>("Samples").Single();
        }
        Assert.Equal(InterpolateInFloat32(Truth.Keep(Live)).Values, Saved(new()));
        Assert.Equal(Interpolate(Truth.Keep(Live)).Values, Saved(new() { Quantize = true }));
    }

    [Fact]
    public void Running_a_pipeline_gives_what_its_estimator_gives()
    {
        var ml = new MLContext();
        var pipeline = Pipeline.Load("interpolate");
        using var survey = Survey.Open(Write("in.npy", Truth.Keep(Live)));
        pipeline.Run(survey, At("run.npy"), device: "cpu");
        var rows = ml.Data.LoadFromSurvey(survey);
        Assert.Equal(
            pipeline
                .CreateEstimator(ml.Transforms, new() { Device = "cpu" })
                .Fit(rows)
                .Transform(rows)
                .GetColumn<float[]>("Samples")
                .Single(),
            ml.Data.LoadFromSegy(At("run.npy")).GetColumn<float[]>("Samples").Single()
        );
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("inputs: linear-guided, channels: [16], blocks: [1]", "--self-contained")]
    [InlineData("channels: [8, 12], blocks: [1, 1]", "--verbose")]
    public void An_export_measures_the_ranges_and_leaves_the_graph_as_it_is(string network, string option)
    {
        Run("train", Write("recipe.yaml", $"{Small}network: {{{network}}}"), "--steps", "20", "--output", At("run"));
        Run("export", At("run"), At("plain.onnx"), option);
        Assert.InRange((double)Run("export", At("run"), At("int8.onnx"), option, "--int8", "--json").Json["int8AgreementDb"]!, 15, 70);
        Run("export", At("plain.onnx"), At("again.onnx"), "--int8");
        Assert.Equal(File.ReadAllBytes(At("int8.onnx")), File.ReadAllBytes(At("again.onnx")));
        Assert.Equal(Parse(File.ReadAllBytes(At("plain.onnx"))).Graph, Parse(File.ReadAllBytes(At("int8.onnx"))).Graph);
        Assert.InRange(Events.Snr(Restore(At("plain.onnx")), Restore(At("int8.onnx")), Live), 30, 120);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_denoiser_of_ones_own_goes_from_bytes_to_floats_and_back()
    {
        string network = "network: {kind: two-look-unet, inputs: local-level, channels: [8, 8], blocks: [1, 1]}";
        Run(
            "train",
            Write("recipe.yaml", $"{Small}{network}\noptimiser: {{rate: 0.005}}\nobjective: {{roundingBits: 7}}"),
            "--steps",
            "40",
            "--output",
            At("run")
        );
        Assert.InRange((double)Run("export", At("run"), At("int8.onnx"), "--int8", "--json").Json["int8AgreementDb"]!, 15, 70);
    }

    [Fact]
    public void A_network_without_an_integer_form_is_refused()
    {
        Run(
            "train",
            Write("recipe.yaml", Small + "network: {kind: dncnn, inputs: zero-filled, depth: 3, channels: [8]}"),
            "--steps",
            "1",
            "--output",
            At("run")
        );
        Refused("Export it without --int8", "export", At("run"), At("no.onnx"), "--int8");
    }

    [Theory]
    [InlineData("input.0 -1 1", "do not fit")]
    [InlineData("input.0 1 2", "on either side of zero")]
    [InlineData("input.0 0 0", "on either side of zero")]
    [InlineData("input.0 NaN 1", "on either side of zero")]
    [InlineData("", "on either side of zero")]
    public void Ranges_that_were_edited_are_refused(string ranges, string expected)
    {
        var model = Parse(ModelFile.Load("interpolate").Bytes().ToArray());
        model.MetadataProps.Single(entry => entry.Key == ValueRanges.Key).Value = ranges;
        Refused(
            expected,
            "interpolate",
            Write("in.npy", Truth.Keep(Live)),
            At("out.npy"),
            "--model",
            Write("edited.onnx", model.ToByteArray())
        );
    }

    [Fact]
    public void Bytes_are_the_nearest_steps_and_clip_at_both_ends()
    {
        float[] values = [.. Enumerable.Range(-200, 401).Select(step => 0.25f * (step + 0.3f * (step % 2))), 1e30f, -1e30f];
        byte[] bytes = new byte[values.Length];
        ByteRounding.Round(values, 0.25f, bytes);
        Assert.Equal([.. Enumerable.Range(-200, 401).Select(step => (byte)Math.Clamp(128 + step, 0, 255)), 255, 0], bytes);
    }

    // Without VNNI, a processor adds the products of two bytes and two weights in 16 bits.
    [Fact]
    public void No_two_weights_can_overflow_a_processors_pairwise_sum()
    {
        var random = new SeededRandom(1);
        float[] weights = [.. Enumerable.Range(0, 5 * 36).Select(_ => random.Normal())];
        var filters = IntegerFilters.Of(weights, 5, 9, 5);
        Assert.InRange(2 * byte.MaxValue * filters.Values.Max(value => Math.Abs((int)value)), 30_000, short.MaxValue);
        Assert.All(weights.Index(), weight =>
            Assert.Equal(weight.Item / filters.Scales[weight.Index / 36], filters.Values[weight.Index], 1.01)
        );
    }

    private static ModelProto Parse(byte[] bytes) => ModelProto.Parser.ParseFrom(bytes);

    private Panel Restore(string model) => Interpolate(Truth.Keep(Live), "--model", model);
}
