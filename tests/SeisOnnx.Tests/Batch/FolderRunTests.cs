using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

public sealed class FolderRunTests : FolderTest
{
    public FolderRunTests()
    {
        Directory.CreateDirectory(At("in/deep"));
        foreach (var (name, traces) in new[] { ("a.sgy", 30), ("c d.SEGY", 40), ("deep/a.sgy", 50) })
        {
            var line = Events.Planes(traces);
            Write($"in/{name}", new SegyBuilder(line.Keep(line.Without(7, 20))));
        }
        Write("in/notes.txt", "not data");
    }

    [Fact]
    public void A_bad_file_fails_the_batch_but_not_the_others()
    {
        Write("in/b.sgy", "not seismic");
        var outcome = Try(Command("--json"));
        Assert.Equal(1, outcome.Status);
        Assert.Equal(["a.sgy done", "b.sgy failed", "c d.SEGY done"], Statuses(outcome));
        Assert.Contains("b.sgy", (string)outcome.Json["files"]![1]!["error"]!, StringComparison.Ordinal);
        Assert.Equal(Statuses(outcome), Statuses(outcome with { Output = File.ReadAllText(At("out/summary.json")) }));
        Run("interpolate", At("in/c d.SEGY"), At("alone.sgy"), "--method", "linear");
        Assert.Equal(File.ReadAllBytes(At("alone.sgy")), File.ReadAllBytes(At("out/c d.SEGY")));
    }

    [Fact]
    public void An_output_is_made_again_only_if_it_or_its_input_or_the_settings_changed()
    {
        string[] Again(params string[] options) => [.. Statuses(Run(Command(["--json", .. options]))).Select(row => row.Split(' ')[^1])];
        Again();
        Assert.Equal(["up-to-date", "up-to-date"], Again());
        Write("in/a.sgy", new SegyBuilder(Events.Planes(31)));
        Assert.Equal(["done", "up-to-date"], Again());
        File.Delete(At("out/c d.SEGY"));
        Assert.Equal(["up-to-date", "done"], Again());
        Assert.Equal(["done", "done"], Again("--force"));
        Assert.Equal(["done", "done"], Again("--set", "stages.2=cubic"));
        Assert.Equal(["done", "done"], Again("--set", "stages.2=cubic", "--report", At("pages")));
        Assert.True(File.Exists(At("pages/a.sgy.html")));
    }

    [Theory]
    [InlineData("in/*.sgy", "a.sgy")]
    [InlineData("in/**/?.sgy", "a.sgy,deep/a.sgy")]
    [InlineData("i*/*/*.sgy", "in/deep/a.sgy")]
    public void A_glob_keeps_its_folders_and_never_takes_its_own_output(string glob, string names)
    {
        string[] command = ["run", "linear", "--input", At(glob), "--output", At("in/out"), "--json"];
        Run(command);
        Assert.Equal(names.Split(',').Select(name => $"{name} up-to-date"), Statuses(Run(command)));
    }

    [Fact]
    public void Merged_shards_give_the_files_and_the_summary_of_one_process()
    {
        Run(Command());
        Directory.Move(At("out"), At("whole"));
        Run(Command("--shard", "2/2"));
        Refused("part 1/2 is absent", "merge", At("out/"));
        Run(Command("--shard", "1/2"));
        Run("merge", At("out"));
        Assert.All(["a.sgy", "c d.SEGY", "summary.json"], name =>
            Assert.Equal(File.ReadAllBytes(At($"whole/{name}")), File.ReadAllBytes(At($"out/{name}")))
        );
    }

    [Fact]
    public void The_network_is_loaded_once_for_all_files()
    {
        var (pipeline, terminal) = (
            Pipeline.Load("interpolate"),
            new Terminal(TextWriter.Null, TextWriter.Null, json: false, isTerminal: false)
        );
        using var runner = new SurveyRunner(Device.Cpu, many: true);
        new ProcessingJob(pipeline, At("in/a.sgy"), At("1.sgy")).Run(terminal, new Work(), runner);
        new ProcessingJob(pipeline, At("in/deep/a.sgy"), At("2.sgy")).Run(terminal, new Work(), runner);
        Assert.Equal(1, runner.Fits);
        Run("interpolate", At("in/deep/a.sgy"), At("alone.sgy"));
        Assert.Equal(File.ReadAllBytes(At("alone.sgy")), File.ReadAllBytes(At("2.sgy")));
    }

    [Fact]
    public void A_wrong_batch_is_refused()
    {
        Refused("whose files would be lost", "run", "linear", "--input", At("in"), "--output", At("in/"));
        Refused("No file matches", "run", "linear", "--input", At("in/*.su"), "--output", At("out"));
        Refused("Put a pattern in quotes", "run", "linear", "--input", At("in/a.sgy"), At("in/c d.SEGY"), "--output", At("out"));
        Refused("Unknown device", Command("--device", "gpu"));
    }

    private static string[] Statuses(Outcome outcome) =>
        [.. outcome.Json["files"]!.AsArray().Select(file => $"{file!["name"]} {file["status"]}")];

    private string[] Command(params string[] options) => ["run", "linear", "--input", At("in"), "--output", At("out"), .. options];
}
