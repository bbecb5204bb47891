namespace SeisOnnx.Training.Networks;

internal enum Norm
{
    Batch,
    Instance,
    None,
}

/// <summary>Writes a network down layer by layer. Each method returns the name of the layer that it added.</summary>
internal sealed class GraphBuilder(int inputChannels, int dimensions = 2)
{
    private readonly List<Layer> _layers = [];

    public NetworkGraph Graph => new(inputChannels, _layers);

    /// <summary>Starts every layer's name, so that two networks can share a checkpoint.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>If above zero, filters start out normal with this standard deviation, not orthogonal.</summary>
    public double Deviation { get; init; }

    /// <summary>What <see cref="Normalized"/> adds.</summary>
    public Norm Norm { get; init; }

    /// <summary>The same size on every axis.</summary>
    public int[] All(int size) => [.. Enumerable.Repeat(size, dimensions)];

    public string Convolution(
        string name,
        string input,
        int channels,
        int[]? kernel = null,
        int[]? stride = null,
        bool bias = true,
        double gain = 1,
        bool reflect = false
    ) => Append(Filters(name, input, channels, kernel ?? All(3), stride ?? All(1)) with { Bias = bias, Gain = gain, Reflect = reflect });

    /// <summary>A transposed convolution that doubles the size.</summary>
    public string Doubling(string name, string input, int channels, int kernel) =>
        Append(
            Filters(name, input, channels, All(kernel), All(2)) with
            {
                Operation = Operation.TransposedConvolution,
                Bias = true,
                Gain = 1,
            }
        );

    public string BatchNorm(string name, string input, double epsilon, double momentum) =>
        Append(new Layer(name, Operation.BatchNorm, [input], Graph.ChannelsOf(input)) { Epsilon = epsilon, Momentum = momentum });

    /// <summary>A layer followed by the network's kind of norm.</summary>
    public string Normalized(string input)
    {
        string name = $"{input[Prefix.Length..]}.norm";
        return Norm switch
        {
            // The batches of these papers are as small as one, so the running statistics need a long memory.
            Norm.Batch => BatchNorm(name, input, epsilon: 1e-5, momentum: 0.02),
            Norm.Instance => Append(new Layer(name, Operation.InstanceNorm, [input], Graph.ChannelsOf(input)) { Epsilon = 1e-5 }),
            _ => input,
        };
    }

    public string LeakyRelu(string input) => Append(Plain(Operation.LeakyRelu, input) with { Slope = 0.2 });

    public string Prelu(string input) => Append(Plain(Operation.Prelu, input) with { Slope = 0.25 });

    public string Concat(params string[] inputs) =>
        Append(Plain(Operation.Concat, inputs) with { Channels = inputs.Sum(Graph.ChannelsOf) });

    public string Slice(string input, int first, int channels) =>
        channels == Graph.ChannelsOf(input) ? input : Append(Plain(Operation.Slice, input) with { First = first, Channels = channels });

    public string Interleave(string input, int channels) => Append(Plain(Operation.Interleave, input) with { Channels = channels });

    public string Unfold(string input) => Append(Plain(Operation.Unfold, input) with { Channels = Graph.ChannelsOf(input) / 4 });

    public string Sum(string input) => Append(Plain(Operation.Sum, input) with { Channels = 1 });

    /// <summary>A layer without weights or settings.</summary>
    public string Apply(Operation operation, params string[] inputs) => Append(Plain(operation, inputs));

    private Layer Filters(string name, string input, int channels, int[] kernel, int[] stride) =>
        new(name, Operation.Convolution, [input], channels)
        {
            Kernel = kernel,
            Stride = stride,
            Deviation = Deviation,
        };

    private Layer Plain(Operation operation, params string[] inputs) =>
        new($"{operation}{_layers.Count}".ToLowerInvariant(), operation, inputs, Graph.ChannelsOf(inputs[0]));

    private string Append(Layer layer)
    {
        _layers.Add(layer with { Name = Prefix + layer.Name });
        return _layers[^1].Name;
    }
}
