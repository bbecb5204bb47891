using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Interpolation;

/// <summary>The default network in cubes, where it sees one direction and has the other among its inputs.</summary>
public sealed class CubeTests : FolderTest
{
    [Theory]
    [InlineData("random:0.5", 20, 0)]
    [InlineData("regular:2", 0, 30)]
    [InlineData("gaps:4:15", 20, 0)]
    public void One_direction_is_enough_for_the_usual_masks(string mask, int inlines, int crosslines)
    {
        var cube = new Panel(20, 30, 1);
        int[][] slices = Needed(cube, TraceMask.Parse(mask, 1).Keeps(cube));
        Assert.Equal((inlines, crosslines), (slices.Count(slice => slice.Length == 30), slices.Count(slice => slice.Length == 20)));
    }

    [Fact]
    public void A_dead_inline_and_a_dead_crossline_are_each_seen_from_across()
    {
        var cube = new Panel(20, 30, 1);
        bool[] live = [.. Enumerable.Range(0, cube.Count).Select(trace => trace / 30 != 7 && trace % 30 != 11)];
        var unseen = Enumerable.Range(0, cube.Count).Where(trace => !live[trace]).Except(Needed(cube, live).SelectMany(slice => slice));
        Assert.Equal([7 * 30 + 11], unseen);
    }

    // Each line of one direction is white noise from trace to trace, and only the other direction can tell a missing trace.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_only_one_direction_knows_is_used_whichever_it_is(bool alongLines)
    {
        var random = new SeededRandom(3);
        double[] shifts = [.. Enumerable.Range(0, 30).Select(_ => random.Uniform(0, 40))];
        var truth = Events.Of(24, 30, 64, (y, x, t) => Math.Sin(0.5 * (t + (alongLines ? shifts[y] + 0.3 * x : shifts[x] + 0.3 * y))));
        bool[] live = TraceMask.Random(0.3, 2).Keeps(truth);
        Assert.InRange(Events.Snr(truth, Interpolate(truth.Keep(live)), live), 9, 100);
    }

    [Fact]
    public void A_hole_is_restored_the_same_when_a_far_inline_is_dead_too()
    {
        var truth = Events.Of(56, 44, 32, (y, x, t) => Math.Sin(0.5 * (t + 0.2 * x + 4 * Math.Sin(y / 5.0))));
        bool[] hole = Holed(truth, corner: 6, side: 12);
        double Snr(bool[] live) => Events.Snr(truth, Interpolate(truth.Keep(live)), hole);
        double alone = Snr(hole);
        Assert.InRange(alone, 6, 100);
        Assert.Equal(alone, Snr([.. hole.Select((live, trace) => live && trace / 44 is not (46 or 50))]), 0.5);
    }

    [Fact]
    public void A_hole_is_checked_on_whole_copies_of_itself_and_apart_from_a_dead_line()
    {
        var cube = new Panel(44, 44, 0);
        bool[] live = [.. Holed(cube, corner: 16, side: 12).Select((known, trace) => known && trace / 44 != 42)];
        var kinds = LikeGaps.Of(cube, Array.ConvertAll(live, known => known ? TraceState.Live : TraceState.Missing));
        Assert.Equal([44, 144], kinds.Select(kind => kind.RealDifficulty.Length));
        var trials = kinds[1].Choose(3);
        Assert.Equal(3, trials.Count);
        Assert.All(trials, hidden => Assert.Equal(kinds[1].RealDifficulty, kinds[1].Difficulty(hidden)));
    }

    [Fact]
    public void Blocks_join_without_a_seam_and_recorded_traces_stay()
    {
        var truth = Events.Of(70, 72, 32, (y, x, t) => Math.Sin(0.5 * (t + 5 * Math.Sin((x + 0.6 * y) / 15.0))));
        bool[] live = TraceMask.Random(0.5, 4).Keeps(truth);
        var result = Interpolate(truth.Keep(live));
        Assert.Equal(truth.Keep(live).Values, result.Keep(live).Values);
        double[] scores =
        [
            .. truth
                .Slices()
                .Select(slice => Events.Snr(truth.Take(slice), result.Take(slice), Array.ConvertAll(slice, trace => live[trace]))),
        ];
        Assert.All(scores[30..40].Concat(scores[101..111]), snr => Assert.InRange(snr, scores.Average() - 5, 100));
    }

    [Fact]
    public void Refining_leaves_the_default_networks_cube_alone_and_no_other()
    {
        var truth = Events.Planes(20, 64, lines: 14);
        string input = Write("in.npy", truth.Keep(TraceMask.Random(0.5, 1).Keeps(truth)));
        float[] Result(string stages)
        {
            Run("run", Write("own.yaml", $"stages: [{stages}]"), "--input", input, "--output", At("out.npy"));
            return Load(At("out.npy")).Values;
        }
        Assert.Equal(Result("normalize, generator, restore"), Result("normalize, generator, refine, restore"));
        const string Earlier = "generator: {model: interpolate-v1}";
        Assert.NotEqual(Result($"normalize, {{{Earlier}}}, restore"), Result($"normalize, {{{Earlier}}}, refine, restore"));
    }

    private static bool[] Holed(Panel cube, int corner, int side) =>
        [
            .. Enumerable
                .Range(0, cube.Count)
                .Select(trace => (uint)(trace / cube.Traces - corner) >= side || (uint)(trace % cube.Traces - corner) >= side),
        ];

    private static int[][] Needed(Panel cube, bool[] live) => CubeDirections.Needed(cube, live, trace => !live[trace]);
}
