using CsCheck;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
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
    [InlineData(14, 21, 24, 16)] // Two blank tiles fill the batch.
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

    // The first piece can be padded only after its traces, the last only before them, and the third is cut into overlapping tiles.
    [Theory]
    [InlineData("interpolate")]
    [InlineData("interpolate-fast")]
    public void Pieces_that_are_padded_to_a_GPUs_widths_give_the_CPUs_result(string model)
    {
        var line = Events.Layers(700, 16);
        var holed = line.Keep(line.Without([2, 100, 101, .. Enumerable.Range(0, 6).Select(i => 200 + 50 * i), 610, 660, 697]));
        var (onCpu, onGpu) = (Restore(holed, model, Device.Cpu), Restore(holed, model, new(Provider.Cuda)));
        Assert.InRange(Recovery.Of(onCpu.Samples, onGpu.Samples).SnrDb, 115, double.PositiveInfinity);
        Assert.All(onGpu.Batches, batch => Assert.Contains(batch[2], (long[])[64, 96, 160, 256]));
    }

    [Fact]
    public void The_smallest_tiles_for_a_GPU_that_is_short_of_memory_give_the_same_result()
    {
        var line = Events.Layers(64, 400);
        var holed = line.Keep(line.Without(5, 30, 60));
        var usual = Restore(holed, "interpolate", new(Provider.Cuda));
        using var ticket = new GpuQueue().Lighter()!.Lighter()!.Join();
        var small = Restore(holed, "interpolate", new(Provider.Cuda));
        Assert.True(small.Batches.Max(batch => batch[0] * batch[3]) < usual.Batches.Single()[3]);
        Assert.InRange(Recovery.Of(usual.Samples, small.Samples).SnrDb, 115, double.PositiveInfinity);
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.02)]
    [InlineData(0.03)]
    [InlineData(0.1)]
    public void The_panels_of_a_line_with_few_dead_traces_come_in_no_more_shapes_than_CUDA_keeps_plans_for(double dead)
    {
        var settings = TileSettings.For(ModelFile.Load("interpolate"), onGpu: true);
        var line = Events.Planes(420, 400);
        var shapes =
            from seed in Enumerable.Range(0, 60)
            let row = new SeismicPanel { Samples = line.Keep(TraceMask.Random(dead, seed).Keeps(line)).Values, Shape = line.Shape }
            from batch in new TilePlan(Pieces.Of(row, 0, settings), settings).Table().Skip(1).Chunk(6)
            select string.Join('x', batch[2..]);
        Assert.InRange(shapes.Distinct().Count(), 1, 8);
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

    private static (float[] Samples, long[][] Batches) Restore(Panel holed, string model, Device cutFor)
    {
        var ml = new MLContext();
        var rows = new PanelView([new(new SurveyPanel { Samples = holed.Values, Shape = holed.Shape })], PanelView.SurveySchema);
        var pass = Pipeline.Load("interpolate", $"stages.generator.model={model}").OnlyPass;
        var result = pass.Estimator(ml.Transforms, () => new(ml.Transforms, cutFor, Threads: 1)).Fit(rows).Transform(rows);
        // A set of one cursor reads on this thread, which may have joined a queue.
        var column = result.Schema[TileLoop.TileTable];
        using var cursor = result.GetRowCursorSet([column], 1)[0];
        VBuffer<long> table = default;
        cursor.MoveNext();
        cursor.GetGetter<VBuffer<long>>(column)(ref table);
        long[][] batches = [.. table.DenseValues().Skip(1).Chunk(6).Select(row => row[2..])];
        return (RowReader.Read(result).Single().Panel.Samples, batches);
    }
}
