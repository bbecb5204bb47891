using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Interpolation;

public sealed class ClassicalFacadeTests : FolderTest
{
    [Theory]
    [InlineData(InterpolationMethod.Linear)]
    [InlineData(InterpolationMethod.Cubic)]
    [InlineData(InterpolationMethod.Wiener)]
    [InlineData(InterpolationMethod.Pocs)]
    public void A_gather_and_a_cube_are_restored_as_the_tool_restores_them(InterpolationMethod method)
    {
        var options = new InterpolationOptions { Method = method };
        foreach (var truth in (Panel[])[Events.Planes(32, 64), Events.Planes(8, 64, lines: 6)])
        {
            var expected = Interpolate(truth.Keep(truth.Without(10, 11, 20)), "--method", method.ToString());
            using var survey = Survey.Open(At("holed.npy"));
            Array restored =
                truth.Lines > 1
                    ? Classical.InterpolateCube(survey.ReadCube(), options)
                    : Classical.Interpolate(survey.Gathers().Single().Read(), options);
            Assert.Equal(expected.Values, restored.Cast<float>());
        }
    }

    [Fact]
    public void A_trace_that_is_flagged_is_replaced_and_the_input_is_left_alone()
    {
        float[,] traces =
        {
            { 1, 2 },
            { 99, 99 },
            { 3, 6 },
        };
        var restored = Classical.Interpolate(traces, new() { Method = InterpolationMethod.Linear }, [true, false, true]);
        Assert.Equal([1, 2, 2, 4, 3, 6], restored.Cast<float>());
        Assert.Equal(99, traces[1, 0]);
        Assert.Throws<ArgumentException>(() => Classical.Interpolate(new float[3, 2]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void Denoising_gains_at_least_6_dB_on_plane_events_in_white_noise(int lines)
    {
        var truth = Events.Planes(40, 96, lines);
        var random = new SeededRandom(3);
        float[] noisy = Array.ConvertAll(truth.Values, value => value + 6000 * (float)(random.Uniform() - 0.5));
        using var survey = Survey.Open(Write("in.npy", new Panel(lines, 40, 96, noisy)));
        Array cleaned = lines > 1 ? Classical.DenoiseCube(survey.ReadCube()) : Classical.Denoise(survey.Gathers().Single().Read());
        Assert.InRange(Recovery.Of(truth.Values, [.. cleaned.Cast<float>()]).SnrDb - Recovery.Of(truth.Values, noisy).SnrDb, 6, 30);
    }
}
