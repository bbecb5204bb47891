using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Stored.StoredFormatTests;

namespace SeisOnnx.Tests.Stored;

/// <summary>Surveys, sweeps and unfinished jobs, as version 1 stored them. Never regenerate these fixtures.</summary>
[Collection("Torch")]
public sealed class StoredJobTests : FolderTest
{
    [Fact]
    public void A_version_1_survey_gives_its_old_shots()
    {
        Run("simulate", Fixture("survey.yaml"), At("shots.npy"));
        Assert.InRange(Recovery.Of(Load(Fixture("shots.npy")).Values, Load(At("shots.npy")).Values).SnrDb, 70, double.PositiveInfinity);
    }

    [Fact]
    public void A_version_1_adversarial_checkpoint_resumes()
    {
        Copy("gan.ckpt", "checkpoint.ckpt");
        Assert.Contains(
            "Resuming after step 2",
            Run("train", Fixture("gan.yaml"), "--output", Folder, "--resume", "--steps", "3").Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_run_of_a_shipped_recipe_that_has_since_changed_resumes_with_the_earlier_one()
    {
        string[] small = ["--output", Folder, "--set", "data.batch=1", "--set", "data.validationExamples=1"];
        Run(["train", "interpolate-v1", "--steps", "1", .. small]);
        Assert.Contains(
            "Resuming after step 1",
            Run(["train", "interpolate", "--steps", "2", "--resume", .. small]).Error,
            StringComparison.Ordinal
        );
        Assert.Equal("wiener-guided", (string?)Run("info", At("model.onnx"), "--json").Json["inputs"]);
    }

    [Fact]
    public void A_version_1_trial_is_not_run_again()
    {
        Copy("trial.json", "trial-0001/trial.json");
        Assert.Contains(
            "1 of 1 trials have run already",
            Run("sweep", Fixture("sweep.yaml"), "--output", Folder).Error,
            StringComparison.Ordinal
        );
    }

    // The parts are of commands with relative paths, so the merge changes its folder and needs a process of its own.
    [Theory]
    [InlineData("restored", "restored.npy")]
    [InlineData("shots", "shots.npy")]
    public void Version_1_parts_merge_in_another_place(string job, string output)
    {
        Array.ForEach(["complete.npy", "model.onnx", "pipeline.yaml", "survey.yaml"], name => Copy(name, name));
        Copy($"{job}.part", $"{output}.parts/1-of-1.part");
        Processes.Run(Processes.Dotnet, Processes.Built("seisonnx"), "merge", At(output)).Succeeded();
        Assert.InRange(Recovery.Of(Load(Fixture(output)).Values, Load(At(output)).Values).SnrDb, 70, double.PositiveInfinity);
    }

    [Fact]
    public void A_version_1_receipt_keeps_its_output_up_to_date()
    {
        foreach (string path in (string[])["in/complete.npy", "out/complete.npy"])
        {
            Copy("complete.npy", path);
            File.SetLastWriteTimeUtc(At(path), DateTime.UnixEpoch.AddYears(50));
        }
        Copy("receipt.json", "out/.seisonnx/complete.npy.json");
        Assert.Equal(1, (int)Run("run", "linear", "--input", At("in"), "--output", At("out"), "--json").Json["upToDate"]!);
    }

    private void Copy(string fixture, string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.Copy(Fixture(fixture), At(name));
    }
}
