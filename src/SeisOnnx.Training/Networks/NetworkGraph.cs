using System.Text.Json;
using System.Text.Json.Serialization;

namespace SeisOnnx.Training.Networks;

/// <summary>The one description of a network, from which both the Torch module and the ONNX graph are made. The last layer is the output.</summary>
internal sealed record NetworkGraph(int InputChannels, IReadOnlyList<Layer> Layers)
{
    public const string Input = "input";

    public static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly JsonSerializerOptions Compact = new(Json) { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault };

    [JsonIgnore]
    public bool HasBatchStatistics => Layers.Any(layer => layer.Operation == Operation.BatchNorm);

    /// <summary>Two, or three for a network that takes blocks of a cube.</summary>
    [JsonIgnore]
    public int Dimensions => Layers.First(layer => layer.Kernel is not null).Kernel!.Length;

    /// <summary>Reads what <see cref="ToJson"/> wrote into a model or a checkpoint.</summary>
    public static NetworkGraph FromJson(string json, string file)
    {
        try
        {
            var graph = JsonSerializer.Deserialize<NetworkGraph>(json, Json)!;
            // Walking the graph finds any layer that is incomplete or names an input that does not come before it.
            return graph.Measure().Flops > 0 && graph.Weights().All(weight => weight.Shape.All(size => size is > 0 and <= 16384))
                ? graph
                : throw new JsonException();
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or NullReferenceException
                        or IndexOutOfRangeException
                        or ArgumentException
                        or InvalidOperationException
            )
        {
            throw new InputException(
                $"{file} describes its layers in a way that this release does not understand. Update SeisOnnx, or export it again.",
                error
            );
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Compact);

    public int ChannelsOf(string name) => name == Input ? InputChannels : Layers.First(layer => layer.Name == name).Channels;

    public IEnumerable<WeightSpec> Weights() =>
        Layers.SelectMany(layer =>
        {
            WeightSpec PerChannel(string part, bool trained = true) => new($"{layer.Name}.{part}", [layer.Channels], layer, trained);
            WeightSpec[] Filters(long first, long second) =>
                [
                    new($"{layer.Name}.weight", [first, second, .. layer.Kernel!], layer),
                    .. layer.Bias ? [PerChannel("bias")] : (WeightSpec[])[],
                ];
            return layer.Operation switch
            {
                Operation.Convolution => Filters(layer.Channels, ChannelsOf(layer.Inputs[0])),
                Operation.TransposedConvolution => Filters(ChannelsOf(layer.Inputs[0]), layer.Channels),
                Operation.BatchNorm => [PerChannel("weight"), PerChannel("bias"), PerChannel("mean", false), PerChannel("variance", false)],
                Operation.InstanceNorm => [PerChannel("weight"), PerChannel("bias")],
                Operation.Prelu => [PerChannel("slope")],
                _ => [],
            };
        });

    /// <summary>For each axis, what sizes must be a multiple of and how far an output looks; and the operations spent on one sample.</summary>
    public (int[] Multiple, int[] Reach, double Flops) Measure()
    {
        int[] all = [.. Enumerable.Range(0, Dimensions)];
        Dictionary<string, (double Step, double Reach)[]> seen = new() { [Input] = Array.ConvertAll(all, _ => (1.0, 0.0)) };
        double flops = 0;
        foreach (var layer in Layers)
        {
            seen[layer.Name] = Array.ConvertAll(all, axis =>
            {
                (double step, double reach) = (seen[layer.Inputs[0]][axis].Step, layer.Inputs.Max(input => seen[input][axis].Reach));
                return layer.Operation switch
                {
                    Operation.Convolution => (step * layer.Stride![axis], reach + step * layer.Padding[axis]),
                    Operation.TransposedConvolution => (
                        step / layer.Stride![axis],
                        reach + step / layer.Stride[axis] * (layer.Kernel![axis] / 2)
                    ),
                    Operation.Upsample or Operation.Unfold => (step / 2, reach + step / 2),
                    Operation.Interleave when axis == all[^1] => (1, reach + step - 1),
                    _ => (step, reach),
                };
            });
            // A filter is applied once for each value on the coarser side of its layer.
            var coarse = seen[layer.Operation == Operation.TransposedConvolution ? layer.Inputs[0] : layer.Name];
            flops += layer.Kernel is { } kernel
                ? all.Aggregate(2.0 * layer.Channels * ChannelsOf(layer.Inputs[0]), (count, axis) =>
                    count * kernel[axis] / coarse[axis].Step
                )
                : 0;
        }
        int[] Each(Func<int, double> value) => Array.ConvertAll(all, axis => (int)Math.Ceiling(value(axis)));
        return (Each(axis => seen.Values.Max(axes => axes[axis].Step)), Each(axis => seen[Layers[^1].Name][axis].Reach), flops);
    }
}
