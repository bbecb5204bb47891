using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Geometry;

/// <summary>What lies beside what. Each dead trace is one that its neighbours in the file would restore wrongly.</summary>
public sealed class ArrangementTests : FieldFileTest
{
    private const int Width = 14;

    private static readonly Panel Cube = EventsAt(10 * Width, i => i / Width + i % Width);
    private static readonly int[] DeadInline = [.. Enumerable.Range(4 * Width, Width)];
    private static readonly SegyBuilder Unnumbered = Holed(Cube, DeadInline);

    [Theory]
    [InlineData(9, 21)]
    [InlineData(221, 225)]
    public void A_cube_is_found_by_numbers_in_other_bytes(int inline, int crossline)
    {
        AssertCube(Unnumbered.With(inline, i => 100 + i / Width).With(crossline, i => 300 + i % Width));
        AssertFound($"bytes {inline} and {crossline}");
        AssertWarned("no coordinates confirm");
    }

    [Fact]
    public void A_cube_is_found_by_numbers_that_are_floats()
    {
        static long Bits(int number) => BitConverter.SingleToInt32Bits(number);
        AssertCube(Unnumbered.With(Inline, i => Bits(120 + i / Width)).With(Crossline, i => Bits(250 + i % Width)), "--fill-gaps");
        AssertFound("floats");
    }

    [Fact]
    public void A_cube_is_found_by_numbers_of_two_bytes()
    {
        var file = Unnumbered.With(Inline, i => ((100 + i / Width) << 16) + 300 + i % Width);
        AssertCube(file, "--inline-byte", "189", "--crossline-byte", "191");
        AssertCube(file);
        AssertFound("bytes 189 and 191");
    }

    [Fact]
    public void A_rotated_cube_is_found_by_its_coordinates()
    {
        AssertCube(
            Unnumbered
                .With(CdpX, i => 500_000 + 20 * (i % Width) - 15 * (i / Width))
                .With(CdpY, i => 600_000 + 15 * (i % Width) + 20 * (i / Width))
        );
        AssertFound("its coordinates form");
    }

    [Fact]
    public void One_wild_inline_number_leaves_the_cube_as_it_is()
    {
        AssertCube(Unnumbered.AsCube(Width).With(Inline, i => i == 30 ? 99_999 : 100 + i / Width));
        AssertWarned("stray inline");
    }

    [Fact]
    public void One_wild_shot_number_does_not_cut_its_shot()
    {
        var truth = EventsAt(60, i => i % 30);
        var file = Holed(truth, 11).With(Cdp, _ => 0).With(Shot, i => i == 10 ? 777 : 1 + i / 30).With(Channel, i => 1 + i % 30);
        AssertRestored(truth, Restore(file), 11);
        AssertWarned("stray shot");
    }

    [Theory]
    [InlineData(GroupX)]
    [InlineData(GroupY)]
    public void One_wild_receiver_changes_nothing_else_in_demultiple(int position)
    {
        const int Stray = 100;
        var line = MarineLines.Fixed(multiples: true, stations: 16);
        long[] coordinates = line.Column(Write("line.sgy", line), position);
        int[] others = [.. Enumerable.Range(0, 256).Where(i => i != Stray)];
        var expected = Process("demultiple", line.Only(others), "--method", "srme");
        var output = Process("demultiple", line.With(position, i => coordinates[i] + (i == Stray ? 5_000_000 : 0)), "--method", "srme");
        Assert.Equal(expected.Values, output.Take(others).Values);
        Assert.Equal(line.Traces[Stray].ToArray(), output[Stray].ToArray());
        AssertWarned("such as trace 101");
    }

    [Fact]
    public void Cables_are_restored_apart() =>
        AssertParts(file =>
            file.With(Shot, _ => 1)
                .With(Channel, i => i + 1)
                .With(Offset, i => (long)double.Hypot(1000 + 25 * (i % 20), 100 * (i / 20)))
                .With(GroupX, i => 1000 + 25 * (i % 20))
                .With(GroupY, i => 100 * (i / 20))
        );

    [Fact]
    public void Lines_are_restored_apart() => AssertParts(file => file.With(Cdp, i => 101 + i % 20));

    [Fact]
    public void Azimuth_sectors_are_restored_apart() =>
        AssertParts(file => file.With(Cdp, _ => 500).With(Offset, i => 100 + 100 * (i % 20)));

    [Fact]
    public void Shots_without_a_record_number_are_restored_apart_though_a_dead_trace_is_blank() =>
        AssertParts(
            file =>
                file.With(SourcePoint, i => i is 19 or 40 ? 0 : 1 + i / 20)
                    .With(Channel, i => 1 + i % 20)
                    .With(Offset, i => 100 + 25 * (i % 20)),
            "source point number"
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Interleaved_components_are_restored_apart(bool coded)
    {
        var truth = EventsAt(72, i => i / 3 + 20 * (i % 3));
        var file = Holed(truth, 31, 50).With(Cdp, _ => 0).With(Offset, i => 50 + 25 * (i / 3)).With(Code, i => coded ? 12 + i % 3 : 1);
        AssertRestored(truth, Restore(file), 31, 50);
        AssertFound("3 components");
    }

    [Fact]
    public void Angle_stacks_are_restored_as_cubes()
    {
        var truth = EventsAt(3 * 48, i => i / 24 + i / 3 % 8 + 20 * (i % 3));
        var file = Holed(truth, 58, 83).With(Cdp, i => 1 + i / 3).With(Inline, i => 1 + i / 24).With(Crossline, i => 1 + i / 3 % 8);
        AssertRestored(truth, Restore(file.With(Offset, i => 10 + 10 * (i % 3))), 58, 83);
        AssertFound("3 offsets or angles");
    }

    [Fact]
    public void An_unsorted_gather_is_restored_in_order_of_offset()
    {
        static int Place(int i) => 17 * i % 40;
        var truth = EventsAt(40, i => Place(i));
        AssertRestored(truth, Restore(Holed(truth, 6, 11).With(Cdp, _ => 500).With(Offset, i => 100 + 25 * Place(i))), 6, 11);
        AssertFound("in order of offset");
    }

    [Fact]
    public void An_uneven_gather_is_restored_at_its_true_offsets()
    {
        static int Metres(int i) => 80 * (i / 2) + 10 * (i % 2);
        var truth = EventsAt(40, i => Metres(i) / 25.0);
        AssertRestored(truth, Restore(Holed(truth, 10, 25).With(Cdp, _ => 500).With(Offset, i => 100 + Metres(i))), 10, 25);
        AssertFound("unevenly spaced");
    }

    private void AssertCube(SegyBuilder file, params string[] options) => AssertRestored(Cube, Restore(file, options), DeadInline);

    // Three parts of 20 traces, with a dead trace at the end of one and the start of another.
    private void AssertParts(Func<SegyBuilder, SegyBuilder> headers, string finding = "start again")
    {
        var truth = EventsAt(60, i => i % 20);
        var file = Holed(truth, 19, 40).With(Cdp, _ => 0);
        var asShots = Restore(file.With(Shot, i => 1 + i / 20).With(Channel, i => 1 + i % 20));
        Assert.Equal(asShots.Values, Restore(headers(file)).Values);
        AssertFound(finding);
    }
}
