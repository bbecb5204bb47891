using Microsoft.ML;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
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

    private void AssertOldResult(string model)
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
        AssertOldOutput();
    }

    // Processors differ in their last bits.
    private void AssertOldOutput() =>
        Assert.InRange(Recovery.Of(Load(Fixture("restored.npy")).Values, Load(At("out.npy")).Values).SnrDb, 70, double.PositiveInfinity);
}
