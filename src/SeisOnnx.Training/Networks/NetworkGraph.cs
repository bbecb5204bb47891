using System.Text.Json;
using System.Text.Json.Serialization;

namespace SeisOnnx.Training.Networks;

internal enum Operation
{
    Convolution,
    BatchNorm,
    Relu,
    Add,

    /// <summary>Doubles both axes by repeating.</summary>
    Upsample,

    /// <summary>Turns n channels into one channel with n times the samples.</summary>
    Interleave,
}

/// <summary>One layer. Sizes are pairs: traces, then samples. Its weights are named after it, as in "down1.weight".</summary>
internal sealed record Layer(string Name, Operation Operation, string[] Inputs, int Channels)
{
    public int[]? Kernel { get; init; }

    public int[]? Stride { get; init; }

    public bool Bias { get; init; }

    /// <summary>The norm of a convolution's orthogonal initial filters.</summary>
    public double Gain { get; init; }

    public double Epsilon { get; init; }

    public double Momentum { get; init; }

    /// <summary>The zeros on each side that make a convolution divide the size by exactly its stride.</summary>
    [JsonIgnore]
    public long[] Padding => [(Kernel![0] - Stride![0] + 1) / 2, (Kernel[1] - Stride[1] + 1) / 2];
}

/// <summary>A weight tensor. Running statistics are stored with the others, but not trained.</summary>
internal sealed record WeightSpec(string Name, long[] Shape, Layer Layer, bool Trained = true)
{
    public long Count => Shape.Aggregate(1L, (a, b) => a * b);
}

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

    /// <summary>Reads what <see cref="ToJson"/> wrote into a model or a checkpoint.</summary>
    public static NetworkGraph FromJson(string json, string file)
    {
        try
        {
            var graph = JsonSerializer.Deserialize<NetworkGraph>(json, Json)!;
            // Walking the graph finds any layer that is incomplete or names an input that does not come before it.
            return graph.Measure().Flops > 0 && graph.Weights().All(weight => weight.Shape.All(size => size is > 0 and <= 4096))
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
            WeightSpec Filters() =>
                new($"{layer.Name}.weight", [layer.Channels, ChannelsOf(layer.Inputs[0]), layer.Kernel![0], layer.Kernel[1]], layer);
            return layer.Operation switch
            {
                Operation.Convolution => layer.Bias ? [Filters(), PerChannel("bias")] : [Filters()],
                Operation.BatchNorm => [PerChannel("weight"), PerChannel("bias"), PerChannel("mean", false), PerChannel("variance", false)],
                _ => Array.Empty<WeightSpec>(),
            };
        });

    /// <summary>For each axis, what sizes must be a multiple of and how far an output looks; and the operations spent on one sample.</summary>
    public (int[] Multiple, int[] Reach, double Flops) Measure()
    {
        Dictionary<string, (double Step, double Reach)[]> seen = new() { [Input] = [(1, 0), (1, 0)] };
        double flops = 0;
        foreach (var layer in Layers)
        {
            var axes = seen[layer.Name] = [
                .. Enumerable
                    .Range(0, 2)
                    .Select(axis =>
                    {
                        (double step, double reach) = (
                            seen[layer.Inputs[0]][axis].Step,
                            layer.Inputs.Max(input => seen[input][axis].Reach)
                        );
                        return layer.Operation switch
                        {
                            Operation.Convolution => (step * layer.Stride![axis], reach + step * layer.Padding[axis]),
                            Operation.Upsample => (step / 2, reach + step / 2),
                            Operation.Interleave when axis == 1 => (1, reach + step - 1),
                            _ => (step, reach),
                        };
                    }),
            ];
            flops += layer.Kernel is [var high, var wide]
                ? 2.0 * high * wide * layer.Channels * ChannelsOf(layer.Inputs[0]) / (axes[0].Step * axes[1].Step)
                : 0;
        }
        int[] Each(Func<int, double> value) => [(int)Math.Ceiling(value(0)), (int)Math.Ceiling(value(1))];
        return (Each(axis => seen.Values.Max(axes => axes[axis].Step)), Each(axis => seen[Layers[^1].Name][axis].Reach), flops);
    }
}
