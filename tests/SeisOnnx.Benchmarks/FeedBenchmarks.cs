using Microsoft.ML.Data;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Diagnostics;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Stages;
using SeisOnnx.Training.Networks;

namespace SeisOnnx.Benchmarks;

/// <summary>How fast one core can feed a GPU: the chain with a network that costs nothing, on the tiles that a GPU would get.</summary>
internal static class FeedBenchmarks
{
    public static void OneCore(Bench bench) =>
        Bench.Table(
            "What one core feeds to a network that costs nothing",
            ["Work", "Million samples a second", "GFLOP/s that they ask of the network", "Batches", "Shapes"],
            [
                Row("`interpolate`, a line, half dead", "interpolate", bench.WriteSegy([10_000], 800, 0.5)),
                Row("`interpolate`, a line, 2% dead", "interpolate", bench.WriteSegy([10_000], 800, 0.02)),
                Row("`interpolate`, a cube, half dead", "interpolate", bench.WriteSegy([100, 100], 400, 0.5)),
                Row("`enhance`, a line", "enhance", bench.WriteSegy([10_000], 800, 0)),
            ]
        );

    private static string[] Row(string name, string task, string path)
    {
        using var survey = Survey.Open(path);
        using var oneCore = StageWork.Use(Work.Serial);
        var pipeline = Pipeline.Load(task);
        Geometry.PanelWindow[] windows = [.. survey.Windows()];
        var rows = PanelView.Of(survey, windows, PanelView.SurveySchema);
        var chain = FeedRate.ChainWithStandIn(pipeline, rows);
        using var session = chain as IDisposable;

        // A row of the table is a batch: where its values start and end, and then its shape.
        long[][] batches =
        [
            .. chain
                .Transform(rows)
                .GetColumn<long[]>(TileLoop.TileTable)
                .SelectMany(table => table.Skip(1).Chunk(6))
                .Select(row => row[2..]),
        ];
        double seconds = Bench.Seconds(() => _ = RowReader.Read(chain.Transform(rows)).Count());
        double computed = batches.Sum(shape => (double)shape[0] * shape[2] * shape[3]);
        double flops = computed * NetworkGraph.FromJson(pipeline.Model!.Info.Layers, "").Measure().Flops;
        return
        [
            name,
            $"{(double)survey.Traces * survey.Samples / seconds / 1e6:F2}",
            $"{flops / seconds / 1e9:F0}",
            $"{batches.Length}",
            $"{batches.DistinctBy(shape => string.Join('x', shape)).Count()}",
        ];
    }
}
