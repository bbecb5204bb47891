using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

public sealed class ShotFolderTests : FolderTest
{
    public ShotFolderTests() => Directory.CreateDirectory(At("shots"));

    [Theory]
    [InlineData(".sg2")]
    [InlineData(".sgy")]
    [InlineData(".su")]
    [InlineData(".sg2", ".su", ".sgy")]
    public void Shots_are_joined_in_the_natural_order_of_their_names(params string[] extensions)
    {
        int[] shots = [1, 2, 9, 10, 11, 100];
        foreach (var (i, shot) in shots.Index())
        {
            WriteShot($"Shot{shot}{extensions[i % extensions.Length]}", Seg2Builder.Shot(shot));
        }
        var outcome = Run("convert", At("shots"), At("out.sgy"), "--json");
        Assert.Equal((6, ""), ((int)outcome.Json["files"]!, outcome.Error));
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal("6 shot gathers of 4 traces", survey.Description);
        Assert.Equal(Enumerable.Range(1, 24).Select(trace => (long)trace), survey.ReadField("tracr"));
        Assert.Equal(
            shots.SelectMany(shot => Enumerable.Range(1, 4).Select(channel => 100f * shot + channel)),
            Enumerable.Range(0, 24).Select(trace => survey.ReadTrace(trace)[0])
        );
    }

    [Fact]
    public void Every_file_that_is_left_out_or_does_not_fit_is_named()
    {
        WriteShot("1.sg2", Seg2Builder.Shot(1));
        WriteShot("2.sg2", Seg2Builder.Shot(2));
        WriteShot("short.sg2", Seg2Builder.Shot(3, samples: 9));
        WriteShot("slow.sg2", Seg2Builder.Shot(4).With(_ => ["SAMPLE_INTERVAL 0.002"]));
        WriteShot("feet.sg2", Seg2Builder.Shot(5) with { FileStrings = ["UNITS FEET"] });
        WriteShot("twin.sg2", Seg2Builder.Shot(2));
        Write("shots/cut.sg2", Seg2Builder.Shot(6).ToBytes()[..^5]);
        Write("shots/log.txt", "windy");
        Directory.CreateDirectory(At("shots/tests"));
        string said = Run("convert", At("shots"), At("out.sgy")).Error;
        string[] expected =
        [
            "short.sg2 has 9 samples",
            "slow.sg2 does not fit",
            "feet.sg2 does not fit",
            "2.sg2, twin.sg2",
            "cut.sg2",
            "log.txt, tests/",
        ];
        Assert.All(expected, words => Assert.Contains(words, said, StringComparison.Ordinal));
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal([1, 2, 3, 2], survey.ReadField("fldr").Where((_, trace) => trace % 4 == 0));
        Assert.Equal([293, 0], survey.ReadTrace(8)[8..10]);
    }

    [Theory]
    [InlineData("a17.dat", "a18.dat", 17)]
    [InlineData("east.dat", "west.dat", 1)]
    public void Shots_that_all_have_one_number_are_numbered_anew(string first, string second, int number)
    {
        Write($"shots/{first}", Seg2Builder.Shot(0).ToBytes());
        Write($"shots/{second}", Seg2Builder.Shot(0).ToBytes());
        Assert.Contains("all have the shot number 0", Run("convert", At("shots"), At("out.sgy")).Error, StringComparison.Ordinal);
        using var survey = Survey.Open(At("out.sgy"));
        Assert.Equal([number, number + 1], survey.ReadField("fldr").Distinct());
    }

    [Fact]
    public void An_output_in_the_folder_is_neither_joined_again_nor_allowed_to_replace_a_shot()
    {
        WriteShot("1.sg2", Seg2Builder.Shot(1));
        WriteShot("2.sgy", Seg2Builder.Shot(2));
        Run("convert", At("shots"), At("shots/line.sgy"));
        Assert.Equal(8, (int)Run("convert", At("shots"), At("shots/line.sgy"), "--json").Json["traces"]!);
        Refused("is the same file as", "convert", At("shots"), At("shots/2.sgy"));
    }

    [Fact]
    public void Another_verb_offers_to_join_a_folder()
    {
        Refused("has no SEG-2, SEG-Y or SU file", "convert", At("shots"), At("out.sgy"));
        WriteShot("1.sg2", Seg2Builder.Shot(1));
        Refused("seisonnx convert", "clean", At("shots"), At("out.sgy"));
        Refused("seisonnx convert", "info", At("shots"));
        Refused("seisonnx convert", "run", "linear", "--input", At("shots"), "--output", At("out"));
    }

    private void WriteShot(string name, Seg2Builder shot)
    {
        if (name.EndsWith(".sg2", StringComparison.Ordinal))
        {
            Write($"shots/{name}", shot.ToBytes());
            return;
        }
        Conversion.Convert(Write("shot.sg2", shot.ToBytes()), At($"shots/{name}"));
    }
}
