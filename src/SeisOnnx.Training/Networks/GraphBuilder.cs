namespace SeisOnnx.Training.Networks;

/// <summary>Writes a network down layer by layer. Each method returns the name of the layer that it added.</summary>
internal sealed class GraphBuilder(int inputChannels)
{
    private readonly List<Layer> _layers = [];

    public NetworkGraph Graph => new(inputChannels, _layers);

    public string Convolution(
        string name,
        string input,
        int channels,
        int[]? kernel = null,
        int[]? stride = null,
        bool bias = true,
        double gain = 1
    ) =>
        Append(
            new Layer(name, Operation.Convolution, [input], channels)
            {
                Kernel = kernel ?? [3, 3],
                Stride = stride ?? [1, 1],
                Bias = bias,
                Gain = gain,
            }
        );

    public string BatchNorm(string name, string input, double epsilon, double momentum) =>
        Append(new Layer(name, Operation.BatchNorm, [input], Graph.ChannelsOf(input)) { Epsilon = epsilon, Momentum = momentum });

    /// <summary>A layer without weights.</summary>
    public string Apply(Operation operation, params string[] inputs) =>
        Append(
            new Layer(
                $"{operation}{_layers.Count}".ToLowerInvariant(),
                operation,
                inputs,
                operation == Operation.Interleave ? 1 : Graph.ChannelsOf(inputs[0])
            )
        );

    private string Append(Layer layer)
    {
        _layers.Add(layer);
        return layer.Name;
    }
}
