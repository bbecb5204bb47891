namespace SeisOnnx.Training.Networks;

/// <summary>The generators of the adversarial papers on interpolation and multiples. docs/papers.md says where each departs from its source.</summary>
internal static class PaperGenerators
{
    // The initial filters of pix2pix and CycleGAN, whose code these papers build on.
    public const double Deviation = 0.02;

    /// <summary>Siahkoohi, Kumar and Herrmann (2018): a 7 x 7 layer, a halving for each further width, residual blocks, and the way back.</summary>
    public static NetworkGraph ResNet(int inputs, int outputs, int[] channels, int blocks, Norm norm)
    {
        var net = Start(inputs, norm);
        string Activated(string layer) => net.Apply(Operation.Relu, net.Normalized(layer));
        string x = Activated(net.Convolution("stem", NetworkGraph.Input, channels[0], net.All(7), reflect: true));
        for (int level = 1; level < channels.Length; level++)
        {
            x = Activated(net.Convolution($"down{level}", x, channels[level], stride: net.All(2)));
        }
        for (int i = 1; i <= blocks; i++)
        {
            x = Residual(net, $"block{i}", x, reflect: true);
        }
        for (int level = channels.Length - 1; level > 0; level--)
        {
            x = Activated(net.Doubling($"up{level}", x, channels[level - 1], 3));
        }
        net.Convolution("head", x, outputs, net.All(7), gain: 0.1, reflect: true);
        return net.Graph;
    }

    /// <summary>The U-Net of Isola et al. (2017), with one halving for each width, as Pinheiro et al. (2023) use it.</summary>
    public static NetworkGraph Pix2Pix(int inputs, int outputs, int[] channels, int kernel, Norm norm)
    {
        var net = Start(inputs, norm);
        string Level(string x, int level)
        {
            // The innermost layer may be a single value, which has no statistics.
            bool innermost = level == channels.Length - 1;
            string down = net.Convolution($"down{level}", x, channels[level], net.All(kernel), net.All(2));
            down = net.LeakyRelu(level == 0 || innermost ? down : net.Normalized(down));
            string inner = innermost ? down : net.Concat(Level(down, level + 1), down);
            if (level == 0)
            {
                return net.Apply(Operation.Tanh, net.Doubling("head", inner, outputs, kernel));
            }
            string up = net.Normalized(net.Doubling($"up{level}", inner, channels[level - 1], kernel));
            return net.Apply(Operation.Relu, level >= 5 ? net.Apply(Operation.Dropout, up) : up);
        }
        Level(NetworkGraph.Input, 0);
        return net.Graph;
    }

    /// <summary>
    /// Siahkoohi, Verschuur and Herrmann (2019): for each width, an encoder block (a residual block and a halving) and a decoder block
    /// (a residual block and a doubling), joined by concatenation.
    /// </summary>
    public static NetworkGraph EncoderDecoder(int inputs, int outputs, int[] channels, Norm norm)
    {
        var net = Start(inputs, norm);
        string Level(string x, int level)
        {
            bool innermost = level == channels.Length - 1;
            string down = net.Convolution($"down{level}", Residual(net, $"encode{level}", x), channels[level], net.All(4), net.All(2));
            down = net.LeakyRelu(innermost ? down : net.Normalized(down));
            string inner = Residual(
                net,
                $"decode{level}",
                innermost ? down : net.Concat(Level(down, level + 1), down),
                normalized: !innermost
            );
            return level == 0
                ? net.Doubling("head", inner, outputs, 4)
                : net.LeakyRelu(net.Normalized(net.Doubling($"up{level}", inner, channels[level - 1], 4)));
        }
        Level(NetworkGraph.Input, 0);
        return net.Graph;
    }

    // Small initial filters rely on a norm to bring the signal back to size.
    private static GraphBuilder Start(int inputs, Norm norm) => new(inputs) { Norm = norm, Deviation = norm == Norm.None ? 0 : Deviation };

    private static string Residual(GraphBuilder net, string name, string x, bool reflect = false, bool normalized = true)
    {
        int channels = net.Graph.ChannelsOf(x);
        string Layer(string part, string input, double gain) =>
            net.Convolution(name + part, input, channels, gain: gain, reflect: reflect) is var layer && normalized
                ? net.Normalized(layer)
                : layer;
        return net.Apply(Operation.Add, Layer("b", net.Apply(Operation.Relu, Layer("a", x, 1.2)), 0.3), x);
    }
}
