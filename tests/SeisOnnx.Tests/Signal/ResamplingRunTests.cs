using CsCheck;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Signal;

public sealed class ResamplingRunTests
{
    [Fact]
    public void A_run_of_samples_has_the_very_values_of_each_read_alone() =>
        Gen.Select(Gen.Int[0, 60], Gen.Int[0, 50], Gen.Double[-20, 70], Gen.Double[-2, 2])
            .ForAll(500, drawn =>
            {
                var (length, count, start, step) = drawn;
                var random = new SeededRandom(length);
                float[] trace = [.. Enumerable.Range(0, length).Select(_ => random.Normal())],
                    together = new float[count],
                    alone = new float[count];
                Resampling.Read(trace, start, step, together);
                for (int i = 0; i < count; i++)
                {
                    Resampling.Read(trace, start + i * step, 1, alone.AsSpan(i, 1));
                }
                Assert.Equal(alone, together);
            });
}
