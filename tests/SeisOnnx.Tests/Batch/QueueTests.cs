using System.Text.Json.Nodes;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Cli.Slurm;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

/// <summary>What one node cannot bring about, against a stand-in for Slurm's programs that gives scripted answers.</summary>
public sealed class QueueTests : FolderTest
{
    private const string Fails = "fails";
    private const string Merges = "merges";

    private readonly List<string> _calls = [];
    private readonly Queue<string> _queues = [];
    private string _settings = "MaxArraySize            = 1001";
    private string _cluster = "";
    private int _jobs = 100;

    private string[] Sent => [.. _calls.Where(call => call.StartsWith("sbatch", StringComparison.Ordinal))];

    private string Name => Option(Sent[0], "--job-name");

    [Theory]
    [InlineData("MaxArraySize            = 1001", "1-1000 1-600")]
    [InlineData("MaxArraySize            = 40001", "1-1600")]
    [InlineData("MaxArraySize = 40001\nSchedulerParameters = bf_continue,max_array_tasks=700", "1-700 1-700 1-200")]
    [InlineData(Fails, "1-1000 1-600")]
    public void Arrays_keep_to_the_sites_limit_and_the_merge_waits_for_all(string settings, string indices)
    {
        _settings = settings;
        var jobs = Send(1600)["arrayJobs"]!.AsArray();
        Assert.Equal(indices.Split(' '), Sent[..^1].Select(call => Option(call, "--array")));
        Assert.Equal($"afterany:{string.Join(':', jobs)}", Option(Sent[^1], "--dependency"));
    }

    [Fact]
    public void A_task_of_a_later_array_is_known_by_its_shard()
    {
        _settings = "MaxArraySize = 3";
        Send(5);
        _queues.Enqueue($"102 1 RUNNING {Name}+2\n101 2 PENDING {Name}\n7 1 RUNNING another");
        Assert.Equal([1, 4, 5], Send(5)["tasks"].Numbers());
    }

    [Theory]
    [InlineData("101 2 PENDING NAME", new double[] { 1 })]
    [InlineData("", new double[] { 1, 2 })]
    public void A_completing_task_is_sent_again_only_if_it_was_not_requeued(string then, double[] tasks)
    {
        Send(2);
        _queues.Enqueue($"101 2 COMPLETING {Name}");
        _queues.Enqueue(then.Replace("NAME", Name, StringComparison.Ordinal));
        Assert.Equal(tasks, Send(2)["tasks"].Numbers());
    }

    [Fact]
    public void Waiting_outlasts_a_requeue_and_a_failing_squeue()
    {
        Array.ForEach(
            ["", "102 N/A COMPLETING merge", "102 N/A PENDING merge", Fails, Fails, "102 N/A RUNNING merge", Merges],
            _queues.Enqueue
        );
        Assert.True((bool)Send(2, wait: true)["merged"]!);
        Assert.Empty(_queues);
    }

    [Fact]
    public void Nothing_is_sent_while_the_queue_cannot_be_read()
    {
        Array.ForEach([Fails, Fails, Fails], _queues.Enqueue);
        Assert.Throws<InputException>(() => Send(2));
        Assert.Empty(Sent);
    }

    [Fact]
    public void Every_later_call_goes_to_the_cluster_that_sbatch_chose()
    {
        _cluster = ";west";
        Array.ForEach(["", Merges], _queues.Enqueue);
        Assert.Equal("west", (string)Send(2, wait: true, "--clusters=east,west")["cluster"]!);
        Assert.Equal(["west", "west"], _calls[^2..].Select(call => Option(call, "--clusters")));

        File.Delete(At("out.slurm/merged.json"));
        _queues.Enqueue($"CLUSTER: east\nARRAY_JOB_ID ARRAY_TASK_ID STATE NAME\n\nCLUSTER: west\n102 N/A PENDING {Name}-merge");
        Send(2, wait: false, "-M", "east,west");
        Assert.Contains("scancel --clusters=west 102", _calls);
    }

    private static string Option(string call, string name) =>
        call.Split(' ').Last(word => word.StartsWith(name + "=", StringComparison.Ordinal))[(name.Length + 1)..];

    private JsonObject Send(int shards, bool wait = false, params string[] options)
    {
        var submission = new Submission(["verb"], new Footprint(At("out"), [], []), shards)
        {
            Options = options,
            Slurm = new SlurmClient(Answer),
            Pause = TimeSpan.Zero,
        };
        return submission.Send(wait, new Terminal(TextWriter.Null, TextWriter.Null, json: false, isTerminal: false), new Work()).Json;
    }

    private string Answer(string program, string[] arguments)
    {
        _calls.Add(string.Join(' ', [program, .. arguments]));
        string answer = program switch
        {
            "sbatch" => $"{++_jobs}{_cluster}\n",
            "scontrol" => _settings,
            "squeue" when _queues.Count > 0 => _queues.Dequeue(),
            _ => "",
        };
        if (answer == Merges)
        {
            new SubmissionFolder(At("out")).RecordMerge(["verb"], [], []);
        }
        return answer == Fails ? throw new InputException("Slurm refused: Socket timed out") : answer;
    }
}
