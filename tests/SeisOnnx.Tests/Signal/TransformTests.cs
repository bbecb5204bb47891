using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Signal;

public sealed class TransformTests
{
    [Theory]
    [InlineData(1, 96)]
    [InlineData(9, 8)]
    [InlineData(6, 2)]
    public void The_fft_equals_the_defining_sum_and_inverts(int rows, int columns)
    {
        var random = new SeededRandom(1);
        Complex[] input = [.. Enumerable.Range(0, rows * columns).Select(_ => new Complex(random.Normal(), random.Normal()))];
        Complex16[] values = [.. input.Select(z => new Complex16(Vector512.Create((float)z.Real), Vector512.Create((float)z.Imaginary)))];
        var fft = new Fft([rows, columns]);
        fft.Transform(values, inverse: false);
        for (int k = 0; k < values.Length; k++)
        {
            var sum = input
                .Select(
                    (z, i) =>
                        z
                        * Complex.FromPolarCoordinates(
                            1,
                            -2 * Math.PI * ((double)(i / columns * (k / columns)) / rows + (double)(i % columns * (k % columns)) / columns)
                        )
                )
                .Aggregate(Complex.Add);
            Assert.True((sum - new Complex(values[k].Real[5], values[k].Imaginary[5])).Magnitude < 1e-4);
        }
        fft.Transform(values, inverse: true);
        Assert.All(input.Index(), z => Assert.Equal(z.Item.Real, values[z.Index].Real[0] / values.Length, 1e-5));
    }

    [Theory]
    [InlineData(32, 1)]
    [InlineData(64, 101)]
    [InlineData(128, 256)]
    public void Short_time_spectra_add_up_to_the_trace(int length, int samples)
    {
        var (transform, random) = (ShortTimeSpectra.Of(length), new SeededRandom(2));
        float[] trace = [.. Enumerable.Range(0, samples).Select(_ => random.Normal())],
            sum = new float[samples];
        var spectrum = new Complex16[transform.Bands];
        for (int window = 0; window < transform.Windows(samples); window++)
        {
            transform.Analyse(trace, window, spectrum);
            transform.Synthesise(spectrum, window, sum);
        }
        Assert.All(trace.Zip(sum), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void Two_rows_against_a_third_give_the_complex_sums(int count)
    {
        var (random, bands) = (new SeededRandom(4), new Complex16[3 * 7]);
        foreach (ref float value in MemoryMarshal.Cast<Complex16, float>(bands.AsSpan()))
        {
            value = random.Normal();
        }
        Complex16Sum.ConjugatedTwo(ref bands[0], ref bands[7], ref bands[14], count, out var first, out var second);
        static Complex Lane(Complex16 band, int lane) => new(band.Real[lane], band.Imaginary[lane]);
        Complex Sum(int row, int lane) =>
            Enumerable
                .Range(0, count)
                .Aggregate(Complex.Zero, (sum, i) => sum + Lane(bands[row + i], lane) * Complex.Conjugate(Lane(bands[14 + i], lane)));
        Assert.All(Enumerable.Range(0, Complex16.Width), lane =>
            Assert.InRange((Lane(first, lane) - Sum(0, lane)).Magnitude + (Lane(second, lane) - Sum(7, lane)).Magnitude, 0, 1e-5)
        );
    }

    [Fact]
    public void Short_time_spectra_of_some_traces_add_up_to_those_traces_alone()
    {
        var (transform, line) = (ShortTimeSpectra.Of(64), Events.Layers(23, 150));
        bool[] chosen = line.Without(0, 4, 5, 17);
        int[] traces = [.. Enumerable.Range(0, 23).Where(trace => chosen[trace])];
        var (spectra, sum) = (new Complex16[23 * transform.Bands], new Panel(1, 23, 150));
        for (int window = 0; window < transform.Windows(150); window++)
        {
            transform.Analyse(line, traces, window, spectra);
            transform.Synthesise(spectra, window, sum, traces);
        }
        Assert.Equal(line.Keep(chosen).Values, sum.Values, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void The_envelope_of_a_steady_wave_is_its_rms_also_at_edges_and_across_gaps()
    {
        var line = Events.Of(1, 40, 203, (_, _, t) => 3 * Math.Sin(t * Math.PI / 2 + Math.PI / 4));
        bool[] live = line.Without(0, 1, 20, 21, 22, 23, 24);
        Assert.All(Envelope.Rms([line.Keep(live)], live, 8, 24).Values, rms => Assert.Equal(3 / Math.Sqrt(2), rms, 1e-3));
    }

    [Fact]
    public void Resampling_follows_a_sine_between_its_samples()
    {
        float[] result = new float[50];
        Resampling.Read([.. Enumerable.Range(0, 100).Select(t => MathF.Sin(0.7f * t))], 10.3, 1.37, result);
        Assert.All(result.Index(), value => Assert.Equal(Math.Sin(0.7 * (10.3 + 1.37 * value.Index)), value.Item, 0.01));
    }
}
