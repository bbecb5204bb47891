using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Training;

[Collection("Torch")]
public sealed class SweepTests : FolderTest
{
    [Fact]
    public void The_papers_sweep_has_1296_different_trials_and_a_sample_is_balanced()
    {
        string[] Trials(params string[] options) =>
            [
                .. Run(["sweep", Path.Combine(Repository, "pipelines/papers/pix2pix-sweep.yaml"), "--dry-run", "--json", .. options]).Json[
                    "trials"
                ]!
                    .AsArray()
                    .Select(trial => trial!["settings"]!.ToJsonString()),
            ];
        string[] all = Trials(),
            sample = Trials("--set", "sample=24");
        Assert.Equal([1296, 1296, 24], [all.Length, all.Distinct().Count(), sample.Intersect(all).Count()]);
        Assert.Equal(6, sample.Count(trial => trial.Contains("\"network.kernel\":\"5\"", StringComparison.Ordinal)));
        Assert.Equal(sample, Trials("--set", "sample=30")[..24]);
        Assert.NotEqual(sample, Trials("--set", "sample=24", "--set", "seed=2"));
    }

    [Fact]
    public void A_failed_trial_is_recorded_and_the_rest_are_ranked()
    {
        var result = Run(
            "sweep",
            Sweep("vary:\n  optimiser.rate: [0.001, 1e30, '=cmd()<b>', 0.01]\n  network.kind: [dncnn]"),
            "--output",
            At("out"),
            "--json"
        ).Json;
        var trials = result["trials"]!.AsArray();
        Assert.Equal([false, true, true, false], trials.Select(trial => trial!["error"] is not null));
        string[] table = File.ReadAllLines(At("out/trials.csv"));
        Assert.StartsWith("3,'=cmd()<b>,", table[3], StringComparison.Ordinal);
        Assert.Contains("turned NaN", table[2], StringComparison.Ordinal);
        string page = File.ReadAllText(At("out/sweep.html"));
        Assert.Contains(
            $"</tr>\n<tr><td>{trials.MaxBy(trial => (double?)trial!["validationSnrDb"])!["number"]}</td>",
            page.Split("Ranking")[1][..400],
            StringComparison.Ordinal
        );
        double linear = (double)
            trials[0]!["scores"]!
                .AsArray()
                .Where(score => (string?)score!["method"] == "linear")
                .Average(score => (double)score!["value"]!);
        Assert.Matches($"<th>linear</th>(?s:.*)<td>{linear:F2}</td>", page);
        Assert.Contains("<polygon", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", page, StringComparison.Ordinal);
    }

    [SkippableFact]
    [Trait("Tier", "slow")]
    public void A_killed_sweep_repeats_no_finished_trial_and_ends_alike()
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        string[] sweep = ["sweep", Sweep("vary: {seed: [1, 2, 3]}"), "--set", "steps=40", "--threads", "1", "--output"];
        var process = Processes.Start(Processes.Dotnet, [Processes.Built("seisonnx"), .. sweep, At("killed")]);
        Processes.Until(process, () => File.Exists(At("killed/trial-0002/checkpoint.ckpt")));
        process.Kill();
        Processes.Finish(process);
        var written = File.GetLastWriteTimeUtc(At("killed/trial-0001/model.onnx"));

        Assert.Contains("trials have run already", Run([.. sweep, At("killed")]).Error, StringComparison.Ordinal);
        Run([.. sweep, At("whole")]);
        Assert.Equal(written, File.GetLastWriteTimeUtc(At("killed/trial-0001/model.onnx")));
        Assert.All([1, 2, 3], trial =>
            Assert.Equal(
                File.ReadAllBytes(At($"whole/trial-000{trial}/model.onnx")),
                File.ReadAllBytes(At($"killed/trial-000{trial}/model.onnx"))
            )
        );
        Refused("holds a trial of another sweep", [.. sweep, At("whole"), "--set", "objective.lambda=7"]);
    }

    [Fact]
    public void A_trial_that_cannot_write_is_not_recorded_as_failed_and_keeps_its_checkpoint()
    {
        string[] sweep = ["sweep", Sweep("vary: {seed: [1]}"), "--output", At("out"), "--json"];
        Directory.CreateDirectory(At("out/trial-0001"));
        using (new SeisOnnx.Files.OutputFile(At("out/trial-0001/model.onnx")))
        {
            Assert.Equal(2, Try(sweep).Status);
        }
        Assert.Equal(4, SeisOnnx.Training.Checkpoints.Checkpoint.Load(At("out/trial-0001/checkpoint.ckpt")).Step);
        Assert.Equal(0, (int)Run(sweep).Json["failed"]!);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Merged_shards_give_the_table_and_the_page_of_one_process()
    {
        string[] sweep = ["sweep", Sweep("vary: {optimiser.rate: [0.001, fast, 0.01]}"), "--threads", "1", "--output"];
        Run([.. sweep, At("whole")]);
        Run([.. sweep, At("split"), "--shard", "2/2"]);
        Refused("part 1/2 is absent", "merge", At("split"));
        Run([.. sweep, At("split"), "--shard", "1/2"]);
        Run("merge", At("split"));
        Assert.All(["trials.csv", "sweep.html", "trial-0003/model.onnx"], name =>
            Assert.Equal(File.ReadAllBytes(At($"whole/{name}")), File.ReadAllBytes(At($"split/{name}")))
        );
    }

    [Theory]
    [InlineData("Did you mean 'lambda'?", "vary: {objective.lamda: [1, 2]}")]
    [InlineData("needs a list of values", "vary: {objective.lambda: 1}")]
    [InlineData("has no trial", "")]
    public void A_faulty_sweep_is_refused(string message, string text) => Refused(message, "sweep", Sweep(text), "--output", At("out"));

    private string Sweep(string text)
    {
        Write("recipe.yaml", AdversarialTests.Tiny);
        return Write("sweep.yaml", $"recipe: recipe.yaml\nset: {{steps: 4, checkpointEvery: 10, network.depth: 3}}\n{text}");
    }
}
