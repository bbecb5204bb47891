using CsCheck;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Tiling;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Devices;

/// <summary>The tiles and batches that a GPU gets, computed here on the CPU.</summary>
public sealed class BatchTests
{
    [Theory]
    [InlineData(1, 430, 40, 2)]
    [InlineData(1, 301, 27, 2)]
    [InlineData(14, 21, 24, 14)]
    public void A_GPUs_tiles_give_the_CPUs_result_in_at_most_two_batches(int lines, int traces, int samples, int tiles)
    {
        var truth = Events.Of(lines, traces, samples, (line, x, t) => Math.Sin(0.5 * t + 0.3 * line + 3 * Math.Sin(x / 9.0)));
        var ml = new MLContext();
        var rows = ml.Data.LoadFromEnumerable([
            new SeismicPanel { Samples = truth.Keep(TraceMask.Random(0.4).Keeps(truth)).Values, Shape = truth.Shape },
        ]);
        IDataView CutFor(Device device) =>
            Pipeline.Load("interpolate").OnlyPass.Estimator(ml.Transforms, () => new(ml.Transforms, device)).Fit(rows).Transform(rows);
        var (cpu, gpu) = (CutFor(Device.Cpu), CutFor(new(Provider.Cuda)));

        long[][] batches = [.. gpu.GetColumn<long[]>(TileLoop.TileTable).Single().Skip(1).Chunk(6)];
        Assert.Equal(tiles, batches.Sum(batch => batch[2]));
        Assert.InRange(batches.Length, 1, 2);
        var agreement = Recovery.Of(cpu.GetColumn<float[]>("Samples").Single(), gpu.GetColumn<float[]>("Samples").Single());
        Assert.InRange(agreement.SnrDb, 110, double.PositiveInfinity);
    }

    [Fact]
    public void The_panels_of_a_line_share_one_width_although_their_halos_differ()
    {
        var settings = TileSettings.For(ModelFile.Load("interpolate"), onGpu: true);
        Assert.Single(Enumerable.Range(400, 40).SelectMany(traces => TileCuts.Of(1, traces, 800, settings)).DistinctBy(tile => tile.Size));
    }

    [Fact]
    public void Tiles_of_a_fixed_size_answer_for_each_trace_once() =>
        Gen.Select(Gen.Int[1, 300], Gen.Int[1, 12], Gen.Int[1, 8], Gen.Int[0, 50])
            .ForAll(300, drawn =>
            {
                var (traces, multiples, multiple, halo) = drawn;
                var settings = new TileSettings
                {
                    Dimensions = 2,
                    Multiple = [multiple, 1],
                    Halo = [halo, 0],
                    FixedSizes = [multiples * multiple, 0],
                };
                Tile[] tiles = [.. TileCuts.Of(1, traces, 10, settings)];
                var cuts = tiles.Select(tile => tile.Window.Traces).ToArray();
                Assert.All(tiles, tile => Assert.Equal(multiples * multiple, tile.Shape[0]));
                Assert.All(cuts, cut => Assert.True(cut.Start <= cut.CoreStart && cut.CoreEnd <= cut.End && cut.End <= traces));
                Assert.Equal(Enumerable.Range(0, traces), cuts.SelectMany(cut => Enumerable.Range(cut.CoreStart, cut.CoreCount)));
            });
}
