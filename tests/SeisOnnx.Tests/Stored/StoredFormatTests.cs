using System.Text.Json;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Stored;

/// <summary>
/// What users have stored must open in every later release. Never regenerate these fixtures: add a folder for a new version.
/// restored.npy is what the model made of complete.npy in pipeline.yaml, so it also pins the model's input scheme.
/// </summary>
[Collection("Torch")]
public sealed class StoredFormatTests : FolderTest
{
    internal static string Fixture(string name) => Path.Combine(Repository, "tests/SeisOnnx.Tests/Stored/Version1", name);

    [Fact]
    public void A_version_1_pipeline_and_model_give_their_old_result() => AssertOldResult(Fixture("model.onnx"));

    [Fact]
    public void A_version_1_checkpoint_exports_and_its_recipe_resumes()
    {
        Run("export", Fixture("checkpoint.ckpt"), At("model.onnx"));
        AssertOldResult(At("model.onnx"));
        File.Copy(Fixture("checkpoint.ckpt"), At("checkpoint.ckpt"));
        Assert.Contains(
            "Resuming after step 40",
            Run("train", Fixture("recipe.yaml"), "--output", Folder, "--resume", "--steps", "41").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_version_1_saved_chain_gives_its_old_result()
    {
        var ml = new MLContext();
        using var survey = Survey.Open(Fixture("complete.npy"));
        ml.Data.SaveAsSegy(ml.Model.Load(Fixture("chain.zip"), out _).Transform(ml.Data.LoadFromSurvey(survey)), survey, At("out.npy"));
        AssertOldOutput();
    }

    [Fact]
    public void A_self_contained_model_of_version_2_gives_its_old_result() =>
        AssertOldResult(Fixture("../Version2/model.onnx"), "../Version2/restored.npy");

    // A last bit in the inputs can move a byte by a whole step.
    [Fact]
    public void A_model_with_ranges_gives_its_old_result_in_integers() =>
        AssertOldResult(Fixture("../Version2/ranged.onnx"), "../Version2/ranged.npy", leastDb: 55);

    [Fact]
    public void A_version_1_description_gives_the_models_old_result() => AssertOldResult(Fixture("described.yaml"));

    [Fact]
    public void A_version_1_chain_of_the_stages_without_a_network_gives_its_old_scores()
    {
        var ml = new MLContext();
        float[] line = Load(Fixture("complete.npy")).Values;
        var rows = ml.Data.LoadFromEnumerable([new OwnRow(line, [.. line.Reverse().Select(value => value / 8)])]);
        Assert.Equal(0.928, ml.Model.Load(Fixture("stages.zip"), out _).Transform(rows).GetColumn<double>("Ssim").Single(), 3);
    }

    /// <summary>inputs.json has, for each panel that a scheme prepares, its size and its projection on a fixed wave.</summary>
    [Theory]
    [InlineData("inputs.json")]
    [InlineData("../Release0.2/inputs.json")]
    public void Every_released_input_scheme_prepares_what_it_did(string digests)
    {
        var data = Load(Fixture("complete.npy"));
        SeisOnnx.Signal.Amplitudes.Normalize(data, data.Without());
        double[] Digest(InputScheme scheme)
        {
            var guide = Events.Of(1, data.Traces, data.Samples, (_, x, t) =>
                scheme.Guide == Guide.Classes ? t / 9 : 0.25 + 0.25 * Math.Sin(0.7 * t - 0.2 * x)
            );
            var prepared = scheme.Prepare(
                new(data.Keep(data.Without(3, 11)), data.Without(3, 11))
                {
                    Guide = scheme.Guide != Guide.None || scheme == InputScheme.Slice ? guide : null,
                },
                new Work()
            );
            return
            [
                .. prepared
                    .Channels.Concat(prepared.Bases)
                    .Append(prepared.Scale)
                    .SelectMany(panel =>
                        (double[])
                            [
                                Math.Sqrt(panel.Values.Average(value => value * value)),
                                panel.Values.Select((value, i) => value * Math.Sin(0.001 * i * i)).Average(),
                            ]
                    ),
            ];
        }
        Assert.All(JsonSerializer.Deserialize<Dictionary<string, double[]>>(File.ReadAllText(Fixture(digests)))!, old =>
            Assert.Equal(old.Value, Digest(InputScheme.All[old.Key]), (a, b) => Math.Abs(a - b) < 3e-4)
        );
    }

    private void AssertOldResult(string model, string result = "restored.npy", double leastDb = 70)
    {
        Run(
            "run",
            Fixture("pipeline.yaml"),
            "--input",
            Fixture("complete.npy"),
            "--output",
            At("out.npy"),
            "--set",
            $"stages.generator.model={model}"
        );
        AssertOldOutput(result, leastDb);
    }

    // Processors differ in their last bits.
    private void AssertOldOutput(string result = "restored.npy", double leastDb = 70) =>
        Assert.InRange(Recovery.Of(Load(Fixture(result)).Values, Load(At("out.npy")).Values).SnrDb, leastDb, double.PositiveInfinity);

    private sealed record OwnRow(float[] Traces, float[] Multiples);
}
