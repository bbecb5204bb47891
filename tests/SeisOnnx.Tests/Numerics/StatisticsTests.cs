using MathNet.Numerics.Statistics;
using Statistics = SeisOnnx.Numerics.Statistics;

namespace SeisOnnx.Tests.Numerics;

public sealed class StatisticsTests
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 10)]
    [InlineData(2, 3)]
    [InlineData(7, 10)]
    [InlineData(9, 10)]
    public void A_quantile_is_the_value_of_its_rank(int numerator, int denominator)
    {
        var random = new SeededRandom(1);
        for (int count = 1; count < 300; count++)
        {
            double[] values = [.. Enumerable.Range(0, count).Select(_ => random.Uniform())];
            double[] before = [.. values];
            double expected = ArrayStatistics.OrderStatisticInplace([.. values], 1 + count * numerator / denominator);
            Assert.Equal(expected, Statistics.Quantile(values.AsSpan(), (double)numerator / denominator));
            Assert.Equal(expected, Statistics.Quantile(values.AsEnumerable(), (double)numerator / denominator));
            Assert.Equal(before, values);
        }
    }

    [Fact]
    public void The_median_of_an_even_count_is_the_upper_of_the_middle_pair()
    {
        Assert.Equal(30, Statistics.Median([40, 10, 30, 20]));
        Assert.Equal(40, Statistics.Quantile([40, 10, 30, 20], 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Statistics.Median(Enumerable.Empty<float>()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void The_rms_of_a_sine_is_its_amplitude_over_root_two_at_any_scale(double amplitude)
    {
        float[] sine = [.. Enumerable.Range(0, 1000).Select(t => (float)(amplitude * Math.Sin(Math.Tau * t / 50)))];
        Assert.Equal(Math.Sqrt(0.5), Statistics.Rms(sine) / amplitude, 1e-7);
    }
}
