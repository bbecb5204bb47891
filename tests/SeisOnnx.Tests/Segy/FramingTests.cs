using System.Text;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Segy;

/// <summary>Whole files that their headers do not divide rightly.</summary>
public sealed class FramingTests : FolderTest
{
    [Theory]
    [InlineData(70_000, 70_000 % 65_536, 0)]
    [InlineData(70_000, 65_535, 0)]
    [InlineData(65_536, 0, 0)]
    [InlineData(70_000, 70_000 % 65_536, 3600)]
    [InlineData(90, 200, 0)]
    public void A_count_that_overflowed_or_is_stale_everywhere_is_found_from_the_headers_spacing(int samples, int stated, int start)
    {
        var line = Events.Layers(3, samples);
        string path = Write(
            "in.dat",
            (new SegyBuilder(line) { Binary = [(3221, 2, stated)] }).With(Samples, _ => stated).ToBytes()[start..]
        );
        Assert.Contains("--samples", Warning(path), StringComparison.Ordinal);
        Assert.Equal(line.Values, Load(path).Values);
        Assert.Equal(3, (int)Run("info", path, "--samples", $"{samples}", "--json").Json["traces"]!);
    }

    [Theory]
    [InlineData("int8", 6, 100)]
    [InlineData("int8", 5, 120)] // Two true records fill one that is stated, so even the stated reading finds headers.
    [InlineData("int16", 1, 100)]
    [InlineData("int32", 3, 100)]
    [InlineData("ibm", 3, 100)]
    [InlineData("ieee", 8, 100)]
    [InlineData("float64", 5, 100)]
    public void Samples_under_the_code_of_another_width_are_read_and_relabelled(string format, byte code, int samples)
    {
        var line = Events.Layers(12, samples);
        line = line.Combine(50, line.Blank(), 0);
        Run("convert", Write("in.npy", line), At("right.sgy"), "--format", format);
        byte[] right = File.ReadAllBytes(At("right.sgy"));
        string path = Write("in.sgy", [.. right[..3225], code, .. right[3226..]]);
        Assert.Contains($"read as {format}; pass --input-format", Warning(path), StringComparison.Ordinal);
        Run("convert", path, At("out.sgy"));
        Assert.Equal(right, File.ReadAllBytes(At("out.sgy")));
    }

    [Theory]
    [InlineData(0, 71)]
    [InlineData(3600, 71)]
    [InlineData(0, 180)] // As long as two short records, so the file's size is a multiple of theirs.
    public void Traces_of_variable_length_are_restored_and_keep_their_lengths(int start, int longer)
    {
        byte[] File(bool holed)
        {
            var shorter = Ramp(40, 60);
            byte[] bytes = new SegyBuilder(holed ? shorter.Keep(shorter.Without(30)) : shorter).ToBytes();
            int cut = 3600 + 7 * 480;
            return [.. bytes[start..cut], .. new SegyBuilder(Ramp(1, longer)).ToBytes()[3600..], .. bytes[cut..]];
        }
        string path = Write("in.dat", File(holed: true));
        Assert.Contains($"variable length, from 60 to {longer} samples", Warning(path), StringComparison.Ordinal);
        Run("interpolate", path, At("out.dat"), "--method", "linear", "--gather-by", "none");
        Assert.Equal(File(holed: false), System.IO.File.ReadAllBytes(At("out.dat")));

        Run("convert", path, At("padded.npy"));
        var padded = Load(At("padded.npy"));
        Assert.Equal(Ramp(1, longer).Values, padded[7].ToArray());
        Assert.Equal([.. Ramp(40, 60)[7], .. new float[longer - 60]], padded[8].ToArray());
    }

    [Theory]
    [InlineData(60, false)]
    [InlineData(240, false)] // The second file's headers are as long as three records.
    [InlineData(60, true)]
    public void Joined_files_are_read_as_one(int samples, bool extended)
    {
        var whole = new SegyBuilder(Ramp(50, samples)) { Binary = [(3501, 1, 2), (3513, 8, 50)] };
        var first = whole.Only(Enumerable.Range(0, 7)) with { Binary = [(3501, 1, 2), (3513, 8, 7)] };
        var second = whole.Only(Enumerable.Range(7, 43)) with
        {
            Text = Block("C 1 ANOTHER", ebcdic: false),
            Extended = extended ? Block("MORE") : [],
            Binary = [(3505, 2, extended ? 1 : 0)],
        };
        string path = Write("in.sgy", [.. first.ToBytes(), .. second.ToBytes()]);
        Assert.Contains("2 SEG-Y files joined end to end; the second starts at trace 8", Warning(path), StringComparison.Ordinal);
        Run("convert", path, At("out.sgy"));
        Assert.Equal(whole.ToBytes(), File.ReadAllBytes(At("out.sgy")));
    }

    [Fact]
    public void Joined_files_of_two_formats_are_refused_with_the_byte_at_which_to_split()
    {
        byte[] first = new SegyBuilder(Ramp(5, 60)).ToBytes();
        string path = Write("in.sgy", [.. first, .. new SegyBuilder(Ramp(5, 60)) { Format = 3 }.ToBytes()]);
        Refused($"'head -c {first.Length}'", "info", path);
    }

    [Fact]
    public void Joined_files_that_are_cut_short_are_salvaged_up_to_the_cut()
    {
        byte[] part = new SegyBuilder(Ramp(5, 60)).ToBytes();
        string path = Write("in.sgy", [.. part, .. part[..^100]]);
        Refused("is truncated: trace 10 ends after 380 of its 480 bytes", "info", path);
        Run("convert", path, At("out.npy"), "--salvage");
        Assert.Equal([.. Ramp(5, 60).Values, .. Ramp(4, 60).Values], Load(At("out.npy")).Values);
    }

    [Fact]
    public void A_tape_label_is_passed_over_and_kept()
    {
        byte[] label = Encoding.ASCII.GetBytes("   1SY2.0RECORD".PadRight(128));
        var line = Ramp(9, 60);
        string path = Write("in.sgy", [.. label, .. new SegyBuilder(line.Keep(line.Without(4))).ToBytes()]);
        Run("interpolate", path, At("out.sgy"), "--method", "linear");
        Assert.Equal([.. label, .. new SegyBuilder(line).ToBytes()], File.ReadAllBytes(At("out.sgy")));
        Assert.Equal("C 1 TEST LINE", (string)Run("info", path, "--text", "--json").Json["textHeader"]![0]!);
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(0, 1300)]
    [InlineData(0x1A, 1)]
    [InlineData(0x40, 3200)]
    public void Filler_after_the_last_trace_is_not_a_truncated_trace(byte filler, int count)
    {
        string path = Write("in.sgy", [.. new SegyBuilder(Ramp(9, 60)).ToBytes(), .. Enumerable.Repeat(filler, count)]);
        Assert.Contains($"{count:N0} bytes of filler", Warning(path), StringComparison.Ordinal);
        Assert.Equal(Ramp(9, 60).Values, Load(path).Values);
    }

    [Fact]
    public void Every_cut_inside_a_trace_is_called_truncated()
    {
        byte[] whole = new SegyBuilder(Events.Planes(6, 60)).ToBytes();
        foreach (int length in Enumerable.Range(3601, whole.Length - 3601).Where(length => length % 7 == 0 && (length - 3600) % 480 != 0))
        {
            string path = Write("in.sgy", whole[..length]);
            var error = Record.Exception(() => Survey.Open(path).Dispose());
            Assert.True(error is InputException && error.Message.Contains("is truncated", StringComparison.Ordinal), $"{length}: {error}");
        }
    }

    [Fact]
    public void A_wrong_option_is_blamed_and_not_the_copy() =>
        Refused("It is whole as 9 traces of 60 ieee samples", "info", Write("in.sgy", new SegyBuilder(Ramp(9, 60))), "--samples", "61");

    [Fact]
    public void Sample_intervals_that_vary_get_a_warning()
    {
        string path = Write("in.sgy", new SegyBuilder(Ramp(40, 60)).With(Interval, i => i is 8 or 9 ? 2000 : 4000));
        Assert.Contains("intervals that vary, from 2,000 to 4,000", Warning(path), StringComparison.Ordinal);
    }

    [Fact]
    public void Blank_headers_on_every_second_trace_do_not_double_the_trace_length()
    {
        byte[] bytes = new SegyBuilder(Ramp(48, 60)).ToBytes();
        for (int trace = 1; trace < 48; trace += 2)
        {
            bytes.AsSpan(3600 + 480 * trace, 480).Clear();
        }
        using var survey = Survey.Open(Write("in.sgy", bytes));
        Assert.Equal((48, 60), (survey.Traces, survey.Samples));
    }

    // Linear interpolation restores it exactly.
    private static Panel Ramp(int traces, int samples) => Events.Of(1, traces, samples, (_, x, t) => (2 * x + 2) * (t % 7 - 3.5));

    private static string Warning(string path) => (string)Run("info", path, "--json").Json["warnings"]![0]!;
}
