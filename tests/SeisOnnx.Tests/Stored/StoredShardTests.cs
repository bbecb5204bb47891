using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Stored.StoredFormatTests;

namespace SeisOnnx.Tests.Stored;

/// <summary>Both parts of six two-shard jobs, as version 1 stored them. They pin how panels are cut and numbered. Never regenerate them.</summary>
public sealed class StoredShardTests : FolderTest
{
    [Theory]
    [InlineData("line", "interpolate line.npy line-out.npy --model model.onnx")]
    [InlineData("cube", "interpolate cube.npy cube-out.npy --model model.onnx")]
    [InlineData("enhance", "enhance image.npy enhance-out.npy --model enhance.onnx")]
    [InlineData("slices", "run frequency-slices --input land.sgy --output slices-out.npy --set stages.slices.model=slices.onnx")]
    [InlineData("demultiple", "demultiple marine.sgy demultiple-out.npy --model demultiple.onnx")]
    [InlineData("shipped", "demultiple marine.sgy shipped-out.npy")]
    public void Version_1_parts_merge_into_what_one_process_makes_today(string job, string command)
    {
        LayOutInputs();
        string output = At($"{job}-out.npy");
        // With one of its parts there, one process also keeps to that release's methods, and does the rest itself.
        if (job is "demultiple" or "shipped")
        {
            Directory.CreateDirectory($"{output}.parts");
            File.Copy(Fixture($"Shards/{job}-1.part"), $"{output}.parts/1-of-2.part");
        }
        Run([.. command.Split(' ').Select(InFolder)]);
        var today = Load(output);
        File.Delete(output);

        AssertMergesInto(today, job);
    }

    [Fact]
    public void A_version_1_pipeline_for_multiples_keeps_its_result()
    {
        LayOutInputs();
        string pipeline = Write("own.yaml", "stages: [srme, normalize, generator, restore]");
        Run("run", pipeline, "--input", At("marine.sgy"), "--output", At("own.npy"), "--set", $"stages.generator.model={At("demultiple.onnx")}");
        AssertMergesInto(Load(At("own.npy")), "demultiple");
    }

    private void AssertMergesInto(Panel today, string job)
    {
        string output = At($"{job}-out.npy");
        Directory.CreateDirectory($"{output}.parts");
        foreach (int shard in (int[])[1, 2])
        {
            File.Copy(Fixture($"Shards/{job}-{shard}.part"), $"{output}.parts/{shard}-of-2.part", overwrite: true);
        }
        // The stored command has relative paths, so the merge changes its folder and needs a process of its own.
        Processes.Run(Processes.Dotnet, Processes.Built("seisonnx"), "merge", output).Succeeded();

        // Trace by trace, so that the few restored ones count as much as the many that are copied.
        var merged = Load(output);
        for (int trace = 0; trace < merged.Count; trace++)
        {
            var score = Recovery.Of(merged[trace], today[trace]);
            Assert.True(score.ErrorEnergy <= 1e-5 * score.SignalEnergy, $"Trace {trace} is {score.SnrDb:F1} dB from the stored result.");
        }
    }

    // Dipping triangle waves in whole numbers, which are the same on every processor, as a part's identity needs.
    private static Panel Waves(int lines, int traces, int samples, params int[] dead)
    {
        var waves = Events.Of(lines, traces, samples, (line, trace, t) => Math.Abs((2 * t + trace + 3 * line) % 24 - 12) - 6);
        return waves.Keep(waves.Without(dead));
    }

    private string InFolder(string word)
    {
        int start = word.IndexOf('=', StringComparison.Ordinal) + 1;
        return Path.GetExtension(word) is ".npy" or ".sgy" or ".onnx" ? word[..start] + At(word[start..]) : word;
    }

    private void LayOutInputs()
    {
        Write("line.npy", Waves(1, 900, 1100, 5, 310, 880));
        Write("cube.npy", Waves(66, 70, 240, 75, 130, 4500));
        Write("image.npy", Waves(1, 440, 6));
        foreach (string path in Directory.GetFiles(Fixture("Shards")).Append(Fixture("model.onnx")))
        {
            File.Copy(path, At(Path.GetFileName(path)));
        }
    }
}
