using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Geometry;

public sealed class StationTests : FolderTest
{
    [Fact]
    public void Each_estimator_of_spacing_withstands_its_own_fault()
    {
        Complex[] shuffled = [.. Enumerable.Range(0, 40).Select(i => i * 17 % 40 * new Complex(20, 15))];
        Assert.Equal(25, StationSpacing.MedianToNeighbours([shuffled]), 1e-9);
        Assert.Equal(25, StationSpacing.MedianOfMovingSteps([0, 25, 0, 25, 0, 0, 900]));
        Assert.Equal(12.5, StationSpacing.MeanNearMedianStep([12, 13, 12, 13, 50]));
        Assert.Equal(25, StationSpacing.MedianOfSingleSteps([25, 50, 50, 75, 25], [1, 2, 2, 3, 1], usualChange: 1));
    }

    [Fact]
    public void A_wild_receiver_and_a_live_trace_without_a_position_are_strays_but_a_dead_one_is_not()
    {
        var line = DippingEarth.Line(6, 10).Dead(trace => trace == 9);
        foreach (int position in (int[])[DippingEarth.SourceX, DippingEarth.SourceY, SegyBuilder.GroupX, DippingEarth.GroupY])
        {
            long[] values = line.Column(Write("line.sgy", line), position);
            values[8] = values[9] = 0;
            values[33] += position == SegyBuilder.GroupX ? 900_000 : 0;
            line = line.With(position, trace => values[trace]);
        }
        using var survey = Survey.Open(Write("line.sgy", line));
        Assert.Equal([8, 33], Enumerable.Range(0, survey.Traces).Where(trace => survey.Table.Strays[trace]));
        var (marine, _) = SeisOnnx.Multiples.LineGeometry.Of(survey);
        Assert.Contains(
            "2 traces whose source or receiver is far from the rest, such as trace 9.",
            marine.Warnings[0],
            StringComparison.Ordinal
        );
        Assert.Equal(25, marine.Spacing, 1e-6);
    }

    [Fact]
    public void The_coordinates_of_shots_need_no_second_reading_of_the_file()
    {
        var survey = Survey.Scan(TraceFile.Open(Write("line.sgy", DippingEarth.Line(4, 10))), new ReadOptions(), Work.Serial);
        Assert.False(survey.Table.Units.Feet);
        survey.Dispose();
        Assert.Equal(new Stations(new(400_060, 6_000_045), new(399_840, 5_999_880)), survey.Table.Coordinates[^1]);
    }
}
