using SeisOnnx.Cli.Slurm;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

/// <summary>What can be seen without a Slurm. <c>.ci/slurm</c> runs a real one.</summary>
public sealed class SubmitTests : FolderTest
{
    [Fact]
    public void A_dry_run_passes_the_requests_on_and_lists_only_unfinished_shards()
    {
        string[] command = ["interpolate", Write("in.sgy", new SegyBuilder(Events.Planes())), At("100%.sgy"), "--method", "linear"];
        System.Text.Json.Nodes.JsonNode Plan() =>
            Run([
                "submit",
                "--shards",
                "5",
                "--partition",
                "gpu",
                "--time",
                "1:00:00",
                "--mem",
                "4G",
                "--gpus",
                "1",
                "--at-once",
                "2",
                "--sbatch=--qos=long",
                "--merge-sbatch=--partition=cpu",
                "--dry-run",
                "--json",
                "--",
                .. command,
            ]).Json;
        Run([.. command, "--shard", "3/5", "--threads", "1"]);
        var commands = Plan()["commands"]!;
        Assert.StartsWith(
            "sbatch --partition=gpu --time=1:00:00 --mem=4G --qos=long --gres=gpu:1 '--array=1-2,4-5%2'",
            (string)commands[0]!,
            StringComparison.Ordinal
        );
        Assert.Contains("100%%.sgy.slurm", (string)commands[0]!, StringComparison.Ordinal);
        Assert.Contains("--qos=long --partition=cpu --dependency=afterany:", (string)commands[1]!, StringComparison.Ordinal);
        Assert.DoesNotContain("--gres", (string)commands[1]!, StringComparison.Ordinal);
        Assert.False(Directory.Exists(At("100%.sgy.slurm")));
        Write("in.sgy", new SegyBuilder(Events.Planes(50)));
        Assert.Equal([1, 2, 3, 4, 5], Plan()["tasks"].Numbers());
    }

    [Theory]
    [InlineData("--gpus 1", true)]
    [InlineData("--gpus 1 --sbatch=--constraint=a100", true)]
    [InlineData("--gpus 1 --cpus-per-task 1", false)]
    [InlineData("--gpus 1 --threads 8", false)]
    [InlineData("--gpus 1 --sbatch=--cpus-per-gpu=8", false)]
    [InlineData("--mem 4G", false)]
    public void A_GPU_without_CPUs_to_feed_it_is_warned_of(string options, bool warns)
    {
        string[] command = ["interpolate", Write("in.sgy", new SegyBuilder(Events.Planes())), At("out.sgy")];
        var outcome = Run(["submit", "--shards", "2", "--dry-run", .. options.Split(' '), "--", .. command]);
        Assert.Equal(warns, outcome.Error.Contains("warning: --gpus is given without --cpus-per-task", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void The_shell_gets_every_word_as_it_was()
    {
        string[] words = ["plain/a.sgy", "", "two words", "it's", "$(echo x) `id` $HOME", "a\nb", "*", "\"\\", "~", "a;b&c#", "сейсм"];
        Assert.Equal(
            words,
            Processes.Run(Processes.Find("sh"), "-c", $"printf '%s|' {Shell.Join(words)}").Succeeded().Output.Split('|')[..^1]
        );
    }

    [Theory]
    [InlineData("needs --shards N", "-- interpolate IN OUT")]
    [InlineData("cannot be split", "--shards 2 -- info IN")]
    [InlineData("Did you mean '--method'?", "--shards 2 -- interpolate IN OUT --metod linear")]
    [InlineData("Drop it", "--shards 2 -- interpolate IN OUT --shard 1/2")]
    [InlineData("Adapt first", "--shards 2 -- interpolate IN OUT --adapt 5")]
    [InlineData("does not exist", "--shards 2 -- interpolate absent.sgy OUT")]
    [InlineData("same file", "--shards 2 -- interpolate IN IN")]
    public void A_command_that_would_fail_in_every_task_is_refused_at_once(string message, string line)
    {
        string input = Write("in.sgy", new SegyBuilder(Events.Planes()));
        Refused(
            message,
            [
                "submit",
                "--dry-run",
                .. line.Split(' ')
                    .Select(word =>
                        word == "IN" ? input
                        : word == "OUT" ? At("out.sgy")
                        : word
                    ),
            ]
        );
    }
}
