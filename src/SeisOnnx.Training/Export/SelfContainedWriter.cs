using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.Training.Export;

/// <summary>Puts a network, its input scheme and the steps after it into one graph, which takes a raw section and returns the finished one.</summary>
internal static class SelfContainedWriter
{
    public static byte[] Write(ModelFile network)
    {
        var info = network.Info;
        var paired = info.Inputs.Paired;
        if (paired is { LinesAside: > 0 })
        {
            throw new InputException(
                $"{network.Name} cannot be self-contained, as it looks at neighbouring inlines. Learn again with --set data.pairs.linesAside=0."
            );
        }
        if ((!SchemeFormulas.All.TryGetValue(info.Inputs.Name, out var prepare) && paired is null) || info.Dimensions != 2)
        {
            string cause =
                info.Dimensions == 2
                    ? $"its inputs, '{info.Inputs.Name}', need more than a section and plain arithmetic"
                    : "it is a 3D network";
            throw new InputException(
                $"{network.Name} cannot be self-contained, as {cause}. Export it without --self-contained, or train a 2D network on one of: {string.Join(", ", SchemeFormulas.All.Keys)}."
            );
        }
        var graph = new GraphProto
        {
            Name = "generator",
            Input = { OnnxNodes.Value("input", DataType.Float, 1, 1, "traces", "samples") },
            Output = { OnnxNodes.Value("output", DataType.Float, 1, 1, "traces", "samples") },
            Initializer = { network.Proto.Graph.Initializer },
        };
        var input = new Formula(graph, "input");
        var (line, unit) = Normalized(input);
        var prepared = paired is null ? prepare!(line) : PairedFormulas.Prepare(paired, line, unit);
        if (paired is { Second: not SecondInput.None })
        {
            graph.Input.Add(OnnxNodes.Value(PairedFormulas.Guide, DataType.Float, 1, 1, "traces", "samples"));
        }
        if (paired is { FarthestOffset: > 0 })
        {
            graph.Input.Add(OnnxNodes.Value(PairedFormulas.Offsets, DataType.Float, 1, 1, "traces", 1));
        }
        var channels = prepared.Channels[0].Join(Axis.Channels, prepared.Channels[1..]).PaddedTo(info.TraceMultiple, info.SampleMultiple);
        graph.Add("Identity", SelfContained.Channels, [channels.Name]);
        graph.Node.Add(
            SelfContained.Renamed(network.Proto.Graph.Node, ("input", SelfContained.Channels), ("output", SelfContained.Generated))
        );
        var result = new Formula(graph, SelfContained.Generated).CutLike(input) * prepared.Scale;
        result = (prepared.Base is null ? result : result + prepared.Base) * unit;
        Finished(input, line, result, info.Task);
        graph.Node[^1].Output[0] = "output";

        var model = OnnxNodes.Model(graph);
        model.ProducerName = network.Proto.ProducerName;
        var metadata = (info with { IsSelfContained = true }).ToMetadata();
        model.MetadataProps.Add(metadata.Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value }));
        return model.ToByteArray();
    }

    // As Amplitudes.Normalize does. A trace is missing if it is all zero, or has a sample that is not a finite number.
    private static (LineFormulas Line, Formula Unit) Normalized(Formula input)
    {
        Formula zero = input.Number(0),
            damaged = input.Apply("IsNaN").Apply("Or", [input.Apply("IsInf")]).ToFloat().Max(Axis.Samples),
            data = zero.Below(damaged).Choose(zero, input),
            peaks = data.Apply("Abs").Max(Axis.Samples),
            live = zero.Below(peaks).ToFloat();
        // With no live trace at all, every trace is passed on.
        live += live.Sum(Axis.Traces).Below(input.Number(1)).ToFloat();
        Formula count = live.Sum(Axis.Traces),
            loudest = peaks.Apply("TopK", [(count - (count * 0.75f).Apply("Floor")).ToInteger().Reshape(1)], ("axis", (long)Axis.Traces));
        input.Graph.Node[^1].Output.Add($"{loudest.Name}/places");
        Formula power = (loudest.Apply("ReduceMin").AtLeast(float.ScaleB(1, -126)).Apply("Log") / MathF.Log(2)).Apply("Floor"),
            unit = input.Number(2).Apply("Pow", [power]);
        return (new((data / unit).Apply("Clip", [input.Number(-1e7f), input.Number(1e7f)]), live, Neighbours.Of(live)), unit);
    }

    private static Formula Finished(Formula input, LineFormulas line, Formula result, ModelTask task)
    {
        Formula zero = input.Number(0),
            live = zero.Below(line.Live);
        if (task == ModelTask.Enhance)
        {
            // Three zeros in a row are a mute, which stays.
            static Formula Widened(Formula values) =>
                values.Apply("MaxPool", [], ("kernel_shape", (long[])[1, 3]), ("pads", (long[])[0, 1, 0, 1]));
            var silent = Widened(line.Data.Apply("Abs")).Apply("Equal", [zero]).ToFloat();
            result = zero.Below(Widened(silent)).Choose(zero, result);
        }
        if (task != ModelTask.Interpolate)
        {
            return live.Choose(result, input);
        }
        // Where both neighbours are muted, so is the restored trace.
        Formula size = line.Data.Apply("Abs"),
            heard = zero.Below(size.At(Axis.Traces, line.Neighbours.Left) + size.At(Axis.Traces, line.Neighbours.Right));
        return live.Choose(input, heard.Choose(result, zero));
    }
}
