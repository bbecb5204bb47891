using SeisOnnx.Files;
using SeisOnnx.Parts;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

/// <summary>Jobs that meet on one disk. A claim is deleted to stand for a holder that was wrongly taken for dead.</summary>
public sealed class SharedDiskTests : FolderTest
{
    private const string OnAnotherMachine = "00ff another-machine 1 1\n";

    [Fact]
    public void Two_writers_of_one_output_each_put_a_whole_file_in_place()
    {
        using var first = new OutputFile(At("out"));
        first.Write(0, "first"u8);
        DeleteClaims();
        using var second = new OutputFile(At("out"));
        first.Commit();
        Assert.Equal("first", File.ReadAllText(At("out")));
        second.Write(0, "second"u8);
        second.Commit();
        Assert.Equal(["second"], Directory.GetFiles(Folder).Select(File.ReadAllText));
    }

    [Fact]
    public void A_writer_whose_file_was_cleared_away_fails_and_leaves_the_others_output()
    {
        using var first = new OutputFile(At("out"));
        File.Delete(Directory.GetFiles(Folder, "*.partial").Single());
        DeleteClaims();
        OutputFile.WriteAll(At("out"), "second"u8);
        Assert.Contains("another job", Assert.Throws<IOException>(first.Commit).Message, StringComparison.Ordinal);
        Assert.Equal("second", File.ReadAllText(At("out")));
    }

    [Fact]
    public void What_a_job_that_died_on_another_machine_left_is_cleared()
    {
        string stem = $".seisonnx-{TextHash.Of("out")[..12]}";
        Write($"{stem}-00ff.partial", "half");
        // Once it has been watched in vain at one of its claims, it is known to be dead at the others.
        const string Dead = "00ff a-dead-machine 1 1\n";
        var lastBeat = DateTime.UtcNow.AddMinutes(-5);
        File.SetLastWriteTimeUtc(Write("other.claim", Dead), lastBeat);
        File.SetLastWriteTimeUtc(Write($"{stem}.claim", Dead), lastBeat);
        Claim.TryTake(At("other.claim"), TimeSpan.FromMilliseconds(200), CancellationToken.None)!.Dispose();
        OutputFile.WriteAll(At("out"), "whole"u8);
        Assert.Equal([At("out")], Directory.GetFiles(Folder));
    }

    [Fact]
    public void A_holder_on_another_machine_is_known_to_live_by_its_beat()
    {
        using var holder = Claim.TryTake(At("a.claim"));
        using (var file = PartFile.Open(At("a.claim"), FileMode.Truncate, FileAccess.Write))
        {
            file.Write(System.Text.Encoding.ASCII.GetBytes(OnAnotherMachine));
        }
        Assert.Null(Claim.TryTake(At("a.claim"), patient: false));
        Assert.Null(Claim.TryTake(At("a.claim")));
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(3)]
    public async Task A_living_holder_keeps_its_claim_whatever_its_clock_says(int hours)
    {
        string path = Write("a.claim", $"00ff machine{hours} 1 1\n");
        void Beat() => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddHours(hours));
        Beat();
        var taking = Task.Run(() => Claim.TryTake(path));
        while (await Task.WhenAny(taking, Task.Delay(300)) != taking)
        {
            Beat();
        }
        Assert.Null(await taking);
    }

    [Fact]
    public async Task A_second_shard_of_one_number_waits_and_goes_on_from_the_first()
    {
        TaskCompletionSource waiting = new();
        using var first = Open("a");
        first.Keep(0, () => [0]);
        var second = Task.Run(() => Open("a", _ => waiting.TrySetResult()));
        await waiting.Task;
        first.Keep(1, () => [1]);
        first.Dispose();
        using var resumed = await second;
        Assert.Equal([2], resumed.Todo);
    }

    [Fact]
    public void Two_jobs_that_hold_one_part_never_mix_their_results()
    {
        using var first = Open("a");
        DeleteClaims();
        using var second = Open("b");
        foreach (int item in second.Todo)
        {
            first.Keep(item, () => "a"u8.ToArray());
            second.Keep(item, () => "b"u8.ToArray());
        }
        first.Finish();
        second.Finish();
        Assert.Equal("bbb"u8.ToArray(), Merge("b").SelectMany(result => result.Bytes));
        Assert.Throws<InputException>(() => Merge("a"));
    }

    [Fact]
    public void An_item_that_both_holders_did_is_merged_once()
    {
        using var first = Open("a");
        DeleteClaims();
        using var second = Open("a");
        first.Keep(1, () => [1]);
        Array.ForEach([0, 1, 2], item => second.Keep(item, () => [(byte)item]));
        second.Finish();
        Assert.Equal([1, 0, 2], Merge("a").Select(result => result.Item));
    }

    [Fact]
    public void A_finished_part_that_lacks_an_item_is_refused_and_then_resumes()
    {
        using (var shard = Open("a"))
        {
            Array.ForEach([0, 2], item => shard.Keep(item, () => [(byte)item]));
            shard.Finish();
        }
        Assert.Contains("is damaged", Assert.Throws<InputException>(() => Merge("a")).Message, StringComparison.Ordinal);
        using var again = Open("a");
        Assert.Equal([1], again.Todo);
    }

    private JobOutline Job(string setting) => new(At("out"), 3, "items", new Dictionary<string, string> { ["setting"] = setting }, []);

    private Ledger Open(string setting, Action<string>? log = null) =>
        new(Job(setting), new Division { Shard = Shard.Whole, Log = log }, new Work());

    private (int Item, byte[] Bytes)[] Merge(string setting)
    {
        using var merge = new Ledger(Job(setting), new Division { Merged = 1 }, new Work());
        return [.. merge.Earlier()];
    }

    private void DeleteClaims() => Array.ForEach(Directory.GetFiles(Folder, "*.claim", SearchOption.AllDirectories), File.Delete);
}
