using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class TrainerTests : FolderTest
{
    private const string UNet = "network: {channels: [8, 8], blocks: [1, 1]}\noptimiser: {kind: muon, rate: 0.002, decayFrom: 0.5}";
    private const string DnCnn =
        "network: {kind: dncnn, inputs: zero-filled, channels: 12, depth: 3}\nobjective: {loss: mse}\noptimiser: {kind: adam, rate: 0.004, drops: [0.8]}";

    [SkippableTheory]
    [Trait("Tier", "slow")]
    [InlineData(UNet, "KILL")]
    [InlineData(DnCnn, "INT")]
    [InlineData(DnCnn, "TERM")]
    public void A_run_that_is_killed_and_resumed_ends_with_the_same_weights(string network, string signal)
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        string[] train = ["train", Recipe(network), "--steps", "150", "--set", "checkpointEvery=10", "--threads", "2", "--output"];
        Run([.. train, At("whole")]);
        var process = Processes.Start(
            "env",
            ["--default-signal=INT", Processes.Dotnet, Processes.Built("seisonnx"), .. train, At("killed")]
        );
        Processes.Until(process, () => File.Exists(At("killed/checkpoint.ckpt")) && Checkpoint.Load(At("killed/checkpoint.ckpt")).Step > 0);
        // Twice, as srun sends it.
        Processes.Run("sh", "-c", $"kill -{signal} {process.Id}; sleep 0.002; kill -{signal} {process.Id}");
        Assert.Equal(signal == "KILL" ? 137 : 130, Processes.Finish(process).Status);

        Assert.InRange(Checkpoint.Load(At("killed/checkpoint.ckpt")).Step, 1, 149);
        Run([.. train, At("killed"), "--resume"]);
        Assert.Equal(File.ReadAllBytes(At("whole/model.onnx")), File.ReadAllBytes(At("killed/model.onnx")));
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("float32")]
    [InlineData("bfloat16")]
    public void Training_learns_and_its_model_runs_in_the_chain(string precision)
    {
        Run("train", Recipe(DnCnn), "--steps", "200", "--set", $"precision={precision}", "--output", At("run"));
        var truth = Events.Layers(41, 67);
        bool[] live = truth.Without(5, 20, 33);
        // Untrained, it scores below 0 dB, and trained 11 to 17.
        Assert.InRange(Events.Snr(truth, Interpolate(truth.Keep(live), "--model", At("run/model.onnx")), live), 5, 100);
        Assert.Equal(
            Enumerable.Range(0, 21).Select(i => $"{10 * i}"),
            File.ReadLines(At("run/loss.csv")).Skip(1).Select(line => line.Split(',')[0])
        );
        Assert.Equal("svg", System.Xml.Linq.XDocument.Load(At("run/loss.svg")).Root!.Name.LocalName);

        Run("export", At("run/checkpoint.ckpt"), At("again.onnx"));
        Assert.Equal(File.ReadAllBytes(At("run/model.onnx")), File.ReadAllBytes(At("again.onnx")));
    }

    [Fact]
    public void A_loss_that_turns_nan_stops_the_run_and_keeps_a_good_checkpoint()
    {
        var outcome = Try("train", Recipe(UNet), "--set", "optimiser.rate=1e25", "--set", "checkpointEvery=1", "--output", At("run"));
        Assert.Contains("The loss turned NaN", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(1, outcome.Status);
        Assert.False(File.Exists(At("run/model.onnx")));
        Run("export", At("run"), At("kept.onnx"));
    }

    [Fact]
    public void A_run_is_never_overwritten_or_resumed_with_other_settings()
    {
        string[] train = ["train", Recipe(UNet), "--steps", "2", "--output", At("run")];
        Run(train);
        Refused("Pass --resume", train);
        Refused("was trained with seed = 1", [.. train, "--resume", "--set", "seed=2"]);
    }

    [Fact]
    public void A_folder_that_another_run_is_using_is_refused()
    {
        using var other = new RunClaim(At("run"), null, CancellationToken.None);
        Refused("being written by another job", "train", Recipe(UNet), "--steps", "1", "--output", At("run"));
    }

    [Fact]
    public void A_data_folders_files_are_known_by_their_content_and_what_is_left_out_is_said()
    {
        Directory.CreateDirectory(At("data"));
        Write("data/a.npy", Events.Layers(60, 80));
        Write("data/b.sgy", new SegyBuilder(Events.Planes()));
        Outcome Train(string output) => Run("train", Recipe(UNet), "--steps", "2", "--data", At("data"), "--json", "--output", At(output));
        Assert.Empty(Train("plain").Json["warnings"]!.AsArray());

        File.Move(At("data/b.sgy"), At("data/b.0017"));
        Write("data/._a.npy", new byte[4096]);
        Write("data/notes.txt", "Shot in fair weather.");
        Write("data/plot.png", [137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13]);
        Write("data/short.npy", Events.Layers(2, 80));
        Directory.CreateDirectory(At("data/.cache"));
        Directory.CreateDirectory(At("data/north"));
        Write("data/north/c.npy", Events.Layers(50, 50));
        var outcome = Train("untidy");
        Assert.Equal(File.ReadAllBytes(At("plain/model.onnx")), File.ReadAllBytes(At("untidy/model.onnx")));
        Assert.Collection(
            outcome.Json["warnings"]!.AsArray().Select(warning => (string)warning!).Where(warning => warning.Contains("left out")),
            warning => Assert.Contains("plot.png is left out", warning, StringComparison.Ordinal),
            warning => Assert.Contains("left out of the training: north.", warning, StringComparison.Ordinal),
            warning => Assert.Contains("short.npy is left out", warning, StringComparison.Ordinal)
        );
        Assert.Contains("as text: notes.txt.", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "/lib64/libc.so.6: version `GLIBC_2.34' not found (required by /a/b.so)",
        "C library, /lib64/libc.so.6, is too old: it lacks GLIBC_2.34"
    )]
    [InlineData(
        "Unable to load:\n/lib64/libstdc++.so.6: version `GLIBCXX_3.4.29' not found",
        "it lacks GLIBCXX_3.4.29. Put that of GCC 11"
    )]
    [InlineData("dlopen(libtorch_cpu.dylib): Library not loaded: /opt/homebrew/opt/libomp/lib/libomp.dylib", "brew install libomp")]
    public void A_library_that_does_not_load_is_explained_by_its_cause(string loader, string expected) =>
        Assert.Contains(expected, SeisOnnx.Training.Runtime.LoaderFault.Explain(loader), StringComparison.Ordinal);

    [Fact]
    public void Files_kept_for_validation_are_not_trained_on()
    {
        Directory.CreateDirectory(At("data"));
        Write("data/a.npy", Events.Layers(60, 80));
        string[] train = ["train", Recipe(UNet), "--steps", "6", "--data", At("data"), "--set", "data.validation=b.npy", "--output"];
        Write("data/b.npy", Events.Planes());
        var first = Run([.. train, At("first"), "--json"]).Json;
        Write("data/b.npy", Events.Layers(50, 50));
        Assert.NotEqual((double)first["validationSnrDb"]!, (double)Run([.. train, At("second"), "--json"]).Json["validationSnrDb"]!);
        Assert.Equal(File.ReadAllBytes(At("first/model.onnx")), File.ReadAllBytes(At("second/model.onnx")));
    }

    [Fact]
    public void A_model_is_rebuilt_whole_for_fine_tuning()
    {
        Run("train", Recipe(UNet), "--steps", "1", "--set", "network.from=interpolate", "--set", "optimiser.rate=0", "--output", At("run"));
        var (shipped, rebuilt) = (ModelFile.Load("interpolate"), ModelFile.Load(At("run/model.onnx")));
        var network = SeisOnnx.Training.Networks.NetworkGraph.FromJson(shipped.Info.Layers, "");
        Assert.Equal(shipped.Info with { Layers = "" }, rebuilt.Info with { Layers = "" });
        var holed = Events.Planes().Keep(Events.Planes().Without(5, 20));
        Assert.Equal(InterpolateInFloat32(holed).Values, Interpolate(holed, "--model", At("run/model.onnx")).Values);
        Assert.All(network.Weights(), weight =>
            Assert.Equal(shipped.Weight(weight.Name, weight.Count), rebuilt.Weight(weight.Name, weight.Count))
        );
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("train/interpolate.yaml")]
    [InlineData("train/enhance.yaml")]
    [InlineData("train/denoise.yaml")]
    [InlineData("papers/dncnn.yaml")]
    [InlineData("papers/dncnn-small.yaml")]
    public void Every_shipped_recipe_takes_a_step_and_exports_its_shipped_network(string recipe)
    {
        string[] small = ["--set", "data.batch=2", "--set", "data.validationExamples=1"];
        Run(["train", Path.Combine(Repository, "pipelines", recipe), "--steps", "1", .. small, "--output", At("run")]);
        Assert.Equal(
            ModelFile.Load(Path.GetFileNameWithoutExtension(recipe).Split('-')[0]).Info,
            ModelFile.Load(At("run/model.onnx")).Info
        );
    }

    [Fact]
    public void The_papers_schedule_drops_after_passes_20_and_30()
    {
        var optimiser = SeisOnnx.Training.Recipes.Recipe.Load(Path.Combine(Repository, "pipelines/papers/dncnn.yaml"), []).Optimiser;
        Assert.Equal(
            [5e-3, 5e-3, 1e-3, 2e-4],
            ((int[])[0, 19, 20, 30]).Select(pass => Math.Round(optimiser.RateAt(pass * 552, pass / 40.0), 9))
        );
        Assert.Equal(0.25, new OptimiserSettings { Rate = 1, DecayFrom = 0.2 }.RateAt(80, 0.8), 1e-12);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Adapting_improves_a_model_and_repeats_and_its_saved_model_gives_the_same_result()
    {
        // An untrained network has much to learn: it gains about 1.5 dB, where a shipped one may gain nothing.
        const string Untrained = "network: {inputs: zero-filled, channels: [8], blocks: [1]}\noptimiser: {rate: 0}";
        Run("train", Recipe(Untrained), "--steps", "1", "--output", At("run"));
        var truth = Events.Layers(90, 128);
        bool[] live = SeisOnnx.Masks.TraceMask.Random(0.3).Keeps(truth);
        var holed = truth.Keep(live);
        string[] plain = ["--model", At("run/model.onnx")];
        string[] adapt = [.. plain, "--adapt-steps", "60"];

        var result = Run(["interpolate", Write("in.npy", holed), At("out.npy"), .. adapt, "--save-model", At("adapted.onnx"), "--json"]);
        var adaptation = result.Json["adaptation"]!;
        var adapted = Load(At("out.npy"));
        Assert.InRange((double)adaptation["afterSnrDb"]! - (double)adaptation["beforeSnrDb"]!, 0.5, 30);
        Assert.InRange(Events.Snr(truth, adapted, live) - Events.Snr(truth, Interpolate(holed, plain), live), 0.5, 30);
        Assert.Equal(adapted.Values, Interpolate(holed, adapt).Values);
        Assert.Equal(adapted.Values, Interpolate(holed, "--model", At("adapted.onnx")).Values);
    }

    [Fact]
    public void Adapting_to_noise_that_nothing_predicts_stops_early_and_says_so()
    {
        var random = new SeededRandom(1);
        var noise = Events.Of(1, 200, 128, (_, _, _) => random.Normal());
        string holed = Write("in.npy", noise.Keep(SeisOnnx.Masks.TraceMask.Random(0.3).Keeps(noise)));
        Assert.Contains("It stopped early", Run("interpolate", holed, At("out.npy"), "--adapt", "0.01").Output, StringComparison.Ordinal);
    }

    private string Recipe(string network) =>
        Write("recipe.yaml", $"data: {{batch: 4, traces: 24, samples: 32, masks: [random:0.2], validationExamples: 2}}\n{network}");
}
