using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.NewTraces;

public sealed class ExpansionTests : FolderTest
{
    private static readonly SegyBuilder Line = new(Events.Planes(40, 100));

    private static readonly SegyBuilder Cube = new SegyBuilder(Events.Planes(14, 64, lines: 12))
        .AsCube(14)
        .With(Scalar, _ => -10)
        .With(CdpX, i => 5_000_000 + 200 * (i % 14) - 120 * (i / 14))
        .With(CdpY, i => 60_000_000 + 120 * (i % 14) + 200 * (i / 14));

    [Fact]
    public void Filling_gaps_gives_back_the_complete_files_keys_and_sequence_numbers()
    {
        var complete = Line.With(Cdp, i => 500 - 2 * i).With(Scalar, _ => -100).With(CdpX, i => 1250 * i) with
        {
            Binary = [(3501, 1, 2), (3513, 8, 40)],
        };
        var holed = complete.Only(Enumerable.Range(0, 40).Except([7, 8, 9, 30])).With(1, i => i + 1) with
        {
            Binary = [(3501, 1, 2), (3513, 8, 36)],
        };
        AssertLike(complete, Expand(holed, "--fill-gaps"), 1, Cdp, CdpX, Code);
        Assert.Equal(complete.ToBytes()[..3600], File.ReadAllBytes(At("out.sgy"))[..3600]);
    }

    [Fact]
    public void Coordinates_are_interpolated_in_metres_where_neighbours_have_different_scalars()
    {
        string output = Expand(
            Line.With(Scalar, i => i < 10 ? -10 : -100)
                .With(CdpX, i => (i < 10 ? 10 : 100) * 25 * i)
                .Only(Enumerable.Range(0, 40).Except([9, 10])),
            "--fill-gaps"
        );
        Assert.Equal(
            Enumerable.Range(0, 40).Select(i => 25.0 * i),
            Line.Column(output, CdpX).Zip(Line.Column(output, Scalar), (x, scalar) => (double)x / -scalar)
        );
    }

    [Fact]
    public void Each_shot_is_filled_between_its_own_ends()
    {
        var shots = Line.With(Shot, i => 1 + i / 20)
            .With(Channel, i => 1 + i % 20)
            .With(Offset, i => 100 + 25 * (i % 20))
            .With(Cdp, _ => 0);
        string output = Expand(shots.Only(Enumerable.Range(0, 40).Except([5, 19, 20, 31, 32])), "--fill-gaps");
        AssertLike(shots.Only(Enumerable.Range(0, 40).Except([19, 20])), output, Shot, Channel, Offset);
    }

    [Fact]
    public void Cdp_gathers_are_filled_by_their_rounded_offsets()
    {
        var gathers = Line.With(Cdp, i => 1 + i / 20).With(Shot, i => i).With(Offset, i => (long)(12.5 * (i % 20)));
        long[] offsets = Line.Column(Expand(gathers.Only(Enumerable.Range(0, 40).Except([4, 25, 26, 27])), "--fill-gaps"), Offset);
        Assert.Equal(40, offsets.Length);
        Assert.All(offsets.Index(), offset => Assert.Equal(12.5 * (offset.Index % 20), offset.Item, 1.0));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cube_is_filled_inside_its_outline_and_keeps_its_sorting(bool byCrossline)
    {
        int[] inside =
        [
            .. Enumerable.Range(0, 168).Select(i => byCrossline ? i % 12 * 14 + i / 12 : 167 - i).Where(i => i / 14 + i % 14 > 3),
        ];
        string output = Expand(Cube.Only(inside.Where(i => i / 14 != 6 && i % 14 != 9 && i != 130)), "--fill-gaps");
        AssertLike(Cube.Only(inside), output, Inline, Crossline, CdpX, CdpY, Code);
    }

    [Fact]
    public void Upsampling_a_cube_renumbers_only_the_key_that_has_no_room()
    {
        var outcome = Run(
            "interpolate",
            Write("in.sgy", Cube.With(Inline, i => 100 + 2 * (i / 14))),
            At("out.sgy"),
            "--upsample",
            "2",
            "--method",
            "wiener"
        );
        var fine = new SegyBuilder(Events.Planes(27, 64, lines: 23, spacing: 0.5))
            .AsCube(27)
            .With(CdpX, i => 5_000_000 + 100 * (i % 27) - 60 * (i / 27));
        AssertLike(fine, At("out.sgy"), Inline, Crossline, CdpX, 1);
        Assert.Contains("renumbered to 300 + 2 x (crossline - 300)", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("(inline -", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_array_can_be_upsampled()
    {
        Run("interpolate", Write("in.npy", Line.Traces), At("out.npy"), "--upsample", "3");
        var fine = Events.Planes(118, 100, spacing: 1 / 3.0);
        Assert.True(Events.Snr(fine, Load(At("out.npy")), [.. Enumerable.Range(0, 118).Select(i => i % 3 == 0)]) > 20);
    }

    [SkippableFact]
    public void Segyio_sees_a_regular_cube_after_filling()
    {
        string output = Expand(Cube.Only(Enumerable.Range(0, 168).Where(i => i / 14 != 4 && i != 20)), "--fill-gaps");
        Assert.Equal([12, 14, 64], Processes.Python("segyio", "result = segyio.tools.cube(args[0]).shape", output).Numbers());
    }

    [Fact]
    public void A_stray_key_cannot_ask_for_millions_of_traces() =>
        Refused(
            "new traces, and the limit is",
            "interpolate",
            Write("in.sgy", Line.With(Cdp, i => i < 39 ? i : 2_000_000_000)),
            At("out.sgy"),
            "--fill-gaps"
        );

    [Fact]
    public void A_file_without_keys_cannot_be_filled() =>
        Refused("no key", "interpolate", Write("in.sgy", Line.With(Cdp, _ => 0)), At("out.sgy"), "--fill-gaps");

    private string Expand(SegyBuilder segy, string option)
    {
        Run("interpolate", Write("in.sgy", segy), At("out.sgy"), option, "--method", "wiener");
        return At("out.sgy");
    }

    private void AssertLike(SegyBuilder expected, string output, params int[] fields)
    {
        string complete = Write("expected.sgy", expected);
        Assert.All(fields, field => Assert.Equal(expected.Column(complete, field), expected.Column(output, field)));
        Assert.True(SeisOnnx.Metrics.Recovery.Of(expected.Traces.Values, Load(output).Values).SnrDb > 20);
    }
}
