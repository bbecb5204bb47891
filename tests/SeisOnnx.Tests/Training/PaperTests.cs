using SeisOnnx.Metrics;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Training;

/// <summary>The papers' recipes, from their data to a model in use, with everything shrunk.</summary>
[Collection("Torch")]
public sealed class PaperTests : FolderTest
{
    [Theory]
    [InlineData("demultiple-gan")]
    [InlineData("dncnn")]
    [InlineData("frequency-gan")]
    [InlineData("pix2pix")]
    [InlineData("srgan-2d")]
    [InlineData("srgan-3d")]
    public void A_small_recipe_is_its_papers_method_at_a_lower_cost(string paper)
    {
        var full = Recipe.Load(Paper(paper), []);
        var small = Recipe.Load(Paper($"{paper}-small"), []);
        static object Method(Recipe recipe) =>
            (recipe.Network.Kind, recipe.Network.Dimensions, recipe.Objective.Loss, recipe.Objective.Adversarial);
        static double Cost(Recipe recipe) =>
            (double)recipe.Steps
            * recipe.Data.Batch
            * recipe.Network.Build(NetworkInputs.InputScheme.All[recipe.Network.Inputs]).Measure().Flops;
        Assert.Equal(Method(full), Method(small));
        Assert.InRange(Cost(small), 1, Cost(full) / 2);
    }

    // A sweep loads as long as one of its trials is valid.
    [Theory]
    [InlineData("demultiple-gan-transfer", 2)]
    [InlineData("pix2pix-findings", 12)]
    [InlineData("pix2pix-sweep", 1296)]
    [InlineData("pix2pix-sweep-small", 36)]
    [InlineData("srgan-2d-sweep", 60)]
    [InlineData("srgan-3d-sweep", 60)]
    [InlineData("srgan-2d-table", 14)]
    [InlineData("srgan-3d-table", 14)]
    public void Every_trial_of_a_shipped_sweep_has_a_valid_recipe_of_its_own(string name, int trials)
    {
        var recipes = SeisOnnx.Training.Sweep.Load(Paper(name)).Recipes.ToArray();
        Assert.All(recipes, bound => Assert.Null(bound.Error));
        Assert.Equal(trials, recipes.Select(bound => string.Join('\n', bound.Recipe!.Flatten())).Distinct().Count());
    }

    // The filters of CycleGAN's 9-block generator with two channels in and out, and of pix2pix's U-Net and discriminator with one.
    [Fact]
    public void The_full_networks_have_the_published_filters()
    {
        long[] Filters(string name, params string[] changes)
        {
            var recipe = Recipe.Load(Paper(name), changes);
            var inputs = NetworkInputs.InputScheme.All[recipe.Network.Inputs];
            return
            [
                .. new[] { recipe.Network.Build(inputs), recipe.Discriminator.Build(inputs, 2, new()) }.Select(graph =>
                    graph.Weights().Where(weight => weight.Shape.Length > 1).Sum(weight => weight.Count)
                ),
            ];
        }
        const int Patches = 16 * (2 * 64 + 64 * 128 + 128 * 256 + 256 * 512);
        Assert.Equal(
            [2 * 49 * 2 * 64 + 2 * 9 * (64 * 128 + 128 * 256) + 18 * 9 * 256 * 256, Patches + 16 * 512 * 2],
            Filters("frequency-gan")
        );
        Assert.Equal(
            [16 * (3 * (64 + 64 * 128 + 128 * 256 + 256 * 512 + 3 * 512 * 512) + 2 * 512 * 512), Patches + 16 * 512],
            Filters("pix2pix", "network.kernel=4")
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_slice_network_trains_on_modelled_or_own_shots_and_runs_in_the_pipeline()
    {
        string survey = $"data.survey={{{Modelling.SimulateTests.Cube.ReplaceLineEndings(", ")}, write: slices, frequencies: [2.9, 3.4]}}";
        string[] small =
        [
            survey,
            "network.channels=[8, 8]",
            "network.depth=1",
            "discriminator.depth=2",
            "data.masks=random:0.5",
            "optimiser.rate=0.01",
            "optimiser.warmup=0",
            "data.validationExamples=2",
        ];
        // Untrained, it scores 3 dB here and 0 dB in the pipeline; trained, 10 to 16 dB and about 6.
        Assert.InRange((double)Train("frequency-gan-small", 120, small)["validationSnrDb"]!, 6, 60);

        Run("simulate", Write("survey.yaml", Modelling.SimulateTests.Cube), At("shots.sgy"));
        double Score(string stage) =>
            (double)
                Run(
                    "run",
                    Write("try.yaml", $"stages: [mask, normalize, {stage}, restore, measure]"),
                    "--input",
                    At("shots.sgy"),
                    "--output",
                    At("out.sgy"),
                    "--json"
                ).Json["removedSnrDb"]!;
        Assert.InRange(Score($"slices: {{low: 1.5, high: 5, model: '{At("run/model.onnx")}'}}"), 2.5, 60);
        Refused("task 'slices'", "interpolate", At("shots.sgy"), At("other.sgy"), "--model", At("run/model.onnx"));

        File.Delete(At("out.sgy"));
        Assert.Contains(
            "1 of 2 complete shots",
            Run(["train", Paper("frequency-gan-small"), "--steps", "1", "--data", Folder, "--output", At("own"), .. Set(small)]).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Pix2pix_trains_on_its_survey_and_is_scored_beside_linear_and_wiener()
    {
        var result = Train(
            "pix2pix-small",
            2,
            "data.survey.earth={width: 2000, depth: 400, water: 300}",
            "data.survey.sources.x.count=3",
            "data.survey.receivers={x: {count: 60}, depth: 250}",
            "data.survey.samples=100",
            "data.validationExamples=2",
            "network.channels=[4, 4]"
        );
        Assert.Equal(["network", "linear", "wiener"], result["scores"]!.AsArray().Select(score => (string)score!["method"]!));
        Assert.Contains("times 10", File.ReadAllText(At("run/example-1.svg")), StringComparison.Ordinal);
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("shot")]
    [InlineData("shot-and-prediction")]
    public void The_demultiple_gan_trains_on_epsi_and_runs_in_demultiple(string inputs)
    {
        string[] line =
        [
            "data.survey.earth.width=700",
            "data.survey.earth.depth=500",
            "data.survey.sources.x.count=16",
            "data.survey.receivers.x.count=16",
            "data.survey.samples=100",
        ];
        var scores = Train(
            "demultiple-gan-small",
            2,
            [.. line, $"network.inputs={inputs}", "network.channels=[4, 4]", "data.validationExamples=2"]
        )["scores"]!.AsArray();
        double True(string method) =>
            (double)scores.Single(score => (string)score!["method"]! == method && (string)score["measure"]! == "trueSnrDb")!["value"]!;
        Assert.InRange(True("epsi") - True("input"), 2, 60);
        Assert.Equal(
            480,
            (int)
                Run("demultiple", Write("in.sgy", MarineLines.Towed(true)), At("out.sgy"), "--model", At("run/model.onnx"), "--json").Json[
                    "changedTraces"
                ]!
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Adapting_to_a_line_repeats_and_its_saved_model_gives_the_same_result()
    {
        string input = Write("in.sgy", MarineLines.Fixed(true, 24));
        var adaptation = Run("demultiple", input, At("adapted.sgy"), "--adapt-steps", "12", "--save-model", At("own.onnx"), "--json").Json[
            "adaptation"
        ]!;
        // It gains 1.1 dB in either precision.
        Assert.InRange((double)adaptation["afterSnrDb"]! - (double)adaptation["beforeSnrDb"]!, 0.3, 60);
        Assert.NotEqual(ModelFile.Load("demultiple").Sha256, ModelFile.Load(At("own.onnx")).Sha256);
        Run("demultiple", input, At("again.sgy"), "--model", At("own.onnx"));
        Assert.Equal(File.ReadAllBytes(At("adapted.sgy")), File.ReadAllBytes(At("again.sgy")));
    }

    public static TheoryData<string, string, string> Fusions()
    {
        TheoryData<string, string, string> all = [];
        foreach (var (i, place) in ((string[])["early", "mid", "late"]).Index())
        {
            all.Add($"srgan-{2 + i % 2}d", "image-classes", $"{{place: {place}, kind: dot}}");
            all.Add($"srgan-{3 - i % 2}d", "image-salt", $"{{place: {place}, kind: concat}}");
        }
        return all;
    }

    [Theory]
    [Trait("Tier", "slow")]
    [MemberData(nameof(Fusions))]
    public void Every_fusion_trains_adversarially_and_its_output_depends_on_the_condition(string paper, string inputs, string fusion)
    {
        TrainSrgan(paper, $"network.inputs={inputs}", $"network.fusion={fusion}");
        Assert.NotNull(Checkpoint.Load(At("run/checkpoint.ckpt")).History[^1].DiscriminatorLoss);
        var cube = Events.Planes(13, 30, lines: 14);
        float[] Enhanced(int label)
        {
            Run(
                "enhance",
                Write("in.npy", cube),
                At("out.npy"),
                "--model",
                At("run/model.onnx"),
                "--condition",
                Write("labels.npy", Events.Of(14, 13, 30, (_, _, _) => label))
            );
            return Load(At("out.npy")).Values;
        }
        Assert.InRange(Recovery.Of(Enhanced(0), Enhanced(1)).SnrDb, -30, 80);
    }

    [Fact]
    public void A_condition_is_checked_before_any_work_and_matched_by_its_keys()
    {
        TrainSrgan("srgan-3d");
        var labels = Events.Of(6, 7, 20, (y, x, t) => (3 * y + x + t) % 31);
        string[] enhance = ["enhance", Write("in.npy", Events.Planes(7, 20, lines: 6)), At("out.npy"), "--model", At("run/model.onnx")];
        Refused("Pass them with --condition", enhance);
        Refused("has the shape 7 x 6 x 20", [.. enhance, "--condition", Write("bad.npy", new Panel(7, 6, 20, labels.Values))]);
        Assert.All([31, 2.5, -1, double.NaN], value =>
            Refused(
                $"has {value} at sample 5 of trace 10",
                [.. enhance, "--condition", Write("bad.npy", Events.Of(6, 7, 20, (y, x, t) => (y, x, t) == (1, 2, 4) ? value : 0))]
            )
        );
        Refused("is a 3D model", "enhance", Write("line.npy", Events.Planes()), At("out.npy"), "--model", At("run/model.onnx"));

        Run([.. enhance, "--condition", Write("labels.npy", labels)]);
        float[] expected = Load(At("out.npy")).Values;
        Run([.. enhance, "--condition", Write("labels.sgy", new SegyBuilder(labels).AsCube(7).Only(Enumerable.Range(0, 42).Reverse()))]);
        Assert.Equal(expected, Load(At("out.npy")).Values);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_users_own_pairs_and_probabilities_are_trained_on()
    {
        string truth = Write("truth.npy", Events.Layers(80, 40)),
            input = Write("input.npy", Events.Layers(80, 40).Combine(0.5f, Events.Layers(80, 40), 0)),
            salt = Write("salt.npy", Events.Of(1, 80, 40, (_, x, _) => x / 80.0));
        var scores = TrainSrgan("srgan-2d", $"data.volumes=[{{truth: '{truth}', input: '{input}', condition: '{salt}'}}]")[
            "scores"
        ]!.AsArray();
        Assert.Equal(20 * Math.Log10(2), (double)scores.First(score => (string)score!["method"]! == "input")!["value"]!, 1e-4);
        Refused(
            "takes probabilities of salt, from 0 to 1",
            "enhance",
            input,
            At("out.npy"),
            "--model",
            At("run/model.onnx"),
            "--condition",
            Write("percent.npy", Events.Of(1, 80, 40, (_, x, _) => x))
        );
        Refused(
            "a 'condition' in 'data.volumes'",
            ["train", Paper("srgan-2d"), "--output", At("other"), .. Set($"data.volumes=[{{truth: '{truth}'}}]", "network.depth=1")]
        );
    }

    private static string Paper(string name) => Path.Combine(Repository, "pipelines/papers", $"{name}.yaml");

    private static IEnumerable<string> Set(params string[] changes) => changes.SelectMany(change => (string[])["--set", change]);

    private System.Text.Json.Nodes.JsonNode TrainSrgan(string paper, params string[] changes) =>
        Train(
            paper,
            2,
            [
                "network.channels=4",
                "network.depth=1",
                "network.kernel=3",
                "discriminator.channels=2",
                "discriminator.depth=2",
                "objective.pretrain=1",
                "data.earths=2",
                "data.survey.earth.spacing=60",
                "data.traces=16",
                "data.samples=16",
                "data.batch=2",
                "data.validationExamples=1",
                .. changes,
            ]
        );

    private System.Text.Json.Nodes.JsonNode Train(string paper, int steps, params string[] changes) =>
        Run(["train", Paper(paper), "--steps", $"{steps}", "--output", At("run"), "--json", .. Set(changes)]).Json;
}
