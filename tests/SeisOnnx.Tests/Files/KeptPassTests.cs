using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

public sealed class KeptPassTests : FolderTest
{
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_kept_pass_that_was_spoilt_is_made_again(bool truncated, bool inShards)
    {
        var line = MarineLines.Fixed(multiples: true, stations: 8);
        string input = Write("in.sgy", line with { Traces = line.Traces.Keep(line.Traces.Without(4, 40)) });
        var job = new ProcessingJob(
            Pipeline.Load(Write("two.yaml", "stages: [normalize, linear, restore, {srme: {iterations: 1}}, subtract]")),
            input,
            At("out.sgy")
        );
        void RunWith(ProcessingJob which, Work work) => _ = inShards ? (object)which.RunShard(1, 1, work) : which.Run(work);
        (job with { Output = At("whole.sgy") }).Run();

        using var stop = new CancellationTokenSource();
        var watch = new Watch(() =>
        {
            if (Directory.Exists(At("out.sgy.passes")) && Directory.GetFiles(At("out.sgy.passes"), "*.seal").Length > 0)
            {
                stop.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(() => RunWith(job, new Work { Progress = watch, Cancellation = stop.Token }));
        string kept = Directory.GetFiles(At("out.sgy.passes"), "pass-1-*").Single(path => !Path.HasExtension(path));
        byte[] bytes = File.ReadAllBytes(kept);
        bytes.AsSpan(line.Start + 240, 4 * line.Traces.Samples).Clear();
        File.WriteAllBytes(kept, truncated ? bytes[..^1000] : bytes);

        List<string> log = [];
        RunWith(job with { Log = log.Add }, new Work());
        if (inShards)
        {
            job.Merge(1);
        }
        Assert.Contains(log, note => note.Contains("is damaged", StringComparison.Ordinal));
        Assert.Equal(File.ReadAllBytes(At("whole.sgy")), File.ReadAllBytes(At("out.sgy")));
        Assert.Empty(Directory.GetDirectories(Folder));
    }

    private sealed class Watch(Action look) : IProgress<WorkProgress>
    {
        public void Report(WorkProgress value) => look();
    }
}
