using SeisOnnx.Parts;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Stored;

/// <summary>
/// Two-shard jobs of the verbs' defaults, with all that release 0.2.0 left beside their outputs. Each stored audition has velocities that are 0.1 m/s off,
/// as another processor might find them, and the parts were made from those. So it must be read, and cannot be held again.
/// </summary>
[Trait("Tier", "slow")]
public sealed class StoredPartTests : SecondReleaseTest
{
    public static TheoryData<string, double> Jobs { get; } =
        new()
        {
            { "clean raw.sgy clean.npy", SameDb },
            { "enhance raw.sgy enhance.npy", SameDb },
            { "demultiple marine.sgy demultiple.npy", SameDb },
            { "interpolate even.sgy prestack.npy", SameDb },
            { "interpolate uneven.sgy blend.npy", SameInIntegersDb },
            { "regularise even.sgy regular.sgy --bin 25 --offset-step 40", SameDb },
        };

    [Theory]
    [MemberData(nameof(Jobs))]
    public void Finished_parts_merge_as_they_are(string command, double leastDb) => AssertMerges(LayOut(command), leastDb);

    [Theory]
    [MemberData(nameof(Jobs))]
    public void A_part_that_was_cut_short_goes_on(string command, double leastDb)
    {
        string[] words = LayOut(command);
        string part = $"{words[2]}.parts/1-of-2.part";
        byte[] sound = CutShort(part);

        string log = Run([.. words, "--shard", "1/2"]).Error;

        Assert.Contains("Resuming: ", log, StringComparison.Ordinal);
        Assert.Equal(sound, File.ReadAllBytes(part)[..sound.Length]);
        AssertMerges(words, leastDb);
    }

    /// <summary>Leaves a part as a kill would, with half of its items and a piece of the next, and returns its whole records.</summary>
    private static byte[] CutShort(string part)
    {
        byte[] bytes = File.ReadAllBytes(part);
        int[] ends = [.. PartFile.Read(new MemoryStream(bytes)).Where(record => record.Item >= 0).Select(record => (int)record.End)];
        int sound = ends[ends.Length / 2 - 1];
        File.WriteAllBytes(part, bytes[..(sound + 19)]);
        return bytes[..sound];
    }

    private static void AssertMerges(string[] words, double leastDb)
    {
        string output = words[2];
        // The stored command has relative paths, so the merge changes its folder and needs a process of its own.
        Processes.Run(Processes.Dotnet, Processes.Built("seisonnx"), "merge", output).Succeeded();
        Assert.Empty(Directory.GetDirectories(Path.GetDirectoryName(output)!));
        float[]? input = words[0] == "regularise" ? null : Load(words[1]).Values;
        AssertOldResult($"Jobs/{Path.GetFileNameWithoutExtension(output)}.npy", Load(output).Values, input, leastDb);
    }

    private string[] LayOut(string command)
    {
        string[] words = command.Split(' ');
        Extract($"Jobs/{Path.GetFileNameWithoutExtension(words[2])}.zip");
        return [words[0], At(words[1]), At(words[2]), .. words[3..]];
    }
}
