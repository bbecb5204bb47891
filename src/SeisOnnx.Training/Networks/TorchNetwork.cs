using SeisOnnx.Training.Runtime;
using static SeisOnnx.Training.Runtime.Arithmetic;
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

    /// <summary>Orthogonal or normal filters, unit scales and zero biases, drawn from the seed alone so that every device starts alike.</summary>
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
                        return [.. Enumerable.Repeat(one ? 1f : (float)spec.Layer.Slope, (int)spec.Count)];
                    }
                    using var scope = NewDisposeScope();
                    var random = new SeededRandom(seed, -1, weight.Index);
                    var matrix = tensor(Enumerable.Range(0, (int)spec.Count).Select(_ => random.Normal()).ToArray())
                        .reshape(spec.Shape[0], -1);
                    if (spec.Layer.Deviation > 0)
                    {
                        return ToArray(matrix.Times(spec.Layer.Deviation));
                    }
                    bool wide = matrix.shape[0] < matrix.shape[1];
                    var (q, r) = linalg.qr(wide ? matrix.t() : matrix);
                    q *= r.diag().sign().Times(spec.Layer.Gain);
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

    public void Load(IReadOnlyDictionary<string, float[]> weights)
    {
        using var scope = NewDisposeScope();
        using var untracked = no_grad();
        foreach (var (name, weight) in Weights)
        {
            weight.copy_(tensor(weights[name], weight.shape));
        }
    }

    /// <summary>Maps batch x channels x (lines x) traces x samples to float32. Call it inside a dispose scope.</summary>
    /// <param name="input">The batch.</param>
    /// <param name="training">Whether batch norm uses the batch's own statistics.</param>
    /// <param name="precision">What the layers compute in.</param>
    /// <param name="dropout">Draws the dropout masks. Without it, nothing is dropped.</param>
    /// <param name="bits">Unless zero, the features of the finest level are rounded to this many.</param>
    public Tensor Forward(Tensor input, bool training, ScalarType precision, SeededRandom? dropout = null, int bits = 0)
    {
        Dictionary<string, Tensor> outputs = new() { [NetworkGraph.Input] = ChannelsLast(input, precision) };
        foreach (var layer in Graph.Layers)
        {
            Tensor Weight(string part) =>
                Weights[$"{layer.Name}.{part}"].to(precision == ScalarType.Float64 ? precision : ScalarType.Float32);
            var x = outputs[layer.Inputs[0]];
            outputs[layer.Name] = layer.Operation switch
            {
                Operation.Convolution or Operation.TransposedConvolution => Convolve(
                    layer,
                    x,
                    Weight("weight"),
                    layer.Bias ? Weight("bias") : null,
                    precision
                ),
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
                Operation.InstanceNorm => NormalizeInstances(layer, x, Weight("weight"), Weight("bias"), training),
                Operation.Relu => x.relu(),
                Operation.LeakyRelu => x.leaky_relu(Held(layer.Slope)),
                Operation.Prelu => nn.functional.prelu(x, Weight("slope").to(precision)),
                Operation.Tanh => x.to(Weights.Values.First().dtype).tanh(),
                Operation.Dropout => dropout is null ? x : x * Kept(dropout, x),
                Operation.Add => x.Plus(outputs[layer.Inputs[1]]),
                Operation.Modulate => x * outputs[layer.Inputs[1]].Plus(1),
                Operation.Amplify => x * outputs[layer.Inputs[1]].exp(),
                Operation.Gate => x * outputs[layer.Inputs[1]].sigmoid(),
                Operation.Magnitude => x.abs(),
                Operation.Unfold => x.movedim([1], [-1])
                    .reshape(x.shape[0], x.shape[2], x.shape[3], 2, -1)
                    .transpose(2, 3)
                    .reshape(x.shape[0], 2 * x.shape[2], 2 * x.shape[3], -1)
                    .movedim([-1], [1]),
                Operation.Sum => x.sum(1, keepdim: true),
                Operation.Concat => cat([.. layer.Inputs.Select(name => outputs[name])], 1),
                Operation.Slice => x.narrow(1, layer.First, layer.Channels),
                Operation.Pool => x.mean([.. Enumerable.Range(2, Graph.Dimensions)], keepdim: true),
                Operation.Upsample => nn.functional.interpolate(
                    x,
                    [.. x.shape[2..].Select(size => 2 * size)],
                    mode: InterpolationMode.Nearest
                ),
                _ => x.reshape(x.shape[0], layer.Channels, -1, x.shape[2], x.shape[3])
                    .permute(0, 1, 3, 4, 2)
                    .reshape(x.shape[0], layer.Channels, x.shape[2], -1),
            };
            if (bits > 0 && IsFineFeature(layer, outputs[layer.Name], input))
            {
                outputs[layer.Name] = Rounded(outputs[layer.Name], bits);
            }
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

    // The gradient passes straight through the rounding, and also reaches the peak, so the network learns to keep that low.
    private static Tensor Rounded(Tensor x, int bits)
    {
        Tensor step = x.abs().max().Times(2.0 / (1 << bits)).Plus(1e-12),
            steps = x.detach() / step.detach();
        return x.Plus(steps.round().Plus(steps, -1) * step);
    }

    // Rounding matters little on coarser levels, in a head's few channels, and before a logistic function.
    private bool IsFineFeature(Layer layer, Tensor values, Tensor input) =>
        layer is { Operation: Operation.Convolution or Operation.Add or Operation.Gate, Channels: > 2 }
        && values.shape[2] == input.shape[2]
        && !Graph.Layers.Any(reader => reader.Operation == Operation.Gate && reader.Inputs[1] == layer.Name);

    // CUDA's group_norm takes only operands of one type. So it computes in the weights' type on every device, as under PyTorch's autocast.
    private static Tensor NormalizeInstances(Layer layer, Tensor x, Tensor scale, Tensor bias, bool training)
    {
        var widened = x.to(scale.dtype);
        // In channels-last, the variance is summed too roughly for the check against ONNX Runtime.
        var input = training ? widened : widened.contiguous();
        return nn.functional.group_norm(input, layer.Channels, scale, bias, layer.Epsilon).to(x.dtype);
    }

    private static Tensor Kept(SeededRandom random, Tensor like) =>
        tensor(Enumerable.Range(0, (int)like.numel()).Select(_ => random.Chance(0.5) ? 2f : 0).ToArray(), like.shape)
            .to(like.dtype, like.device);

    // Channels-last is the layout that oneDNN and cuDNN compute in, which saves two copies in every layer. It is also needed for correctness:
    // in the other layout, libtorch 2.10 can return wrong values and gradients unless both channel counts are multiples of 16.
    private Tensor ChannelsLast(Tensor values, ScalarType precision) =>
        values.movedim([1], [-1]).to(precision, _device).contiguous().movedim([-1], [1]);

    private Tensor Convolve(Layer layer, Tensor x, Tensor filters, Tensor? bias, ScalarType precision)
    {
        // A single channel looks alike in both layouts and is taken for the other, so it gets a second one of zeros.
        static Tensor Widen(Tensor values, int axis) => values.shape[axis] > 1 ? values : cat([values, zeros_like(values)], axis);
        long[] stride = [.. layer.Stride!],
            padding = layer.Padding;
        if (layer.Reflect)
        {
            x = nn.functional.pad(x, [.. padding.Reverse().SelectMany(size => (long[])[size, size])], TorchSharp.PaddingModes.Reflect);
            padding = new long[padding.Length];
        }
        (x, filters) = (ChannelsLast(Widen(x, 1), precision), ChannelsLast(Widen(Widen(filters, 1), 0), precision));
        bias = bias is null ? null : Widen(bias, 0).to(precision);
        var result =
            layer.Operation == Operation.TransposedConvolution
                ? nn.functional.conv_transpose2d(x, filters, bias, stride, padding, layer.OutputPadding)
            : stride.Length == 3 ? nn.functional.conv3d(x, filters, bias, stride, padding)
            : nn.functional.conv2d(x, filters, bias, stride, padding);
        return layer.Channels > 1 ? result : result.narrow(1, 0, 1);
    }
}
