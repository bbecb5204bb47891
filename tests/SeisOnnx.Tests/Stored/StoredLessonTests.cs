using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Stored;

/// <summary>
/// What release 0.3.0's <c>learn</c> stored: a model with a guide, time, offsets and a gain, its checkpoint, its recipe and its saved chain.
/// result.npy is what it made of in.sgy and guide.sgy. Never regenerate these fixtures.
/// </summary>
[Collection("Torch")]
public sealed class StoredLessonTests : FolderTest
{
    internal static string Fixture(string name) => Path.Combine(Repository, "tests/SeisOnnx.Tests/Stored/Release0.3/Lesson", name);

    [Fact]
    public void The_model_and_its_checkpoint_give_their_old_result()
    {
        Run("export", Fixture("checkpoint.ckpt"), At("exported.onnx"));
        Assert.All([Fixture("guided.onnx"), At("exported.onnx")], model =>
        {
            Run("apply", model, Fixture("in.sgy"), At("out.npy"), "--guide", Fixture("guide.sgy"));
            AssertOldResult(Load(At("out.npy")).Values);
        });
    }

    [Fact]
    public void The_recipe_resumes()
    {
        File.Copy(Fixture("checkpoint.ckpt"), At("checkpoint.ckpt"));
        string[] files =
        [
            .. new[] { ("input", "in"), ("target", "target"), ("guide", "guide") }.SelectMany(file =>
                (string[])["--set", $"data.pairs.{file.Item1}={Fixture($"{file.Item2}.sgy")}"]
            ),
        ];
        Assert.Contains(
            "Resuming after step 20",
            Run(["train", Fixture("recipe.yaml"), "--output", Folder, "--resume", "--steps", "21", .. files]).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_saved_chain_gives_its_old_result()
    {
        var ml = new MLContext();
        using Survey survey = Survey.Open(Fixture("in.sgy")),
            guide = Survey.Open(Fixture("guide.sgy"));
        SurveyPanel[] rows = [.. survey.Windows().Select(window => SurveyPanel.Of(survey, window))];
        Array.ForEach(rows, row => row.Guide = guide.Read(row.ToWindow()).Values);
        var results = ml.Model.Load(Fixture("chain.zip"), out _).Transform(ml.Data.LoadFromEnumerable(rows));
        AssertOldResult([.. results.GetColumn<float[]>("Samples").SelectMany(samples => samples)]);
    }

    private static void AssertOldResult(float[] result) =>
        Assert.InRange(Recovery.Of(Load(Fixture("result.npy")).Values, result).SnrDb, 70, double.PositiveInfinity);
}
