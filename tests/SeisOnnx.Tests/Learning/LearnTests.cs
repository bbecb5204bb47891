using Microsoft.ML;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;
using static SeisOnnx.Tests.Learning.Shots;

namespace SeisOnnx.Tests.Learning;

[Collection("Torch")]
public sealed class LearnTests : FolderTest
{
    private static readonly string[] Tiny = ["network.channels=[16, 16]", "network.blocks=[0, 0]", "data.batch=2", "data.samples=64"];

    private static readonly string[] Quick = [.. Tiny.SelectMany(setting => (string[])["--set", setting]), "--threads", "1", "--json"];

    // No filter can do this: it keeps what stands out, and damps the rest.
    private static readonly Panel Shrunk = Of(Length, (x, t) => Math.Pow(Raw[x][t], 3) / (1 + Math.Pow(Raw[x][t], 2)));

    [Fact]
    public void A_learnt_process_beats_the_filter_on_other_shots_by_about_what_was_promised()
    {
        var learnt = Learn(Shrunk, "--steps", "200", "--report", At("flow.html")).Json;
        var whole = Run("apply", At("flow.onnx"), At("in.sgy"), At("out.sgy"), "--json");
        double snr = SnrOnUntaught(Shrunk, At("out.sgy"));
        Assert.InRange(snr, (double)learnt["baselineSnrDb"]! + 3, double.PositiveInfinity);
        Assert.InRange(snr - (double)learnt["expectedSnrDb"]!, -3, 3);
        Assert.Equal(0, (int)whole.Json["unfamiliarPanels"]!);
        Assert.Equal(AsFile(Raw).Column(At("in.sgy"), 233), AsFile(Raw).Column(At("out.sgy"), 233));
        Assert.Contains("The worst example", File.ReadAllText(At("flow.html")), StringComparison.Ordinal);

        // True amplitudes: the result follows the input's scale and polarity.
        Run("apply", At("flow.onnx"), Write("scaled.sgy", AsFile(Raw.Copy().Combine(-3, Raw, 0))), At("scaled-out.sgy"));
        var result = Load(At("out.sgy"));
        Assert.InRange(
            Recovery.Of(result.Combine(-3, result, 0).Values, Load(At("scaled-out.sgy")).Values).SnrDb,
            80,
            double.PositiveInfinity
        );
    }

    [Fact]
    public void Steps_repeat_exactly_also_when_interrupted_and_the_written_recipe_trains_the_same()
    {
        Learn(Shrunk, "--steps", "6", "--set", "seed=5");
        byte[] first = File.ReadAllBytes(At("flow.onnx"));
        Assert.Contains("seed: 5", File.ReadAllText(At("flow.run/recipe.yaml")), StringComparison.Ordinal);
        Run("train", At("flow.run/recipe.yaml"), "--output", At("again"), "--threads", "1");
        Assert.Equal(File.ReadAllBytes(At("flow.run/model.onnx")), File.ReadAllBytes(At("again/model.onnx")));

        using var stop = new CancellationTokenSource();
        List<double?> losses = [];
        var watching = new Watcher(progress =>
        {
            losses.AddRange(progress.Activity == "Training" ? [progress.Loss] : []);
            if (losses.Count == 3)
            {
                stop.Cancel();
            }
        });
        var job = new LearningJob(At("in.sgy"), At("target.sgy"), At("flow.onnx"))
        {
            Options = new() { Steps = 6, Overrides = ["seed=5", .. Tiny] },
        };
        Assert.Throws<OperationCanceledException>(() =>
            job.Run(
                new Work
                {
                    Threads = 1,
                    Progress = watching,
                    Cancellation = stop.Token,
                }
            )
        );
        Assert.All(losses, loss => Assert.InRange(loss!.Value, 1e-3, 100));
        Assert.Contains("Resuming after step 4", Learn(Shrunk, "--steps", "6", "--set", "seed=5").Error, StringComparison.Ordinal);
        Assert.Equal(first, File.ReadAllBytes(At("flow.onnx")));
    }

    [Fact]
    public void A_guide_is_used_in_any_order_and_in_shards_and_apply_refuses_what_does_not_fit()
    {
        var other = Of(Length, (x, t) => 1e4 * Value(x + Count * Channels, t));
        var target = Raw.Copy().Combine(1, other, -1e-4f);
        string guide = Write("guide.sgy", AsFile(other).Only(Enumerable.Range(0, Raw.Count).Reverse()));
        Learn(target, "--steps", "1", "--guide", guide, "--set", "data.pairs.offset=true");
        File.Move(At("flow.onnx"), At("m.onnx"));
        Directory.Delete(At("flow.run"), recursive: true);
        string[] Apply(string input) => ["apply", At("m.onnx"), input, At("out.sgy"), "--guide", guide];
        AssertSameWhenSplit(2, output => ["apply", At("m.onnx"), At("in.sgy"), output, "--guide", guide]);
        Assert.InRange(SnrOnUntaught(target, At("whole.sgy")), 50, double.PositiveInfinity);

        Refused("--guide FILE", Apply(At("in.sgy"))[..4]);
        Refused("learnt at 4 ms", [.. Apply(At("in.sgy")), "--sample-interval", "2000"]);
        Refused("depends on offset", [.. Apply(Write("bare.npy", Raw))]);
        Refused(
            "seisonnx apply",
            "run",
            "enhance",
            "--input",
            At("in.sgy"),
            "--output",
            At("out.sgy"),
            "--set",
            $"stages.generator.model={At("m.onnx")}"
        );
        var slowed = Of(Length, (x, t) => Value(x, x / Channels == 4 ? t / 2.0 : t));
        Assert.Matches("lower frequencies .* 1 of 6 panels: shot 5\\.", Run(Apply(Write("slowed.sgy", AsFile(slowed)))).Error);
    }

    [Fact]
    public void The_other_verbs_take_a_learnt_model()
    {
        string model = Stored.StoredLessonTests.Fixture("plain.onnx");
        Run("apply", model, Write("in.sgy", AsFile(Raw)), At("applied.sgy"));
        Run("demultiple", At("in.sgy"), At("primaries.sgy"), "--model", model);
        Assert.Equal(File.ReadAllBytes(At("applied.sgy")), File.ReadAllBytes(At("primaries.sgy")));
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_process_across_a_cubes_inlines_is_learnt_without_seams()
    {
        var cube = Events.Of(14, Channels, 96, (line, x, t) => Value(line * Channels + x, t));
        double At3(int line, int x, int t) => line is < 0 or >= 14 ? 0 : cube[line * Channels + x][t];
        var target = Events.Of(14, Channels, 96, (line, x, t) => At3(line, x, t) + At3(line - 1, x, t) - At3(line + 1, x, t));
        var taught = new Panel(7, Channels, 96, target.Values[..(7 * Channels * 96)]);
        Run(["learn", Write("in.npy", cube), Write("target.npy", taught), At("flow.onnx"), "--steps", "400", .. Quick]);
        Run("apply", At("flow.onnx"), At("in.npy"), At("out.npy"));
        float[] result = Load(At("out.npy")).Values;
        Assert.All(Enumerable.Range(7, 6), line =>
            Assert.InRange(Recovery.Of(target.Line(line).Values, result.AsSpan(line * Channels * 96, Channels * 96)).SnrDb, 12, 200)
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void An_attribute_whose_sign_does_not_follow_the_datas_is_learnt()
    {
        var size = Of(Length, (x, t) => Math.Abs(Raw[x][t]));
        var learnt = Learn(size, "--steps", "300").Json;
        Run("apply", At("flow.onnx"), At("in.sgy"), At("out.sgy"));
        Assert.InRange(SnrOnUntaught(size, At("out.sgy")), (double)learnt["baselineSnrDb"]! + 4, double.PositiveInfinity);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void One_file_teaches_its_own_decimation()
    {
        bool[] live = [.. Enumerable.Range(0, Raw.Count).Select(trace => Taught.Contains(trace) || trace % 2 == 0)];
        string input = Write("in.sgy", AsFile(Raw.Keep(live)));
        var learnt = Run("learn", input, At("flow.onnx"), "--steps", "4", "--set", "data.validationExamples=4", "--json").Json;
        Assert.InRange((double)learnt["expectedSnrDb"]!, (double)learnt["baselineSnrDb"]!, 60);
        Assert.Equal(24, (int)Run("apply", At("flow.onnx"), input, At("out.sgy"), "--json").Json["restoredTraces"]!);
        Assert.InRange(Events.Snr(Raw, Load(At("out.sgy")), live), 15, 200);
    }

    [Fact]
    public void Fit_learns_from_a_target_column()
    {
        var echoed = Of(Length, (x, t) => Raw[x][t] - (t > 2 ? 0.5 * Raw[x][t - 3] : 0));
        float[] ShotOf(Panel line, int shot) => line.Take([.. Enumerable.Range(shot * Channels, Channels)]).Values;
        var ml = new MLContext();
        var rows = ml.Data.LoadFromEnumerable(
            Enumerable
                .Range(0, Count)
                .Select(shot => new Pair
                {
                    Samples = ShotOf(Raw, shot),
                    Shape = [Channels, Length],
                    Target = shot % 2 == 1 ? ShotOf(echoed, shot) : [],
                })
        );
        LearnResult? told = null;
        var fitted = ml.Transforms.LearnProcess(learning: new() { Steps = 1, Overrides = Tiny }, onFit: result => told = result).Fit(rows);
        using var engine = ml.Model.CreatePredictionEngine<SeismicPanel, SeismicPanel>(fitted);
        float[] result = engine.Predict(new() { Samples = ShotOf(Raw, 2), Shape = [Channels, Length] }).Samples;
        Assert.InRange(Recovery.Of(ShotOf(echoed, 2), result).SnrDb, 50, double.PositiveInfinity);
        Assert.InRange(told!.ExpectedSnrDb, 50, 60);
    }

    [Theory]
    [InlineData(0, false, 1, nameof(SecondInput.None))]
    [InlineData(32, true, 1, nameof(SecondInput.Values))]
    [InlineData(16, false, 5, nameof(SecondInput.Waves))]
    [InlineData(0, false, 5, nameof(SecondInput.Waves))]
    public void Every_scaling_is_the_same_in_a_self_contained_model(int own, bool levelled, int knots, string second)
    {
        var random = new SeededRandom(own);
        var kind = Enum.Parse<SecondInput>(second);
        var inputs = InputScheme.Of(
            new PairedInputs
            {
                OwnSamples = own,
                Levelled = levelled,
                Gains = [.. Enumerable.Range(1, knots).Select(knot => 0.5f * knot)],
                Samples = 70,
                Second = kind,
                SecondCentre = kind == SecondInput.Values ? 2000 : 0,
                SecondSize = 300,
                Time = knots > 1,
                FarthestOffset = own > 0 ? 900 : 0,
                Taps = [.. Enumerable.Range(0, PanelFilter.Taps * (kind == SecondInput.Waves ? 2 : 1)).Select(_ => 0.1f * random.Normal())],
                Bias = 0.1f,
            }
        );
        var graph = new NetworkSettings
        {
            Kind = Architecture.OddUnet,
            Channels = [16, 16],
            Blocks = [1, 1],
        }.Build(inputs);
        var weights = TorchNetwork.InitialWeights(graph, 1);
        weights["head.weight"] = Array.ConvertAll(weights["head.weight"], _ => 0.1f * random.Normal());
        Assert.InRange(Exporter.ExportSelfContained("model", graph, weights, inputs).Disagreement, 1e-9, Exporter.Tolerance);
    }

    private static double SnrOnUntaught(Panel truth, string path) =>
        Recovery.Of(truth.Take(Untaught).Values, Load(path).Take(Untaught).Values).SnrDb;

    private Outcome Learn(Panel target, params string[] options) =>
        Run([
            "learn",
            Write("in.sgy", AsFile(Raw)),
            Write("target.sgy", AsFile(target).Only(Taught)),
            At("flow.onnx"),
            .. options,
            .. Quick,
        ]);

    private sealed class Pair : SeismicPanel
    {
        public float[] Target { get; set; } = [];
    }

    private sealed class Watcher(Action<WorkProgress> watch) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => watch(value);
    }
}
