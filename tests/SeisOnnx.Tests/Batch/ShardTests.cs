using SeisOnnx.Files;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Multiples;
using SeisOnnx.Parts;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

public sealed class ShardTests : FolderTest
{
    private const string TinySurvey =
        "earth: {spacing: 10, width: 400, depth: 200}\nsources: {x: {first: 50, step: 60, count: 5}}\nreceivers: {x: {step: 20, count: 20}}\nsamples: 50\nstepsPerPeriod: 20";

    [Theory]
    [InlineData("interpolate", "")]
    [InlineData("interpolate", "--method linear --upsample 2 --format int16")]
    [InlineData("enhance", "")]
    [InlineData("mask", "--pattern gaps:8:40")]
    public void Merged_shards_are_the_bytes_of_one_process(string verb, string options) =>
        AssertSameWhenSplit(3, output => [verb, Line(), output, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

    [Fact]
    public void The_merge_gives_the_scores_of_one_process_and_more_shards_than_panels_do_no_harm()
    {
        var (whole, merged) = AssertSameWhenSplit(7, output =>
            ["run", "experiment", "--input", Line(), "--output", output, "--set", "stages.3=linear"]
        );
        Assert.Equal((double)whole.Json["removedSnrDb"]!, (double)merged.Json["removedSnrDb"]!);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_merge_of_a_marine_line_also_writes_what_was_removed()
    {
        string line = Write("line.sgy", MarineLines.Towed(multiples: true));
        AssertSameWhenSplit(2, output => ["demultiple", line, output, "--multiples", output + ".removed"]);
        Assert.Equal(File.ReadAllBytes(At("whole.sgy.removed")), File.ReadAllBytes(At("split.sgy.removed")));
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_shot_has_the_same_multiples_whichever_others_are_wanted()
    {
        using var survey = Survey.Open(Write("line.sgy", MarineLines.Towed(multiples: true, shots: 40)));
        var line = new LineMultiples(LineGeometry.Of(survey).Line, new SrmeSettings(), mostSamples: 80 * 80 * MarineLines.Samples);
        Assert.True(line.Apertures > 1);
        var all = line.EstimateAll(new Work());
        Assert.Equal(
            [all[20].Values, all[39].Values],
            line.Estimate(new Work(), [20, 39]).SelectMany(part => part.Values.Select(shot => shot.Values).ToArray())
        );
    }

    [Fact]
    public void A_surveys_shots_are_split() => AssertSameWhenSplit(2, output => ["simulate", Write("survey.yaml", TinySurvey), output]);

    [Fact]
    public void The_merge_names_parts_that_are_absent_or_made_with_other_settings_and_keeps_the_rest()
    {
        string[] command = ["interpolate", Line(), At("out.sgy"), "--method"];
        Run([.. command, "linear", "--shard", "1/5"]);
        Run([.. command, "linear", "--shard=2/5"]);
        Run([.. command, "cubic", "--shard", "4/5"]);
        Refused(
            "part 3/5, 5/5 are absent; part 4/5 is made from other input or settings (the list of stages was 'normalize, cubic",
            "merge",
            At("out.sgy")
        );
        Assert.Contains("Starting afresh", Run([.. command, "linear", "--shard", "4/5"]).Error, StringComparison.Ordinal);
        Refused("cannot be merged: part 3/5, 5/5 are absent.", "merge", At("out.sgy"));
    }

    [Fact]
    public void One_changed_sample_of_the_input_is_noticed_and_a_mere_copy_is_not()
    {
        string[] command = ["interpolate", Line(), At("out.sgy"), "--method", "linear", "--shard", "1/1"];
        byte[] original = File.ReadAllBytes(command[1]),
            changed = [.. original];
        changed[^1] ^= 1;
        Run(command);
        Write("line.sgy", changed);
        Assert.Contains(
            "part 1/1 is made from other input or settings (the input's content",
            Try("merge", At("out.sgy")).Error,
            StringComparison.Ordinal
        );
        Write("line.sgy", original);
        Run("merge", At("out.sgy"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_part_that_is_cut_short_or_damaged_is_named_and_resumes(bool cut)
    {
        string[] command = ["interpolate", Line(), At("out.sgy"), "--method", "linear"];
        Run([.. command, "--shard", "1/1"]);
        byte[] part = File.ReadAllBytes(At("out.sgy.parts/1-of-1.part"));
        part[^100] ^= 1;
        Write("out.sgy.parts/1-of-1.part", cut ? part[..^100] : part);
        var refusal = Try("merge", At("out.sgy"));
        Assert.Equal((2, false), (refusal.Status, File.Exists(At("out.sgy"))));
        Assert.Contains(cut ? "is unfinished" : "is damaged", refusal.Error, StringComparison.Ordinal);
        Assert.Contains("Resuming: 3 of 4 panels", Run([.. command, "--shard", "1/1"]).Error, StringComparison.Ordinal);
        Run("merge", At("out.sgy"));
        byte[] merged = File.ReadAllBytes(At("out.sgy"));
        Run(command);
        Assert.Equal(File.ReadAllBytes(At("out.sgy")), merged);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_long_job_that_is_interrupted_says_so_and_resumes()
    {
        string input = Write("long.npy", Holed(Events.Layers(6000, 720)));
        using var cancellation = new CancellationTokenSource();
        using (var survey = Survey.Open(input))
        {
            var work = new Work
            {
                Threads = 1,
                Cancellation = cancellation.Token,
                Progress = new When(now => now.Activity == "Restoring" && now.Done > now.Total / 2, cancellation.Cancel),
            };
            Assert.Contains(
                "Run the same command again",
                Assert.Throws<OperationCanceledException>(() => Pipeline.Load("linear").Run(survey, At("out.npy"), work: work)).Message,
                StringComparison.Ordinal
            );
        }
        Assert.Matches("Resuming: [89] of 16 panels", Run("interpolate", input, At("out.npy"), "--method", "linear").Error);
        Run("interpolate", input, At("whole.npy"), "--method", "linear");
        Assert.Equal(File.ReadAllBytes(At("whole.npy")), File.ReadAllBytes(At("out.npy")));
        Assert.Empty(Directory.GetDirectories(Folder));
    }

    [Fact]
    public void A_long_job_runs_even_if_it_cannot_keep_its_panels()
    {
        Write("out.npy.parts", "in the way");
        Assert.Contains(
            "not be able to resume",
            Run("mask", Write("long.npy", Events.Layers(6000, 720)), At("out.npy")).Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Shards_read_each_block_of_the_file_once_between_them_and_find_what_one_process_does()
    {
        string path = Write("long.sgy", new SegyBuilder(Holed(Events.Layers(3000, 300))));
        var work = new Work { Index = new SharedIndex(new PartsFolder(At("out.sgy")), leastBlocks: 2) };
        int visits = 0;
        await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(_ =>
                    Task.Run(() =>
                    {
                        using var file = TraceFile.Open(path);
                        file.Scan("count", work, (_, count, _) => Interlocked.Add(ref visits, count));
                    })
                )
        );
        Assert.Equal(3000, visits);
        Survey.Open(path, work: work).Dispose();
        using Survey alone = Survey.Open(path),
            shared = Survey.Open(path, work: work);
        Assert.Equal(
            (alone.Index.Fingerprint, alone.Index.Rms, alone.Description),
            (shared.Index.Fingerprint, shared.Index.Rms, shared.Description)
        );
        Assert.Equal(alone.Index.Keys, shared.Index.Keys);
        Assert.Equal(alone.Index.States, shared.Index.States);
    }

    [Theory]
    [InlineData("Write I/N", "--shard 0/4")]
    [InlineData("Write I/N", "--shard 5/4")]
    [InlineData("Write I/N", "--shard 2")]
    [InlineData("Adapt first", "--shard 1/4 --adapt-steps 3")]
    [InlineData("Unknown sample format", "--shard 1/4 --format floaty")]
    public void A_wrong_shard_is_refused(string message, string options) =>
        Refused(message, ["interpolate", Line(), At("out.sgy"), .. options.Split(' ')]);

    [Fact]
    public void A_merge_without_parts_is_refused() => Refused("holds no part", "merge", At("out.sgy"));

    [Fact]
    public void Every_item_belongs_to_one_shard() =>
        Assert.All(
            from items in (int[])[1, 7, 100]
            from count in (int[])[1, 3, 150]
            from dealt in (bool[])[false, true]
            from item in Enumerable.Range(0, items)
            select Shard.All(count).Count(shard => shard.Holds(item, items, dealt)),
            holders => Assert.Equal(1, holders)
        );

    [Fact]
    public void Threads_follow_what_Slurm_grants()
    {
        Assert.Equal(1, Work.GrantedCpus(name => name == "SLURM_CPUS_PER_TASK" ? "1" : "64"));
        Assert.Equal(1, Work.GrantedCpus(name => name == "SLURM_CPUS_ON_NODE" ? "1" : null));
        Assert.Equal(Environment.ProcessorCount, Work.GrantedCpus(_ => null));
    }

    private static Panel Holed(Panel complete) => complete.Keep(TraceMask.Random(0.3, 1).Keeps(complete));

    // Four panels, with dead traces and a stray NaN.
    private string Line()
    {
        var traces = Holed(Events.Layers(1400, 40));
        traces.Values[Array.FindIndex(traces.Values, 30_000, value => value != 0)] = float.NaN;
        return Write("line.sgy", new SegyBuilder(traces));
    }

    private sealed class When(Func<WorkProgress, bool> happened, Action act) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value)
        {
            if (happened(value))
            {
                act();
            }
        }
    }
}
