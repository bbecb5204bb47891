using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Reports;

public sealed class RemovalPicturesTests : FolderTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stack_has_the_reflector_at_its_vertical_time_and_shows_the_share_that_was_removed(bool swath)
    {
        var segy = swath ? DippingEarth.Patch() : DippingEarth.Line();
        using var input = Survey.Open(Write("in.sgy", segy));
        using var output = Survey.Open(Write("out.sgy", segy with { Traces = segy.Traces.Blank().Combine(0, segy.Traces, 0.75f) }));
        var stack = BruteStack.Of(input, output.File, output.Index.States, null)!;
        Assert.InRange(stack.BinMetres, 6, 12.6);
        Assert.InRange(
            Recovery.Of(stack.Before.Blank().Combine(0, stack.Before, 0.75f).Values, stack.After.Values).SnrDb,
            100,
            double.PositiveInfinity
        );

        // The second plane has a negative sign, and lies at 260 to 285 ms under the middle of either survey.
        float[] middle = stack.After[stack.After.Traces / 2][50..85].ToArray();
        Assert.InRange(4 * (50 + Array.IndexOf(middle, middle.Min())), 256, 288);
        Assert.InRange(-middle.Min(), 3 * Statistics.Rms(stack.After[stack.After.Traces / 2][45..55]), double.PositiveInfinity);
    }

    [Fact]
    public void A_nearly_dead_channel_that_was_replaced_does_not_outshine_the_stack()
    {
        var line = DippingEarth.Line(shots: 12, channels: 20);
        var faint = Events.Of(1, 240, DippingEarth.Samples, (_, trace, t) => line.Traces[trace][t] * (trace % 20 == 4 ? 1e-4 : 1));
        using var input = Survey.Open(Write("in.sgy", line with { Traces = faint }));
        using var output = Survey.Open(Write("out.sgy", line));
        var stack = BruteStack.Of(input, output.File, output.Index.States, null)!;
        Assert.InRange(Statistics.Rms(stack.After.Values) / Statistics.Rms(stack.Before.Values), 1, 1.5);
    }

    [Fact]
    public void One_shot_has_no_stack()
    {
        using var input = Survey.Open(Write("in.sgy", DippingEarth.Line()));
        Assert.Null(BruteStack.Of(input, input.File, input.Index.States, [.. Enumerable.Range(40, 20)]));
    }

    [Fact]
    public void A_report_shows_middling_and_largest_changes_within_the_selection()
    {
        // The later the shot, the more it loses.
        var line = DippingEarth.Line(shots: 12, channels: 20);
        var weakened = Events.Of(1, 240, DippingEarth.Samples, (_, trace, t) => line.Traces[trace][t] * (1 - 0.05 * (1 + trace / 20)));
        using var input = Survey.Open(Write("in.sgy", line));
        using var output = Survey.Open(Write("out.sgy", line with { Traces = weakened }));
        var states = Array.ConvertAll(output.Index.States, TraceStates.Changed);
        IEnumerable<string> Titles(int[]? selected) =>
            new RemovalPictures(input, output.File, states, selected, null).All().Select(section => section.Title.Split(": ")[^1]);
        Assert.Equal(
            [
                "shot 106 (typical)",
                "shot 107 (typical)",
                "shot 112 (changed most)",
                "shot 111 (changed most)",
                "Amplitude spectra",
                "Stacks",
            ],
            Titles(null)
        );
        Assert.Equal(["shot 102", "Amplitude spectra"], Titles([.. Enumerable.Range(20, 20)]));
    }
}
