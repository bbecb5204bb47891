using SeisOnnx.Interpolation;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Interpolation;

public sealed class SliceTests : FolderTest
{
    [Fact]
    public void Slices_of_every_frequency_give_the_record_back()
    {
        var random = new SeededRandom(1);
        var shot = Events.Of(3, 4, 20, (_, _, _) => random.Normal());
        var band = FrequencySlices.Between(0, 0.5, shot);
        Assert.InRange(Recovery.Of(shot.Values, band.Replace(shot.Blank(), i => band.Slice(shot, i), Work.Serial).Values).SnrDb, 110, 200);
    }

    [Fact]
    public void The_pipeline_finds_each_shots_grid_and_beats_linear_interpolation()
    {
        Run("simulate", Write("survey.yaml", Modelling.SimulateTests.Cube), At("shots.sgy"));
        Run("mask", At("shots.sgy"), At("holed.sgy"), "--pattern", "random:0.7");
        double Score(string high)
        {
            Run(
                "run",
                "frequency-slices",
                "--input",
                At("holed.sgy"),
                "--output",
                At("out.sgy"),
                "--set",
                "stages.slices.low=0",
                "--set",
                $"stages.slices.high={high}"
            );
            return (double)Run("compare", At("shots.sgy"), At("out.sgy"), "--masked", At("holed.sgy"), "--json").Json["removedSnrDb"]!;
        }
        Assert.InRange(Score("9") - Score("0"), 3, 100);
        Panel holed = Load(At("holed.sgy")),
            restored = Load(At("out.sgy"));
        Assert.Equal(
            holed.Values,
            restored.Keep([.. Enumerable.Range(0, holed.Count).Select(trace => holed[trace].ContainsAnyExcept(0))]).Values
        );
    }

    [Fact]
    public void A_line_is_not_a_grid_of_receivers() =>
        Refused(
            "do not form a grid",
            "run",
            "frequency-slices",
            "--input",
            Write("line.sgy", MarineLines.Towed(true)),
            "--output",
            At("out.sgy")
        );

    [Fact]
    public void The_square_mask_takes_the_middle_of_a_cube_of_many_panels()
    {
        Run("mask", Write("cube.npy", Events.Of(202, 202, 2, (_, _, _) => 1)), At("holed.npy"), "--pattern", "square:0.5");
        Assert.Equal(
            Events.Of(202, 202, 2, (y, x, _) => y is >= 29 and < 172 && x is >= 29 and < 172 ? 0 : 1).Values,
            Load(At("holed.npy")).Values
        );
        Assert.Equal([true, false, false, true], TraceMask.Square(0.5).Keeps(new Panel(1, 4, 1)));
    }
}
