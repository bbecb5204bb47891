using System.Buffers.Binary;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.NewTraces;

/// <summary>The headers of traces that are created or restored.</summary>
public sealed class NewHeaderTests : FolderTest
{
    private const int SourceX = 73,
        Units = 89;

    private static readonly SegyBuilder Gather = new SegyBuilder(Events.Planes(8, 40))
        .With(Shot, _ => 7)
        .With(Channel, i => 1 + i)
        .With(Cdp, _ => 0)
        .With(Offset, i => 100 + 50 * i);

    private static readonly SegyBuilder Placed = Gather
        .With(Scalar, _ => -10)
        .With(SourceX, _ => 5_000_000)
        .With(GroupX, i => 5_001_000 + 500 * i);

    [Theory]
    [InlineData(11)]
    [InlineData(130)]
    public void New_and_restored_traces_get_their_neighbours_code(int code)
    {
        string output = Interpolate(Gather.With(Code, i => i == 3 ? 2 : code), "--upsample", "2");
        Assert.Equal(Enumerable.Repeat((long)code, 15), Gather.Column(output, Code));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_dead_trace_whose_position_was_zeroed_gets_it_back(int dead)
    {
        byte[] complete = Placed.ToBytes();
        byte[] input = [.. complete];
        var header = input.AsSpan(3600 + dead * Placed.RecordBytes, 240);
        header[36..88].Clear();
        header[Code] = 2;
        var outcome = Run("interpolate", Write("in.sgy", input), At("out.sgy"), "--method", "linear");
        Assert.Contains("lack a position", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(Header(complete, dead), Header(File.ReadAllBytes(At("out.sgy")), dead));
    }

    [Fact]
    public void A_blank_header_is_rebuilt_and_does_not_drag_new_traces_towards_the_origin()
    {
        byte[] input = Placed.With(109, _ => 200).ToBytes();
        input.AsSpan(3600 + 3 * Placed.RecordBytes, Placed.RecordBytes).Clear();
        Run("interpolate", Write("in.sgy", input), At("out.sgy"), "--method", "linear", "--upsample", "2");
        long[] Column(int position) => Placed.Column(At("out.sgy"), position);
        Assert.Equal(Steps(5_001_000, 250), Column(GroupX));
        Assert.Equal(Steps(100, 25), Column(Offset));
        Assert.Equal(Steps(1, 1), Column(Channel));
        Assert.Equal(Steps(200, 0), Column(109));
        Assert.Equal(Steps(40, 0), Column(Samples));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void A_dead_trace_that_truly_lies_at_the_origin_stays_there(int dead)
    {
        var line = Gather.With(GroupX, i => 50 * (i - dead) + (i == dead ? 0 : i % 3)).With(Code, i => i == dead ? 2 : 1);
        Assert.Equal(0, line.Column(Interpolate(line), GroupX)[dead]);
    }

    [Theory]
    [InlineData(4, 2_59_59_00, 3_00_01_00, 3_00_00_00)]
    [InlineData(4, -10_00_30_00, -9_58_30_00, -9_59_30_00)]
    [InlineData(4, 179_59_58_00, -179_59_54_00, -179_59_58_00)]
    [InlineData(3, 359_99, 3, 1)]
    public void Angles_are_interpolated_as_angles(int units, int first, int second, int between)
    {
        // Byte 89 has two bytes, which are the first two of this word.
        var pair = Gather.Only([0, 1]).With(Scalar, _ => -100).With(Units, _ => units << 16).With(GroupX, i => i == 0 ? first : second);
        Assert.Equal([first, between, second], pair.Column(Interpolate(pair, "--upsample", "2"), GroupX));
    }

    [Fact]
    public void An_unsigned_offset_follows_the_coordinates_past_the_source()
    {
        var split = Gather.With(SourceX, _ => 1175).With(GroupX, i => 1000 + 50 * i).With(Offset, i => Math.Abs(50 * i - 175));
        Assert.Equal(Steps(-175, 25).Select(Math.Abs), split.Column(Interpolate(split, "--upsample", "2"), Offset));
    }

    [Fact]
    public void The_extensions_offset_and_the_long_count_of_revision_2_follow()
    {
        var segy = Gather with { ExtraHeaders = 1, Binary = [(3501, 1, 2), (3507, 4, 1), (3213, 2, 8), (3261, 4, 8)] };
        byte[] input = segy.ToBytes();
        for (int trace = 0; trace < 8; trace++)
        {
            var extension = input.AsSpan(3840 + trace * segy.RecordBytes, 240);
            extension.Clear();
            BinaryPrimitives.WriteDoubleBigEndian(extension[128..], 100.25 + 50 * trace);
            "SEG00001"u8.CopyTo(extension[232..]);
        }
        Run("interpolate", Write("in.sgy", input), At("out.sgy"), "--method", "linear", "--upsample", "2");
        byte[] output = File.ReadAllBytes(At("out.sgy"));
        Assert.Equal(
            Steps(100, 25).Select(offset => offset + 0.25),
            Enumerable.Range(0, 15).Select(trace => BinaryPrimitives.ReadDoubleBigEndian(output.AsSpan(3968 + trace * segy.RecordBytes)))
        );
        Assert.Equal((15, 15), (output[3213], output[3263]));
    }

    [Fact]
    public void The_fold_and_the_trace_numbers_of_cdp_gathers_follow()
    {
        var gathers = new SegyBuilder(Events.Planes(16, 40)) { Binary = [(3501, 1, 2), (3227, 2, 8), (3293, 4, 8)] }
            .With(Cdp, i => 500 + i / 8)
            .With(25, i => 1 + i % 8)
            .With(Offset, i => 100 + 50 * (i % 8));
        string output = Interpolate(gathers, "--upsample", "2");
        Assert.Equal([.. Steps(1, 1), .. Steps(1, 1)], gathers.Column(output, 25));
        Assert.Equal((15, 15), (File.ReadAllBytes(output)[3227], File.ReadAllBytes(output)[3295]));
    }

    [Fact]
    public void Su_gets_its_new_trace_count_and_spacing()
    {
        var su = Gather.With(Inline, _ => BitConverter.SingleToInt32Bits(50)).With(205, _ => 8);
        Run("interpolate", Write("in.su", su.ToBytes()[3600..]), At("out.su"), "--method", "linear", "--upsample", "2");
        string output = Write("out.sgy", [.. new byte[3600], .. File.ReadAllBytes(At("out.su"))]);
        Assert.Equal(Steps(BitConverter.SingleToInt32Bits(25), 0), su.Column(output, Inline));
        Assert.Equal(Steps(15, 0), su.Column(output, 205));
    }

    [Fact]
    public void New_stations_get_every_component_and_auxiliary_traces_stay_where_they_are()
    {
        // A time break, then eight stations of two components.
        var wave = Events.Planes(8, 40);
        var shot = new SegyBuilder(Events.Of(1, 17, 40, (_, i, t) => i == 0 ? t : wave[(i - 1) / 2][i % 2 == 1 ? t : 39 - t]))
            .With(Shot, _ => 7)
            .With(Cdp, _ => 0)
            .With(Channel, i => i == 0 ? -1 : 1 + (i - 1) / 2)
            .With(Code, i => i == 0 ? 4 : 11 + (i - 1) % 2)
            .With(Offset, i => i == 0 ? 0 : 100 + 50 * ((i - 1) / 2));
        string output = Interpolate(shot, "--upsample", "2");
        Assert.Equal([4, .. Steps(0, 0).SelectMany(_ => (long[])[11, 12])], shot.Column(output, Code));
        Assert.Equal([0, .. Steps(100, 25).SelectMany(offset => (long[])[offset, offset])], shot.Column(output, Offset));
        Assert.Equal([-1, .. Steps(1, 1).SelectMany(channel => (long[])[channel, channel])], shot.Column(output, Channel));
        Assert.Equal(Enumerable.Range(1, 31).Select(number => (long)number), shot.Column(output, 1));
    }

    private static long[] Steps(long first, long step) => [.. Enumerable.Range(0, 15).Select(i => first + step * i)];

    private static byte[] Header(byte[] file, int trace) => file.AsSpan(3600 + trace * Placed.RecordBytes, 240).ToArray();

    [Fact]
    public void A_gather_that_crosses_a_whole_degree_stays_one_gather()
    {
        static long Packed(int seconds) => seconds / 3600 * 10_000 + seconds / 60 % 60 * 100 + seconds % 60;
        var gather = (Gather with { Traces = Events.Planes(32, 40) })
            .With(Units, _ => 4L << 16)
            .With(GroupX, i => Packed(3 * 3600 - 31 + 2 * i));
        string output = Interpolate(gather, "--upsample", "2");
        Assert.Equal(Enumerable.Range(3 * 3600 - 31, 63).Select(Packed), gather.Column(output, GroupX));
    }

    private string Interpolate(SegyBuilder segy, params string[] options)
    {
        Run(["interpolate", Write("in.sgy", segy), At("out.sgy"), "--method", "linear", .. options]);
        return At("out.sgy");
    }
}
