using System.Numerics.Tensors;
using SeisOnnx.Enhancement;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Enhancement;

/// <summary>The parts from which the denoiser's examples and inputs are made.</summary>
public sealed class DenoisingExampleTests : FolderTest
{
    [Fact]
    public void Mixed_noise_has_the_correlation_of_a_three_trace_mix_and_the_signals_band()
    {
        var signal = Events.Planes(128, 256);
        var noise = StackNoise.Shaped(new SeededRandom(1), signal, StackNoise.ColourOf(signal), StackNoise.Mixed(MathF.Sqrt(0.5f)));
        double Correlation(int lag) =>
            TensorPrimitives.CosineSimilarity<float>(noise.Values.AsSpan(lag * 256), noise.Values.AsSpan(0, (128 - lag) * 256));
        // The weights 1, 2, 1 have the autocorrelation 6, 4, 1.
        Assert.Equal(4 / 6.0, Correlation(1), 0.04);
        Assert.Equal(1 / 6.0, Correlation(2), 0.04);
        Assert.Equal(TraceFilter.MeanFrequency(signal), TraceFilter.MeanFrequency(noise), 0.005);
    }

    [Fact]
    public void Coherence_tells_dipping_events_from_mixed_noise()
    {
        var steep = Events.Of(1, 64, 96, (_, x, t) => Math.Sin(0.5 * (t - 3 * x)) + Math.Sin(0.31 * (t - 3 * x)));
        Assert.InRange(Coherence.Of(steep), 0.99, 1);
        Assert.InRange(Coherence.Of(StackNoise.Shaped(new SeededRandom(1), steep, _ => 1, StackNoise.Mixed(0.7f))), 0, 0.3);
    }

    [Fact]
    public void Neighbours_are_alike_in_spite_of_statics_and_noise_of_a_narrow_band_is_not()
    {
        var random = new SeededRandom(1);
        var layers = Events.Layers(64, 160);
        var noise = StackNoise.Shaped(random, layers, frequency => frequency is > 0.04 and < 0.07 ? 1 : 0, (_, _) => 1);
        Imperfections.Jitter(random, layers, gain: 0.5f, shift: 3);
        Assert.InRange(Coherence.Of(layers), 0, 0.6);
        Assert.InRange(Coherence.OfNeighbours(layers), 0.9, 1);
        Assert.InRange(Coherence.OfNeighbours(noise), -0.2, 0.12);
        Assert.Equal(0, Coherence.OfNeighbours(noise.Blank()));
    }

    [Fact]
    public void A_shot_is_a_target_and_a_stack_of_shots_has_lost_their_likeness()
    {
        var random = new SeededRandom(1);
        var shot = ShotPatches.AsShot(random, Events.Layers(40, 400));
        var noise = StackNoise.Shaped(random, shot, _ => 1, (_, _) => 1);
        ShotPatches shots = new([Write("shot.npy", shot)], Work.Serial),
            noises = new([Write("noise.npy", noise)], Work.Serial),
            none = new([], Work.Serial);
        var like = new Panel(1, 64, 96);
        double Alike(Func<Panel?> draw) => Enumerable.Range(0, 8).Average(_ => Coherence.OfNeighbours(draw()!));
        Assert.InRange(Alike(() => shots.Recorded(random, 64, 96)), 0.6, 1);
        Assert.InRange(Alike(() => shots.Stacked(random, like)), -0.1, 0.4);
        Assert.Null(noises.Recorded(random, 64, 96));
        Assert.Null(none.Stacked(random, like));
    }

    [Theory]
    [InlineData(5, 7)]
    [InlineData(6, 6)]
    public void Each_line_of_a_block_comes_with_those_beside_it_in_the_other_direction(int lines, int traces)
    {
        var block = Events.Of(lines, traces, 1, (y, x, _) => 10 * y + x);
        var cutter = new BlockLines(new Recording(block, block.Without()));
        int[][] slices = [.. block.Slices()];
        float[] Firsts(int slice) => [.. cutter.Take(slices[slice]).Beside!.Select(line => line.Values[0])];
        Assert.Equal([0, 10, 30, 40], Firsts(2));
        Assert.Equal([1, 2, 4, 5], Firsts(lines + 3));
        Assert.Equal([10, 0, 20, 30], Firsts(1));
        Assert.Equal([2, 1, 1, 2], Firsts(lines));
    }

    [Fact]
    public void Sharpening_doubles_its_corner_and_raises_nothing_over_sevenfold()
    {
        static double Gain(double frequency) =>
            Sharpening.Apply(Events.Of(1, 1, 256, (_, _, t) => Math.Cos(Math.Tau * frequency * (t - 128))), corner: 0.1)[0][128];
        Assert.Equal(1, Gain(0), 0.01);
        Assert.Equal(2, Gain(0.1), 0.05);
        Assert.InRange(Enumerable.Range(0, 50).Max(hundredths => Gain(hundredths / 100.0)), 6.5, 7.2);
    }

    [Fact]
    public void Sharpening_does_not_ring_where_a_trace_ends()
    {
        var waves = Events.Of(1, 8, 100, (_, x, t) => Math.Sin(Math.Tau * 0.02 * t + x));
        var error = Sharpening.Apply(waves, corner: 0.07).Minus(waves);
        Assert.InRange(Math.Abs(TensorPrimitives.MaxMagnitude<float>(error.Values)), 0, 0.1);
    }

    [Theory]
    [InlineData("local-level")]
    [InlineData("local-level-sharpened")]
    public void Examples_are_finite_and_follow_from_the_seed(string inputs)
    {
        var recipe = new Recipe
        {
            Data = new()
            {
                Traces = [24],
                Samples = 64,
                RawSignal = 0.4,
                RawShots = [Write("shot.npy", Events.Layers(9, 50))],
            },
        };
        var dataset = Datasets.For(recipe, "recipe.yaml", null, InputScheme.All[inputs], [8, 16], Work.Serial);
        Assert.All(Enumerable.Range(0, 60), step =>
        {
            var example = dataset.Draw(step, 0);
            Assert.True(float.IsFinite(TensorPrimitives.SumOfSquares<float>([.. example.Input, .. example.Target, .. example.Weight])));
            Assert.Equal(example.Input, dataset.Draw(step, 0).Input);
        });
    }
}
