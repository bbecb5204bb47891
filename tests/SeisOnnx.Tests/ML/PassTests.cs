using System.Text.RegularExpressions;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

/// <summary>A pipeline of three passes: restore, remove multiples, and enhance.</summary>
public sealed class PassTests : FolderTest
{
    private const string Stages =
        "stages: [normalize, wiener, restore, {srme: {iterations: 2, calibrate: true, fieldData: true}}, subtract, normalize, {generator: {model: denoise-field}}, restore]";

    private readonly string _input;
    private readonly string _pipeline;

    public PassTests()
    {
        var line = MarineLines.Towed(multiples: true, shots: 8);
        _input = Write("in.sgy", line with { Traces = line.Traces.Keep(line.Traces.Without(4, 40, 41, 200)) });
        _pipeline = Write("all.yaml", Stages);
    }

    [Fact]
    public void It_gives_the_bytes_of_three_commands_in_a_row_with_one_report()
    {
        Run("interpolate", _input, At("1.sgy"), "--method", "wiener");
        Run("run", "srme", "--input", At("1.sgy"), "--output", At("2.sgy"), "--set", "stages.srme.iterations=2");
        Run("enhance", At("2.sgy"), At("3.sgy"), "--denoise-only");

        var json = Run("run", _pipeline, "--input", _input, "--output", At("out.sgy"), "--report", At("out.html"), "--json").Json;
        Assert.Equal(File.ReadAllBytes(At("3.sgy")), File.ReadAllBytes(At("out.sgy")));
        Assert.Equal((4, 236, 0), ((int)json["restoredTraces"]!, (int)json["changedTraces"]!, (int)json["missingTraces"]!));
        Assert.Equal(12.5, (double)json["spacingMetres"]!);
        var passes = Regex.Matches(File.ReadAllText(At("out.html")), @"Pass (\d): ").Select(heading => heading.Groups[1].Value);
        Assert.Equal(["1", "2", "3"], passes.Distinct());
        Assert.Empty(Directory.GetDirectories(Folder));
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData(1)]
    [InlineData(3)]
    public void Shards_give_the_same_bytes_one_after_another_or_all_at_once(int atOnce)
    {
        var job = new ProcessingJob(Pipeline.Load(_pipeline), _input, At("out.sgy"));
        var whole = (job with { Output = At("whole.sgy") }).Run();
        Parallel.For(1, 4, new() { MaxDegreeOfParallelism = atOnce }, shard => job.RunShard(shard, 3));
        var merged = job.Merge(3);

        Assert.Equal(File.ReadAllBytes(At("whole.sgy")), File.ReadAllBytes(At("out.sgy")));
        Assert.Equal(whole.ToString().Replace("whole.sgy", "out.sgy", StringComparison.Ordinal), merged.ToString());
        Assert.Empty(Directory.GetDirectories(Folder));
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_cancelled_job_keeps_its_finished_passes_and_other_settings_do_not_take_them()
    {
        List<string> log = [];
        var job = new ProcessingJob(Pipeline.Load(_pipeline), _input, At("out.sgy")) { Log = log.Add };
        void StopInSecondPass()
        {
            using var stop = new CancellationTokenSource();
            void Watch(string line)
            {
                if (line.StartsWith("Pass 2", StringComparison.Ordinal))
                {
                    stop.Cancel();
                }
            }
            var stopping = job with { Log = Watch };
            Assert.ThrowsAny<OperationCanceledException>(() => stopping.Run(new Work { Cancellation = stop.Token }));
            Assert.False(File.Exists(At("out.sgy")));
        }
        StopInSecondPass();
        (job with { Pipeline = Pipeline.Load(_pipeline, "stages.wiener.passes=1") }).Run();
        Assert.DoesNotContain(log, line => line.Contains("done already", StringComparison.Ordinal));
        File.Delete(At("out.sgy"));

        StopInSecondPass();
        Assert.Equal(4, job.Run().Processing!.RestoredTraces);
        Assert.Contains(log, line => line.StartsWith("Pass 1 of 3 is done already", StringComparison.Ordinal));
        (job with { Output = At("whole.sgy") }).Run();
        Assert.Equal(File.ReadAllBytes(At("whole.sgy")), File.ReadAllBytes(At("out.sgy")));
    }

    [Fact]
    public void A_survey_that_a_later_pass_cannot_take_is_refused_before_the_first()
    {
        string[] command = ["run", _pipeline, "--input", Write("line.npy", Events.Planes()), "--output", At("out.npy")];
        Refused("line.npy is a NumPy array", command);
        Assert.DoesNotContain("Pass 1", Try(command).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Saving_a_chain_never_drops_a_step_silently()
    {
        Refused("is not one ML.NET chain", "run", _pipeline, "--save-chain", At("chain.zip"));
        string warning = (string)Run("run", "srme", "--save-chain", At("chain.zip"), "--json").Json["warnings"]!.AsArray().Single()!;
        Assert.Matches("leaves out .* 'srme'.*LoadWithMultiples", warning);
    }
}
