using SeisOnnx.NetworkInputs;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using Tensorboard;

namespace SeisOnnx.Tests.Training;

/// <summary>What a run shows of itself, which of its weights it keeps, and which recipes it refuses.</summary>
[Collection("Torch")]
public sealed class WatchingTests : FolderTest
{
    private const string Tiny = """
        steps: 4
        checkpointEvery: 2
        network: {inputs: linear-guided, channels: [16], blocks: [1]}
        data: {batch: 2, traces: [16], samples: 32, validationExamples: 2}
        """;

    public static TheoryData<string> Shipped =>
        [
            .. ((string[])["train", "papers"])
                .SelectMany(folder => Directory.GetFiles(Path.Combine(Repository, "pipelines", folder)))
                .Where(path => File.ReadAllText(path).Contains("recipe.json", StringComparison.Ordinal))
                .Select(path => Path.GetFileNameWithoutExtension(path)),
        ];

    [Fact]
    public void The_event_file_has_the_logs_losses_and_a_picture_at_each_checkpoint()
    {
        Run("train", Write("recipe.yaml", Tiny), "--output", At("run"));
        var values = Events(Assert.Single(Directory.GetFiles(At("run"), "events.out.tfevents.*")))
            .SelectMany(entry => (entry.Summary?.Value ?? []).Select(value => (entry.Step, Value: value)))
            .ToArray();
        var history = Checkpoint.Load(At("run/checkpoint.ckpt")).History.Skip(1);
        Assert.Equal(
            history.Select(record => (float)record.Loss),
            values.Where(item => item.Value.Tag == "loss/content").Select(item => item.Value.SimpleValue)
        );
        var pictures = values.Where(item => item.Value.Image is not null).ToArray();
        Assert.Equal([2, 2, 4, 4], pictures.Select(item => item.Step));
        Assert.All(pictures, item => Assert.Equal("PNG"u8, item.Value.Image.EncodedImageString.Span[1..4]));
    }

    [Fact]
    public void A_run_that_gets_worse_exports_its_best_weights()
    {
        var result = Run(
            "train",
            Write("recipe.yaml", Tiny),
            "--output",
            At("run"),
            "--set",
            "keepBest=true",
            "--set",
            "optimiser.rate=0.5",
            "--json"
        ).Json;
        var history = Checkpoint.Load(At("run/checkpoint.ckpt")).History;
        Assert.InRange(history[^1].ValidationSnrDb!.Value, -60, history[0].ValidationSnrDb!.Value - 1);
        Assert.Equal(history[0].ValidationSnrDb!.Value, (double)result["validationSnrDb"]!, 6);
        Assert.All(SeisOnnx.ML.Onnx.ModelFile.Load(At("run/model.onnx")).Weight("head.weight", 2 * 16 * 9), weight =>
            Assert.Equal(0, weight)
        );
    }

    [Theory]
    [InlineData("data.volumes=[{truth: absent.npy}]", "data.volumes would not be used")]
    [InlineData("data.rawSignal=0.5", "data.rawSignal would not be used")]
    [InlineData("data.degrade.noise=0.9", "data.degrade would not be used")]
    [InlineData("network.inputs=paired", "need 'data.pairs'")]
    public void A_key_that_the_task_would_ignore_is_refused(string setting, string message) =>
        Refused(message, "train", Write("recipe.yaml", Tiny), "--output", At("run"), "--set", setting);

    [Theory]
    [MemberData(nameof(Shipped))]
    public void No_shipped_recipe_has_such_a_key(string name)
    {
        var recipe = Recipe.Load(name, []);
        var inputs = recipe.Network.From is { } model
            ? SeisOnnx.ML.Onnx.ModelFile.Load(model).Info.Inputs
            : InputScheme.All[recipe.Network.Inputs];
        Assert.Empty(IgnoredKeys.Of(recipe.Data, Datasets.KindOf(recipe.Data, inputs)));
    }

    [Fact]
    public void Batches_that_are_drawn_ahead_are_those_of_their_steps()
    {
        var recipe = Recipe.Load(Write("recipe.yaml", Tiny), ["network.inputs=cube-guided"]);
        IDataset Dataset() => Datasets.For(recipe, "recipe", null, InputScheme.CubeGuided, [4, 8], Work.Serial);
        var direct = Dataset();
        using var feed = new BatchFeed(Dataset(), batch: 2, steps: 6, ahead: 3);
        for (int step = 2; step < 6; step++)
        {
            var examples = feed.Of(step);
            Assert.All([0, 1], place => Assert.Equal(direct.Draw(step, place).Input, examples(place).Input));
        }
    }

    // The TFRecord format: a length, its checksum, a message and its checksum. The CRC-32C is worked out bit by bit, from its polynomial.
    private static IEnumerable<Event> Events(string path)
    {
        static uint Masked(byte[] bytes)
        {
            uint sum = ~bytes.Aggregate(uint.MaxValue, (crc, value) =>
                Enumerable.Range(0, 8).Aggregate(crc ^ value, (bits, _) => (bits >> 1) ^ ((bits & 1) * 0x82F63B78))
            );
            return ((sum >> 15) | (sum << 17)) + 0xA282EAD8;
        }
        using var reader = new BinaryReader(File.OpenRead(path));
        while (reader.ReadBytes(8) is { Length: 8 } length)
        {
            Assert.Equal(Masked(length), reader.ReadUInt32());
            byte[] message = reader.ReadBytes((int)BitConverter.ToInt64(length));
            Assert.Equal(Masked(message), reader.ReadUInt32());
            yield return Event.Parser.ParseFrom(message);
        }
    }
}
