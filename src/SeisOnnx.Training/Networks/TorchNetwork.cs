using SeisOnnx.Training.Runtime;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Networks;

/// <summary>Runs a <see cref="NetworkGraph"/> in Torch. Its weights are float32, whatever precision it computes in.</summary>
internal sealed class TorchNetwork : IDisposable
{
    private readonly Device _device;

    public TorchNetwork(NetworkGraph graph, IReadOnlyDictionary<string, float[]> weights, Device device)
    {
        (Graph, _device) = (graph, device);
        using var scope = NewDisposeScope();
        Weights = graph
            .Weights()
            .ToDictionary(
                spec => spec.Name,
                spec => tensor(weights[spec.Name], spec.Shape).to(device).clone().requires_grad_(spec.Trained).DetachFromDisposeScope()
            );
        Trained = [.. graph.Weights().Where(spec => spec.Trained)];
    }

    public NetworkGraph Graph { get; }

    public IReadOnlyDictionary<string, Tensor> Weights { get; }

    public IReadOnlyList<WeightSpec> Trained { get; }

    /// <summary>Orthogonal filters, unit scales and zero biases, drawn from the seed alone so that every device starts alike.</summary>
    public static Dictionary<string, float[]> InitialWeights(NetworkGraph graph, int seed)
    {
        TorchRuntime.Load();
        return graph
            .Weights()
            .Index()
            .ToDictionary(
                weight => weight.Item.Name,
                weight =>
                {
                    var spec = weight.Item;
                    if (spec.Shape.Length == 1)
                    {
                        bool one =
                            spec.Name.EndsWith(".weight", StringComparison.Ordinal)
                            || spec.Name.EndsWith(".variance", StringComparison.Ordinal);
                        return [.. Enumerable.Repeat(one ? 1f : 0, (int)spec.Count)];
                    }
                    using var scope = NewDisposeScope();
                    var random = new SeededRandom(seed, -1, weight.Index);
                    var matrix = tensor(Enumerable.Range(0, (int)spec.Count).Select(_ => random.Normal()).ToArray())
                        .reshape(spec.Shape[0], -1);
                    bool wide = matrix.shape[0] < matrix.shape[1];
                    var (q, r) = linalg.qr(wide ? matrix.t() : matrix);
                    q *= r.diag().sign() * spec.Layer.Gain;
                    return ToArray(wide ? q.t() : q);
                }
            );
    }

    public static float[] ToArray(Tensor values)
    {
        using var scope = NewDisposeScope();
        return values.detach().to(ScalarType.Float32, CPU).contiguous().data<float>().ToArray();
    }

    public Dictionary<string, float[]> ExportWeights() => Weights.ToDictionary(weight => weight.Key, weight => ToArray(weight.Value));

    /// <summary>Maps batch x channels x traces x samples to one float32 channel. Call it inside a dispose scope.</summary>
    public Tensor Forward(Tensor input, bool training, ScalarType precision)
    {
        Dictionary<string, Tensor> outputs = new() { [NetworkGraph.Input] = input };
        foreach (var layer in Graph.Layers)
        {
            Tensor Weight(string part) =>
                Weights[$"{layer.Name}.{part}"].to(precision == ScalarType.Float64 ? precision : ScalarType.Float32);
            var x = outputs[layer.Inputs[0]];
            outputs[layer.Name] = layer.Operation switch
            {
                Operation.Convolution => Convolve(layer, x, Weight("weight"), layer.Bias ? Weight("bias") : null, precision),
                Operation.BatchNorm => nn.functional.batch_norm(
                    x,
                    Weight("mean"),
                    Weight("variance"),
                    Weight("weight"),
                    Weight("bias"),
                    training,
                    layer.Momentum,
                    layer.Epsilon
                ),
                Operation.Relu => x.relu(),
                Operation.Add => x + outputs[layer.Inputs[1]],
                Operation.Upsample => nn.functional.interpolate(x, [2 * x.shape[2], 2 * x.shape[3]], mode: InterpolationMode.Nearest),
                _ => x.permute(0, 2, 3, 1).reshape(x.shape[0], 1, x.shape[2], -1),
            };
        }
        return outputs[Graph.Layers[^1].Name].to(ScalarType.Float32);
    }

    public void Dispose()
    {
        foreach (var weight in Weights.Values)
        {
            weight.Dispose();
        }
    }

    // Channels-last is the layout that oneDNN and cuDNN compute in, which saves two copies in every layer. It is also needed for correctness:
    // in the other layout, libtorch 2.10 can return wrong values and gradients unless both channel counts are multiples of 16.
    // A single channel looks alike in both layouts and is taken for the other, so it gets a second one of zeros.
    private Tensor Convolve(Layer layer, Tensor x, Tensor filters, Tensor? bias, ScalarType precision)
    {
        static Tensor Widen(Tensor values, int axis) => values.shape[axis] > 1 ? values : cat([values, zeros_like(values)], axis);
        Tensor Arrange(Tensor values) => values.permute(0, 2, 3, 1).to(precision, _device).contiguous().permute(0, 3, 1, 2);
        var result = nn.functional.conv2d(
            Arrange(Widen(x, 1)),
            Arrange(Widen(Widen(filters, 1), 0)),
            bias is null ? null : Widen(bias, 0).to(precision),
            [layer.Stride![0], layer.Stride[1]],
            layer.Padding
        );
        return layer.Channels > 1 ? result : result.narrow(1, 0, 1);
    }
}
