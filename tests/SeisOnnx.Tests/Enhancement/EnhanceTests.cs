using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Enhancement;

public sealed class EnhanceTests : FolderTest
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Clean_data_with_faults_passes_through_denoising(int seed)
    {
        var image = Image(seed, thrusts: 4);
        Assert.InRange(Snr(image, Enhance(image, "--denoise-only")), 30, double.PositiveInfinity);
    }

    [Fact]
    public void Noise_goes_and_a_low_pass_is_partly_undone()
    {
        var truth = Image(3);
        Assert.InRange(Snr(truth, Enhance(Degraded(truth, 0, 0.5), "--denoise-only")), 15, 60);
        var blurred = Degraded(truth, 0.08, 0.2);
        Assert.InRange(Snr(truth, Enhance(blurred)) - Snr(truth, Enhance(blurred, "--denoise-only")), 3, 60);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_judged_corner_follows_the_low_pass_and_white_noise_does_not_move_it(bool byCoherence)
    {
        var truth = Broadband();
        double Judged(double corner, double noise) =>
            byCoherence
                ? BandEdge.Corner(BandEdge.Sampled(Degraded(truth, corner, noise), Work.Serial))
                : BandCorner.Of(BandCorner.Energy(Degraded(truth, corner, noise)));
        Assert.All([0.05, 0.1, 0.2], corner =>
        {
            Assert.InRange(Judged(corner, 0.05) / corner, 0.7, 1.5);
            Assert.InRange(Judged(corner, 0.2) / Judged(corner, 0.05), 0.85, 1.15);
        });
        Assert.InRange(Judged(0, 0.2), 0.35, 1);
    }

    [Fact]
    public void A_spectrum_that_rose_to_its_corner_is_not_taken_for_one_that_was_cut()
    {
        var rising = TraceFilter.Apply(Broadband(), frequency => frequency * TraceFilter.LowPass(frequency, 0.13, 6));
        Assert.InRange(BandCorner.Of(BandCorner.Energy(Degraded(rising, 0.1, 0.2))), 0.09, 0.112);
    }

    [Fact]
    public void A_stated_corner_is_the_one_that_is_undone()
    {
        var truth = Broadband();
        string input = Write("in.sgy", new SegyBuilder(Degraded(truth, 0.2, 0.05)));
        double Score(string hertz)
        {
            Run("enhance", input, At("out.sgy"), "--corner", hertz);
            return Snr(truth, Load(At("out.sgy")));
        }
        // At 4 ms, 0.2 cycles a sample is 50 Hz.
        Assert.InRange(Score("50") - Math.Max(Score("30"), Score("100")), 2, 60);
        Refused("does not undo a low-pass", "enhance", input, At("other.sgy"), "--corner", "50", "--denoise-only");
        Refused("corner", "enhance", input, At("other.sgy"), "--corner", "high");
    }

    [Fact]
    public void A_cube_gains_from_its_third_dimension_and_has_no_stripes_or_seams()
    {
        var truth = Events.Of(20, 230, 64, (y, x, t) =>
            Math.Sin(0.5 * (t + 4 * Math.Sin((x + y) / 17.0))) + 0.7 * Math.Sin(0.3 * (t - 0.4 * y + 0.2 * x))
        );
        Panel noisy = Degraded(truth, 0, 1),
            result = Enhance(noisy, "--denoise-only");
        Assert.InRange(Snr(truth, result) - Snr(truth.Line(9), Enhance(noisy.Line(9), "--denoise-only")), 2, 60);
        double[] errors = [.. truth.Slices().Select(slice => Snr(truth.Take(slice), result.Take(slice)))];
        Assert.All(errors[3..17].Concat(errors[28..^8]), snr => Assert.InRange(snr, Snr(truth, result) - 2, 60));
    }

    [Fact]
    public void A_long_line_has_no_seam_between_its_panels()
    {
        var truth = Events.Layers(900, 96);
        var error = Enhance(Degraded(truth, 0, 0.3)).Minus(Enhance(truth));
        float[] steps = [.. Enumerable.Range(10, 880).Select(x => TensorPrimitives.Distance(error[x], error[x - 1]))];
        using var survey = Survey.Open(At("in.npy"));
        int[] cuts = [.. survey.Windows().Select(window => window.Traces.CoreStart).Where(start => start > 0)];
        Assert.NotEmpty(cuts);
        Assert.All(cuts, cut => Assert.InRange(steps[cut - 10], 0, 1.5 * steps.Order().ElementAt(800)));
    }

    [Theory]
    [InlineData("denoise-field")]
    [InlineData("enhance-field")]
    public void Relative_amplitudes_are_true_at_any_scale(string model)
    {
        var plain = Events.Layers(240, 96);
        var ramped = Events.Of(1, 240, 96, (_, x, t) => plain[x][t] * 1e-12 * Math.Pow(30, x / 240.0));
        Panel expected = Enhance(plain, "--model", model),
            result = Enhance(ramped, "--model", model);
        Assert.All([30, 120, 210], x =>
            Assert.InRange(
                TensorPrimitives.Norm(Array.ConvertAll(result[x].ToArray(), value => value * 1e12f))
                    / TensorPrimitives.Norm(expected[x])
                    / Math.Pow(30, x / 240.0),
                0.9,
                1.1
            )
        );
    }

    [Fact]
    public void Headers_mutes_and_dead_traces_stay_and_the_dead_disturb_no_neighbour()
    {
        var truth = Image(4);
        var noisy = Degraded(truth, 0, 0.4);
        noisy[90][..30].Clear();
        var whole = Enhance(noisy, "--denoise-only");
        int[] dead = [20, 35, 50, 51, 70, 110, 125, 140, 160, 161, 180],
            beside = [.. dead.SelectMany(trace => (int[])[trace - 1, trace + 1]).Except(dead)];
        noisy[50].Fill(1e9f);
        var segy = new SegyBuilder(noisy).With(SegyBuilder.Code, i => dead.Contains(i) ? 2 : 1);
        Run("enhance", Write("in.sgy", segy), At("out.sgy"), "--denoise-only", "--report", At("page.html"));
        byte[] input = File.ReadAllBytes(At("in.sgy")),
            output = File.ReadAllBytes(At("out.sgy"));
        Assert.DoesNotContain(Enumerable.Range(0, input.Length), i =>
            input[i] != output[i]
            && (i < segy.Start || (i - segy.Start) % segy.RecordBytes < 240 || dead.Contains((i - segy.Start) / segy.RecordBytes))
        );
        var result = Load(At("out.sgy"));
        Assert.False(result[90][..30].ContainsAnyExcept(0));
        Assert.InRange(Snr(truth.Take(beside), result.Take(beside)), Snr(truth.Take(beside), whole.Take(beside)) - 2, 60);
        Assert.All([">Before<", ">After<", ">Removed<", "Amplitude spectra", "inferred, not recorded"], text =>
            Assert.Contains(text, File.ReadAllText(At("page.html")), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void With_one_corner_gathers_do_not_leak_and_threads_change_no_byte()
    {
        Panel Second(Panel first, string threads)
        {
            var both = new Panel(1, 96, 120, [.. first.Values, .. Degraded(Events.Planes(), 0, 0.5).Values]);
            Run(
                "enhance",
                Write("in.sgy", new SegyBuilder(both).With(SegyBuilder.Shot, i => i / 48).With(SegyBuilder.Offset, i => i % 48)),
                At("out.sgy"),
                "--corner",
                "30",
                "--threads",
                threads
            );
            return Load(At("out.sgy")).Take([.. Enumerable.Range(48, 48)]);
        }
        Assert.Equal(Second(Events.Planes(), "1").Values, Second(Events.Layers(48, 120), "3").Values);
    }

    [Theory]
    [InlineData(1, 1, 40)]
    [InlineData(1, 3, 1)]
    [InlineData(2, 2, 5)]
    [InlineData(3, 30, 33)]
    public void Tiny_files_come_back_finite(int lines, int traces, int samples) =>
        Assert.All(Enhance(Events.Of(lines, traces, samples, (y, x, t) => 1 + Math.Sin(y + x + t))).Values, value =>
            Assert.InRange(value, -20, 20)
        );

    [Fact]
    public void Interpolation_and_enhancement_chain_in_one_pipeline()
    {
        var truth = Image(5);
        var holed = Degraded(truth, 0.08, 0.2).Keep(truth.Without(20, 21, 70));
        var done = Run(
            "run",
            "interpolate-and-enhance",
            "--input",
            Write("in.sgy", new SegyBuilder(holed).With(SegyBuilder.Code, i => i == 20 ? 2 : 1)),
            "--output",
            At("out.sgy"),
            "--json"
        ).Json;
        Assert.Equal([3, 0, truth.Count - 3], [(int)done["restoredTraces"]!, (int)done["missingTraces"]!, (int)done["changedTraces"]!]);
        Assert.InRange(Events.Snr(truth, Load(At("out.sgy")), truth.Without(20, 21, 70)), 7, 60);
    }

    [SkippableFact]
    public void The_degrade_stage_halves_its_corner_and_adds_uniform_noise_of_its_share()
    {
        string input = Write("in.sgy", new SegyBuilder(Events.Of(1, 700, 400, (_, x, t) => Math.Sin(Math.Tau * 20 * 0.004 * t + x))));
        Run("run", Write("degrade.yaml", "stages: [degrade: {lowPass: 20, noise: 0.5}]"), "--input", input, "--output", At("out.npy"));
        var measured = Processes.Python(
            "numpy",
            """
            wave = numpy.sin(2 * numpy.pi * 0.08 * numpy.arange(400) + numpy.arange(700)[:, None])
            noise = (numpy.load(args[0]) - 0.5 * wave)[:, 40:-40] / wave.std()
            result = [round(float(v), 2) for v in (noise.std(), abs(noise).max(), abs((noise * wave[:, 40:-40]).mean()))]
            """,
            At("out.npy")
        );
        Assert.Equal([0.5, 0.87, 0], measured.Numbers());
        Refused("states no sample interval", "run", At("degrade.yaml"), "--input", At("out.npy"), "--output", At("again.npy"));
    }

    [Fact]
    public void The_image_stages_survive_save_and_load()
    {
        var (ml, truth) = (new MLContext(), Image(6));
        var rows = ml.Data.LoadFromEnumerable([new SeismicPanel { Samples = truth.Values, Shape = truth.Shape }]);
        var chain = ml
            .Transforms.DegradeImages(0, 0.5, seed: 3)
            .Append(ml.Transforms.EnhanceImages(new GeneratorOptions { Model = "denoise-field", Quantize = true }))
            .Append(ml.Transforms.MeasureSimilarity())
            .Fit(rows);
        ml.Model.Save(chain, rows.Schema, At("chain.zip"));
        var loaded = new MLContext().Model.Load(At("chain.zip"), out _).Transform(rows);
        var result = new Panel(1, truth.Traces, truth.Samples, loaded.GetColumn<float[]>("Samples").Single());
        Assert.Equal(Enhance(Degradation.Apply(truth, PanelWindow.Whole(truth), 0, 0.5, 0, 3), "--denoise-only").Values, result.Values);
        var scores = Run("compare", Write("truth.npy", truth), At("out.npy"), "--json").Json;
        Assert.All(["PsnrDb", "Ssim", "MsSsim"], name =>
            Assert.Equal((double)scores[char.ToLowerInvariant(name[0]) + name[1..]]!, loaded.GetColumn<double>(name).Single(), 1e-9)
        );
    }

    [Fact]
    public void Options_that_do_not_fit_are_refused()
    {
        string input = Write("in.npy", Events.Planes());
        Refused("takes no condition", "enhance", input, At("out.npy"), "--condition", input);
        Refused("does not go with --model", "enhance", input, At("out.npy"), "--denoise-only", "--model", "enhance");
        Refused("not 'enhance'", "enhance", input, At("out.npy"), "--model", "dncnn");
        Refused("not 'interpolate'", "interpolate", input, At("out.npy"), "--model", "denoise");
    }

    private static Panel Image(int seed, int thrusts = 1) =>
        EarthImage.Of(
            EarthModel.Create(
                new()
                {
                    Seed = seed,
                    Width = 1990,
                    Depth = 1500,
                    Layers = 40,
                    Thrusts = thrusts,
                },
                Work.Serial
            ),
            0.08
        );

    private static Panel Degraded(Panel truth, double corner, double noise) =>
        Degradation.Apply(truth, PanelWindow.Whole(truth), corner, noise, 0, 1);

    private static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    // Flat layers of random strength, whose spectrum is level up to about 0.35 cycles a sample.
    private static Panel Broadband()
    {
        var random = new SeededRandom(5);
        float[] layers = [.. Enumerable.Range(0, 512).Select(_ => random.Normal())];
        return TraceFilter.Apply(Events.Of(1, 64, 512, (_, _, t) => layers[t]), frequency => TraceFilter.LowPass(frequency, 0.35, 16));
    }

    private Panel Enhance(Panel data, params string[] options)
    {
        Run(["enhance", Write("in.npy", data), At("out.npy"), .. options]);
        return new Panel(data.Lines, data.Traces, data.Samples, Load(At("out.npy")).Values);
    }
}
