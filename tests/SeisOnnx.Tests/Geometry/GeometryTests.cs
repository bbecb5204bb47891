using CsCheck;
using SeisOnnx.Geometry;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Geometry;

public sealed class GeometryTests : FolderTest
{
    private static readonly SegyBuilder Line = new(Events.Layers(240, 16));
    private static readonly SegyBuilder Cube = Line.AsCube(20);

    private static readonly Dictionary<string, (SegyBuilder File, string Found)> Surveys = new()
    {
        ["stack with a shot number on each trace"] = (Line.With(Shot, i => i), "one section"),
        ["stack with repeated shot points"] = (Line.With(Shot, i => i / 4).With(Channel, i => i), "one section"),
        ["descending stack with a shot point for 12 traces"] = (Line.With(Shot, i => i / 12).With(Cdp, i => 900 - i), "one section"),
        ["one inline"] = (Line.With(Inline, _ => 7).With(Crossline, i => i), "one section"),
        ["diagonal line"] = (Line.With(Inline, i => i).With(Crossline, i => 2 * i), "crooked line"),
        ["winding line"] = (Line.With(Inline, i => (int)(6 * Math.Sin(i / 9.0))).With(Crossline, i => i / 2), "crooked line"),
        ["staircase"] = (Line.With(Inline, i => (i + 1) / 2).With(Crossline, i => i / 2), "crooked line"),
        ["junk in the key bytes"] = (Line.With(Inline, i => i * i * 7919).With(Crossline, i => i * 104729 % 65521), "one section"),
        ["unequal shots"] = (
            Line.With(Shot, i => i < 50 ? 3
                    : i < 220 ? 4
                    : 9)
                .With(Offset, i => 25 * i),
            "3 shot gathers of 20 to 170"
        ),
        ["low-fold CDP gathers"] = (Line.With(Cdp, i => i / 3).With(Shot, i => i).With(Offset, i => 100 * (i % 3)), "80 CDP gathers of 3"),
        ["shots and CDPs along one inline"] = (
            Line.With(Shot, i => i / 24).With(Cdp, i => i / 24 * 2 + i % 24).With(Offset, i => i % 24),
            "10 shot gathers"
        ),
        ["cube"] = (Cube, "cube of 12 x 20"),
        ["cube with its inline as the shot number"] = (Cube.With(Shot, i => i / 20), "cube of 12 x 20"),
        ["stepped, descending and negative"] = (
            Line.With(Inline, i => 10 - 4 * (i / 20)).With(Crossline, i => -50 + 5 * (i % 20)),
            "inlines -34 to 10 in steps of 4, crosslines -50 to 45 in steps of 5"
        ),
        ["snaking cube"] = (
            Cube.Only(Enumerable.Range(0, 240).Select(i => i / 20 % 2 == 0 ? i : i / 20 * 20 + 19 - i % 20)),
            "cube of 12 x 20"
        ),
        ["triangular cube"] = (Cube.Only(Enumerable.Range(0, 240).Where(i => i % 20 <= i / 20)), "66 places have no trace"),
        ["sparse cube"] = (
            Cube.Only(Enumerable.Range(0, 240).Where(i => i is 0 or 239 || new SeededRandom(i).Chance(0.35))),
            "cube of 12 x 20"
        ),
        ["binned gathers"] = (
            Line.With(Cdp, _ => 0).With(Inline, i => i / 24).With(Crossline, i => i / 4 % 6).With(Offset, i => 50 * (i % 4)),
            "prestack 3D, 60 bin gathers of 4"
        ),
        ["common-offset cubes"] = (
            Line.With(Cdp, i => i % 60).With(Inline, i => i % 60 / 6).With(Crossline, i => i % 6).With(Offset, i => i / 60),
            "prestack 3D, 4 common-offset cubes"
        ),
        ["3D shots"] = (
            Line.With(Shot, i => i / 60).With(Inline, i => i % 60 / 10).With(Crossline, i => i % 10 + i / 60).With(Offset, i => i % 60),
            "prestack 3D, 4 shot gathers"
        ),
        ["3D shots that share no bin"] = (
            Line.With(Shot, i => i / 60).With(Inline, i => i / 10).With(Crossline, i => i % 10).With(Offset, i => 100 + 30 * (i % 60)),
            "prestack 3D, 4 shot gathers"
        ),
    };

    public static TheoryData<string> Names => [.. Surveys.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_arrangement_is_found_and_printed(string name) =>
        Assert.Contains(Surveys[name].Found, Run("info", Write("in.sgy", Surveys[name].File)).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("inline", "12 inline gathers")]
    [InlineData("189", "12 byte 189 gathers")]
    [InlineData("none", "one section")]
    public void Gather_by_overrides_what_is_found(string key, string found) =>
        Assert.Contains(found, Run("info", Write("in.sgy", Cube), "--gather-by", key).Output, StringComparison.Ordinal);

    [Fact]
    public void A_shuffled_cube_gives_the_sorted_cubes_result()
    {
        var truth = Events.Planes(12, 64, lines: 10);
        var sorted = new SegyBuilder(truth.Keep(truth.Without(5, 40, 41, 77))).AsCube(12);
        int[] order = [.. Enumerable.Range(0, 120).OrderBy(i => new SeededRandom(i).Uniform())];
        Run("interpolate", Write("sorted.sgy", sorted), At("a.sgy"));
        Run("interpolate", Write("shuffled.sgy", sorted.Only(order)), At("b.sgy"));
        Assert.Equal(Load(At("a.sgy")).Take(order).Values, Load(At("b.sgy")).Values);
    }

    [Fact]
    public void Duplicate_keys_get_a_message_and_a_dead_duplicate_takes_its_twins_samples()
    {
        var twice = Cube.Only(Enumerable.Range(0, 240).Append(45));
        twice.Traces[240].Clear();
        Assert.Contains(
            "duplicate keys at 1 places, such as inline 102, crossline 305",
            Run("interpolate", Write("in.sgy", twice), At("out.sgy"), "--method", "linear").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(Line.Traces[45], Load(At("out.sgy"))[240]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Dead_traces_with_blank_headers_keep_their_places(bool cube)
    {
        int[] dead = [0, 39, 40, 45, 46, 47, 239];
        var holed = Line with { Traces = Line.Traces.Keep(Line.Traces.Without(dead)) };
        (int Byte, Func<int, long> Value)[] keys = cube
            ? [(Inline, i => 100 + i / 20), (Crossline, i => 300 + i % 20)]
            : [(Shot, i => 1 + i / 20), (Channel, i => 1 + i % 20)];
        SegyBuilder Keyed(bool blank) =>
            keys.Append((Cdp, i => i + 1))
                .Aggregate(holed, (segy, key) => segy.With(key.Item1, i => blank && dead.Contains(i) ? 0 : key.Item2(i)));
        Run("interpolate", Write("keyed.sgy", Keyed(false)), At("a.sgy"), "--method", "linear");
        Run("interpolate", Write("blank.sgy", Keyed(true)), At("b.sgy"), "--method", "linear");
        Assert.Equal(Load(At("a.sgy")).Values, Load(At("b.sgy")).Values);
    }

    [Theory]
    [InlineData(1, 600, 280, 60)]
    [InlineData(100, 70, 30, 18)]
    public void A_gap_across_a_cut_is_seen_from_both_sides(int lines, int traces, int first, int width)
    {
        TraceState[] states =
        [
            .. Enumerable
                .Range(0, lines * traces)
                .Select(i => i % traces >= first && i % traces < first + width ? TraceState.Missing : TraceState.Live),
        ];
        Extent[] parts = [.. PanelPlan.Of(0, new TraceGrid("", lines, traces, 0), 10, states).Select(window => window.Traces).Distinct()];
        Assert.InRange(parts[0].CoreEnd, first + 1, first + width - 1);
        Assert.All(parts, part => Assert.True(part.Start < first - 3 && part.End > first + width + 3));
    }

    [Fact]
    public void The_cores_of_a_split_axis_cover_it_once_and_have_their_halos() =>
        Gen.Select(Gen.Int[1, 5000], Gen.Int[0, 40], Gen.Int[20, 700], Gen.OneOf(1, 4, 8))
            .ForAll(500, drawn =>
            {
                var (size, halo, room, multiple) = drawn;
                var parts = Extent.Split(size, 2 * (halo + multiple) + room, halo, multiple);
                Assert.Equal(Enumerable.Range(0, size), parts.SelectMany(part => Enumerable.Range(part.CoreStart, part.CoreCount)));
                Assert.All(parts, part =>
                    Assert.True(
                        part.Start % multiple == 0
                            && part.Count <= 2 * (halo + multiple) + room
                            && part.Start <= Math.Max(0, part.CoreStart - halo)
                            && part.End >= Math.Min(size, part.CoreEnd + halo)
                    )
                );
            });
}
