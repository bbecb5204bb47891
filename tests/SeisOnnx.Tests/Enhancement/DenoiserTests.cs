using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Compatibility;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Enhancement;

public sealed class DenoiserTests : FolderTest
{
    [Theory]
    [InlineData("mixed")]
    [InlineData("migrated")]
    public void Noise_that_is_alike_on_neighbouring_traces_goes(string kind)
    {
        var truth = Faulted(128, 160);
        var noisy = Noisy(truth, kind == "mixed" ? StackNoise.Mixed(0.7f) : StackNoise.DipLimited(3), 0.7f);
        Assert.InRange(Snr(truth, Denoise(noisy)) - Snr(truth, noisy), 5, 60);
    }

    [Fact]
    public void A_fault_keeps_most_of_its_step_under_noise_and_all_without()
    {
        var truth = Faulted(128, 160);
        var result = Denoise(Noisy(truth, StackNoise.Mixed(0.6f), 0.4f));
        static Panel Jump(Panel line) => line.Take([65]).Minus(line.Take([62]));
        Assert.InRange(Share(Jump(result).Values, Jump(truth).Values), 0.75, 1.1);
        Assert.InRange(Share(Jump(Denoise(truth)).Values, Jump(truth).Values), 0.95, 1.05);
    }

    [Fact]
    public void A_diffraction_and_amplitude_against_offset_survive()
    {
        var diffraction = Events.Of(1, 96, 192, (_, x, t) => Events.Ricker(t - double.Hypot(60, 3 * (x - 48)) + 40));
        var reflection = Events.Of(1, 96, 192, (_, x, t) => (1.5 - x / 40.0) * Events.Ricker(t - 160));
        var result = Denoise(Noisy(diffraction.Copy().Combine(1, reflection, 1), StackNoise.Mixed(0.6f), 0.5f));
        Assert.InRange(Share(result.Values, diffraction.Values), 0.9, 1.05);
        Assert.All([0, 16, 32, 80], first =>
        {
            int[] traces = [.. Enumerable.Range(first, 16)];
            Assert.InRange(Share(result.Take(traces).Values, reflection.Take(traces).Values), 0.85, 1.1);
        });
    }

    // The dips reach half a period a trace, in samples that are up to three times as fine as usual.
    [Theory]
    [InlineData(0.08, 0, 1.5)]
    [InlineData(0.08, 6, 1)]
    [InlineData(0.025, 14, 4)]
    public void A_shots_events_survive_steep_dips_statics_and_coupling(double frequency, double slowness, double statics)
    {
        var random = new SeededRandom(4);
        (double Time, float Strength)[] layers = [.. Enumerable.Range(0, 150).Select(_ => (random.Uniform(-400, 420), random.Normal()))];
        (double Delay, double Gain)[] stations =
        [
            .. Enumerable.Range(0, 48).Select(_ => (statics * random.Normal(), Math.Exp(0.3 * random.Normal()))),
        ];
        var shot = Events.Of(1, 48, 400, (_, x, t) =>
            stations[x].Gain
            * layers.Sum(layer =>
                layer.Strength * Events.Ricker(t - layer.Time - stations[x].Delay - slowness * double.Hypot(x - 20, 4), frequency)
            )
        );
        Assert.InRange(Snr(shot, Denoise(shot)), 20, 400);
    }

    [Theory]
    [InlineData(0.5f, 4)]
    [InlineData(0, 3)]
    public void Where_there_is_only_noise_it_goes_everywhere(float mix, float steepest)
    {
        var like = Faulted(160, 256);
        var (mixed, migrated) = (StackNoise.Mixed(mix), StackNoise.DipLimited(steepest));
        var noise = StackNoise.Shaped(new SeededRandom(5), like, StackNoise.ColourOf(like), (k, f) => mixed(k, f) * migrated(k, f));
        var left = Denoise(noise);
        var windows =
            from trace in Enumerable.Range(0, 5)
            from sample in Enumerable.Range(0, 4)
            select PanelWindow.Whole(noise) with
            {
                Traces = Extent.Whole(32).Moved(32 * trace),
                Samples = Extent.Whole(64).Moved(64 * sample),
            };
        Assert.All(windows, window => Assert.InRange(Imperfections.Rms(left.Cut(window)) / Imperfections.Rms(noise.Cut(window)), 0, 0.5));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_integers_cost_little_and_leave_an_image_without_noise_as_it_is(bool bursts)
    {
        var kind = bursts ? NoiseKind.Erratic : NoiseKind.White;
        var truth = Faulted(128, 160);
        var noisy = AddedNoise.For(new SeededRandom(1), truth, kind, 0.5).Combine(1, truth, 1);
        var (rounded, exact) = (Denoise(noisy), DenoiseInFloat32(noisy));
        Assert.InRange(Snr(exact, rounded), 25, 100);
        // The SNR is over 20 dB here, where rounding shows most. The interpolators are held to the same.
        Assert.Equal(Snr(truth, exact), Snr(truth, rounded), 1.0);
        Assert.InRange(Snr(truth, Denoise(truth)), 30, 400);
    }

    [Fact]
    public void The_quiet_before_loud_first_breaks_gets_no_louder()
    {
        var random = new SeededRandom(3);
        var shot = Events.Of(1, 48, 256, (_, x, t) =>
            1e-3 * random.Normal() + (t > 20 + 4 * x ? Math.Sin(0.5 * (t - 4 * x)) + 0.3 * random.Normal() : 0)
        );
        var result = Denoise(shot);
        Assert.All(Enumerable.Range(20, 28), x =>
            Assert.InRange(
                TensorPrimitives.Norm<float>(result[x][..(4 * x - 30)]) / TensorPrimitives.Norm<float>(shot[x][..(4 * x - 30)]),
                0,
                1.1
            )
        );
    }

    [Fact]
    public void A_window_is_denoised_as_it_is_in_the_whole_line()
    {
        var noisy = Noisy(Faulted(600, 96), StackNoise.Mixed(0.6f), 0.6f);
        var whole = DenoiseInFloat32(noisy);
        // The whole line is cut into two panels near its middle, and the window is not.
        var alone = DenoiseInFloat32(noisy.Take([.. Enumerable.Range(160, 288)]));
        Assert.InRange(Snr(whole.Take([.. Enumerable.Range(240, 128)]), alone.Take([.. Enumerable.Range(80, 128)])), 40, 400);
    }

    [Fact]
    public void The_summary_gives_the_energy_that_was_removed()
    {
        var noisy = Noisy(Faulted(64, 96), StackNoise.Mixed(0.5f), 0.7f);
        var summary = Run("enhance", Write("in.npy", noisy), At("out.npy"), "--denoise-only", "--json").Json;
        Assert.Equal(-Snr(noisy, Load(At("out.npy"))), (double)summary["removedDb"]!, 0.01);
    }

    [Theory]
    [InlineData(0.5f, false)]
    [InlineData(2, true)]
    public void A_large_loss_is_warned_of_although_one_loud_arrival_holds_the_energy(float noise, bool warns)
    {
        var gather = Noisy(Faulted(48, 512), StackNoise.Mixed(0.3f), noise);
        gather.Combine(1, Events.Of(1, 48, 512, (_, x, t) => Events.Ricker(t - 20 - 0.5 * x)), 300);
        var done = Run("enhance", Write("in.npy", gather), At("out.npy"), "--denoise-only", "--json");
        Assert.InRange((double)done.Json["removedDb"]!, -200, -15);
        Assert.Equal(warns, done.Error.Contains("Look at what --removed writes", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sgy", "cornerHz")]
    [InlineData("npy", "cornerCyclesPerSample")]
    public void With_a_sections_analysis_its_top_is_sharpened_as_in_the_whole(string format, string key)
    {
        // The band narrows with time, as it does in the earth.
        var section = Events.Of(1, 48, 384, (_, x, t) => Math.Sin((0.9 - t / 1100.0) * t + 0.1 * x) * (1 + t / 100.0));
        var top = section.Cut(PanelWindow.Whole(section) with { Samples = Extent.Whole(192) });
        string Input(string name, Panel data) => format == "sgy" ? Write($"{name}.sgy", new SegyBuilder(data)) : Write($"{name}.npy", data);
        var summary = Run("enhance", Input("whole", section), At("whole-out.npy"), "--save-analysis", At("band.yaml"), "--json").Json;
        Run("enhance", Input("top", top), At("top-out.npy"), "--analysis", At("band.yaml"));
        Assert.Contains($"{key}: {summary[key]}", File.ReadAllText(At("band.yaml")), StringComparison.Ordinal);
        var shallow = PanelWindow.Whole(top) with { Samples = Extent.Whole(96) };
        Assert.InRange(Snr(Load(At("whole-out.npy")).Cut(shallow), Load(At("top-out.npy")).Cut(shallow)), 35, 400);
    }

    [Fact]
    public void The_shipped_denoiser_gives_alone_what_the_tool_does()
    {
        var noisy = Noisy(Faulted(61, 99), StackNoise.Mixed(0.5f), 0.6f);
        noisy.Combine(3e7f, noisy, 0);
        noisy[30].Clear();
        Enumerable.Range(0, 61).ToList().ForEach(trace => noisy[trace][..(10 + trace / 3)].Clear());
        using var session = new InferenceSession(ModelFile.Load("denoise-field").Bytes().ToArray());
        using var input = OrtValue.CreateTensorValueFromMemory(noisy.Values, [1, 1, 61, 99]);
        using var options = new RunOptions();
        using var outputs = session.Run(options, ["input"], [input], ["output"]);
        var alone = new Panel(1, 61, 99, outputs[0].GetTensorDataAsSpan<float>().ToArray());
        Assert.InRange(Snr(DenoiseInFloat32(noisy), alone), 70, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("enhance-field", "enhance")]
    [InlineData("denoise-field", "denoise")]
    public void Jobs_of_earlier_releases_go_on_with_their_own_models(string today, string then) =>
        Assert.Equal(
            [ModelFile.Load(then).Sha256, ModelFile.Load($"{then}-v1").Sha256],
            OldJobs.AsThen(Pipeline.Load("enhance", $"stages.generator.model={today}")).Select(old => old.Pipeline.Model!.Sha256)
        );

    // Gently folded layers, thrown by five samples between the traces 63 and 64.
    private static Panel Faulted(int traces, int samples)
    {
        var random = new SeededRandom(2);
        (double Time, float Strength)[] layers =
        [
            .. Enumerable.Range(0, samples / 4).Select(_ => (random.Uniform(-20, samples + 20), random.Normal())),
        ];
        return Events.Of(1, traces, samples, (_, x, t) =>
            layers.Sum(layer => layer.Strength * Events.Ricker(t - layer.Time - 6 * Math.Sin(x / 25.0) - (x < 64 ? 0 : 5)))
        );
    }

    private static Panel Noisy(Panel truth, StackNoise.Response form, float level)
    {
        var noise = StackNoise.Shaped(new SeededRandom(1), truth, StackNoise.ColourOf(truth), form);
        return noise.Combine(level * Imperfections.Rms(truth) / Imperfections.Rms(noise), truth, 1);
    }

    private static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    private static float Share(float[] result, float[] part) =>
        TensorPrimitives.Dot<float>(result, part) / TensorPrimitives.SumOfSquares<float>(part);

    private Panel Denoise(Panel data)
    {
        Run("enhance", Write("in.npy", data), At("out.npy"), "--denoise-only");
        return Load(At("out.npy"));
    }

    private Panel DenoiseInFloat32(Panel data)
    {
        string[] settings = ["--set", "stages.generator.model=denoise-field", "--set", "stages.generator.float32=true"];
        Run(["run", "enhance", "--input", Write("in.npy", data), "--output", At("out.npy"), .. settings]);
        return Load(At("out.npy"));
    }
}
