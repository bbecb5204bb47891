using System.Diagnostics;
using Google.Protobuf;
using Microsoft.ML;
using Onnx;
using SeisOnnx.Masks;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Tiling;
using SeisOnnx.Synthetic;

namespace SeisOnnx.ML.Diagnostics;

/// <summary>How fast one core does all of a chain's work but the network's, which decides how many cores a GPU can use.</summary>
internal static class FeedRate
{
    /// <summary>A model that takes the same inputs and costs nothing: it gives back its first channel.</summary>
    public static ModelFile StandInFor(ModelFile model)
    {
        var proto = model.Proto.Clone();
        var graph = proto.Graph = new GraphProto
        {
            Name = "stand-in",
            Input = { proto.Graph.Input[0] },
            Output = { proto.Graph.Output[0] },
        };
        string one = graph.Constant("one", [1L], 1);
        graph.Add("Slice", graph.Output[0].Name, [graph.Input[0].Name, graph.Constant("zero", [0L], 1), one, one]);
        return new($"a stand-in for {model.Name}", proto.ToByteArray());
    }

    /// <summary>A pipeline's chain on one thread, with tiles cut as for a GPU and a network that costs nothing.</summary>
    public static ITransformer ChainWithStandIn(Pipeline pipeline, IDataView rows)
    {
        var ml = new MLContext();
        var asForGpu = new NetworkHost(ml.Transforms, new Device(Provider.Cuda), Threads: 1);
        return pipeline.With(StandInFor(pipeline.Model!)).OnlyPass.Estimator(ml.Transforms, () => asForGpu).Fit(rows);
    }

    /// <summary>The network's samples that one core prepares and takes back each second, for <c>interpolate</c> on a half-dead line, as cut for a GPU.</summary>
    public static double OfOneCore(CancellationToken cancellation)
    {
        const int Runs = 3;
        var line = SyntheticImage.Create(new SeededRandom(1), 1, traces: 432, samples: 512);
        var row = new SurveyPanel { Samples = line.Keep(TraceMask.Random(0.5).Keeps(line)).Values, Shape = line.Shape };
        var pipeline = Pipeline.Load(Pipeline.Default);
        var rows = new PanelView([new(row)], PanelView.SurveySchema);
        var chain = ChainWithStandIn(pipeline, rows);
        using var session = chain as IDisposable;
        double Seconds(int run)
        {
            cancellation.ThrowIfCancellationRequested();
            long start = Stopwatch.GetTimestamp();
            _ = RowReader.Read(chain.Transform(rows)).Single();
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
        var tiles = TileCuts.Of(1, line.Traces, line.Samples, TileSettings.For(pipeline.Model!, onGpu: true));
        return tiles.Sum(tile => tile.Size) / Enumerable.Range(0, Runs).Min(Seconds);
    }
}
