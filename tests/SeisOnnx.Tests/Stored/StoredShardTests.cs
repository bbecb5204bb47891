using System.Globalization;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Stored.StoredFormatTests;

namespace SeisOnnx.Tests.Stored;

/// <summary>Both parts of some two-shard jobs, as version 1 stored them. They pin how panels are cut and numbered. Never regenerate them.</summary>
public sealed class StoredShardTests : FolderTest
{
    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("line", "interpolate line.npy line-out.npy --model model.onnx")]
    [InlineData("cube", "interpolate cube.npy cube-out.npy --model model.onnx")]
    [InlineData("enhance", "enhance image.npy enhance-out.npy --model enhance.onnx")]
    [InlineData("slices", "run frequency-slices --input land.sgy --output slices-out.npy --set stages.slices.model=slices.onnx")]
    [InlineData("demultiple", "demultiple marine.sgy demultiple-out.npy --model demultiple.onnx")]
    [InlineData("shipped", "demultiple marine.sgy shipped-out.npy")]
    [InlineData("restoring", "interpolate holed.npy restoring-out.npy")]
    [InlineData("sharpening", "enhance image.npy sharpening-out.npy")]
    [InlineData("denoising", "enhance image.npy denoising-out.npy --denoise-only")]
    public void Version_1_parts_merge_into_what_one_process_makes_today(string job, string command)
    {
        LayOutInputs();
        string output = At($"{job}-out.npy");
        // With one of its parts there, one process also keeps to that release's methods, and does the rest itself.
        if (job is not ("line" or "cube" or "enhance" or "slices"))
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
        Run(
            "run",
            pipeline,
            "--input",
            At("marine.sgy"),
            "--output",
            At("own.npy"),
            "--set",
            $"stages.generator.model={At("demultiple.onnx")}"
        );
        AssertMergesInto(Load(At("own.npy")), "demultiple");
    }

    [Fact]
    public void A_version_1_batch_goes_on_with_its_own_model_unless_it_is_forced()
    {
        LayOutBatch();
        Directory.CreateDirectory(At("folder-out/.seisonnx"));
        File.Copy(Fixture("Batch/a.npy.json"), At("folder-out/.seisonnx/a.npy.json"));
        File.Copy(Fixture("Batch/a.npy"), At("folder-out/a.npy"));
        File.SetLastWriteTimeUtc(
            At("folder-out/a.npy"),
            DateTime.Parse("2026-12-24T22:00:18.2297209Z", CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal)
        );
        double Agreement() => Recovery.Of(Load(Fixture("Batch/b.npy"))[9], Load(At("folder-out/b.npy"))[9]).SnrDb;
        string[] command = ["run", "interpolate", "--input", At("lines"), "--output", At("folder-out"), "--json"];

        var resumed = Run(command);
        Assert.Equal(1, (int)resumed.Json["upToDate"]!);
        Assert.Contains("Release 0.1 began this batch", resumed.Error, StringComparison.Ordinal);
        Assert.InRange(Agreement(), 80, double.PositiveInfinity);

        Run([.. command, "--force"]);
        Assert.InRange(Agreement(), 10, 80);
        Assert.DoesNotContain("Release 0.1", Run(command).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_parts_of_a_version_1_batch_with_a_shipped_model_merge()
    {
        LayOutBatch();
        Directory.CreateDirectory(At("folder-out.parts"));
        Array.ForEach(["1-of-2.part", "2-of-2.part"], name => File.Copy(Fixture($"Batch/{name}"), At($"folder-out.parts/{name}")));
        var merged = Processes.Run(Processes.Dotnet, Processes.Built("seisonnx"), "merge", At("folder-out"), "--json").Succeeded();
        Assert.Equal(2, (int)merged.Json["done"]!);
    }

    private void LayOutBatch()
    {
        Directory.CreateDirectory(At("lines"));
        foreach (string path in (string[])[Write("lines/a.npy", Waves(1, 24, 40, 5)), Write("lines/b.npy", Waves(1, 24, 40, 9))])
        {
            File.SetLastWriteTimeUtc(path, DateTime.UnixEpoch.AddYears(50));
        }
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
        Write("holed.npy", Waves(1, 440, 40, 5, 300, 430));
        Write("image.npy", Waves(1, 440, 6));
        foreach (string path in Directory.GetFiles(Fixture("Shards")).Append(Fixture("model.onnx")))
        {
            File.Copy(path, At(Path.GetFileName(path)));
        }
    }
}
