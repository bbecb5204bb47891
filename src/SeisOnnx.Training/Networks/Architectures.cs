namespace SeisOnnx.Training.Networks;

/// <summary>The generators that are trained on their own. Those of the adversarial papers are in <see cref="PaperGenerators"/>.</summary>
internal static class Architectures
{
    private const int SecondLookBlocks = 2;

    /// <summary>DnCNN as Gruzinov (2020) prints it: only the first layer has a bias, and the last gives the section itself, not a residual.</summary>
    public static NetworkGraph DnCnn(int inputs, int depth, int channels, int outputs = 1)
    {
        var net = new GraphBuilder(inputs);
        string x = net.Apply(Operation.Relu, net.Convolution("conv1", NetworkGraph.Input, channels));
        for (int i = 2; i < depth; i++)
        {
            x = net.Apply(
                Operation.Relu,
                net.BatchNorm($"norm{i}", net.Convolution($"conv{i}", x, channels, bias: false), epsilon: 1e-4, momentum: 0.95)
            );
        }
        net.Convolution($"conv{depth}", x, outputs, bias: false);
        return net.Graph;
    }

    /// <summary>
    /// A residual U-Net made only of layers on ONNX Runtime's blocked fast path. Seismic data is oversampled in time, so even the finest level
    /// works on pairs of samples. It starts out returning zero, which leaves the first estimate as it is.
    /// Its blocks may be gated linear units (Dauphin et al., 2017): filters whose weights depend on the data, as an adaptive filter's do.
    /// </summary>
    public static NetworkGraph UNet(int inputs, int[] channels, (int[] Down, int[] Up) blocks, int outputs = 1, bool gated = false)
    {
        var net = new GraphBuilder(inputs);
        string features = Features(net, NetworkGraph.Input, channels, blocks, gated);
        net.Interleave(net.Convolution("head", features, 2 * outputs, bias: false, gain: 0), outputs);
        return net.Graph;
    }

    /// <summary>
    /// A U-Net that decides, sample by sample, what share of each of the first input channels goes into its result, and adds a correction.
    /// Shares stay exact under noise that is far louder than the signal, where a sum of filters does not. The second output is a share of the first.
    /// </summary>
    public static NetworkGraph GatedUNet(int inputs, int parts, int[] channels, (int[] Down, int[] Up) blocks)
    {
        var net = new GraphBuilder(inputs);
        string features = Features(net, net.Slice(NetworkGraph.Input, parts, inputs - parts), channels, blocks);
        string head = net.Interleave(net.Convolution("head", features, 2 * (parts + 2), gain: 0), parts + 2);
        string shares = net.Apply(Operation.Gate, net.Slice(NetworkGraph.Input, 0, parts), net.Slice(head, 0, parts));
        string whole = net.Apply(Operation.Add, net.Sum(shares), net.Slice(head, parts, 1));
        net.Concat(whole, net.Apply(Operation.Gate, whole, net.Slice(head, parts + 1, 1)));
        return net.Graph;
    }

    /// <summary>
    /// A U-Net of gated blocks that finds the noise, and more blocks that look at what it found, in units of the hiss. Where that is too large
    /// or too small for the noise around it, the first estimate of the signal was wrong, or the noise is a burst.
    /// The last two input channels are the logarithms of the factors that convert to those units and back.
    /// </summary>
    public static NetworkGraph TwoLookUNet(int inputs, int[] channels, (int[] Down, int[] Up) blocks)
    {
        var net = new GraphBuilder(inputs);
        // In integers, two filters cost as much as sixteen, so those of a head have one tap.
        string Head(string name, string x) => net.Interleave(net.Convolution(name, x, 2, [1, 1], bias: false, gain: 0), 1);
        string Pairs(string name, string x, double gain) => net.Convolution(name, x, channels[0], [1, 2], [1, 2], bias: false, gain: gain);
        string features = Features(net, net.Slice(NetworkGraph.Input, 0, inputs - 2), channels, blocks, gated: true),
            first = Head("head", features),
            noise = net.Apply(Operation.Amplify, first, net.Slice(NetworkGraph.Input, inputs - 2, 1)),
            size = Pairs("size", net.Apply(Operation.Magnitude, noise), 5),
            limit = net.Convolution("limit", features, channels[0], [1, 1]),
            x = net.Apply(Operation.Gate, Pairs("noise", noise, 2), net.Apply(Operation.Add, limit, size));
        x = net.Apply(Operation.Add, net.Convolution("context", features, channels[0], [1, 1], bias: false, gain: 0.5), x);
        for (int i = 1; i <= SecondLookBlocks; i++)
        {
            x = net.Apply(Operation.Add, Gated(net, $"again{i}", x, channels[0]), x);
        }
        net.Apply(Operation.Add, first, net.Apply(Operation.Amplify, Head("amend", x), net.Slice(NetworkGraph.Input, inputs - 1, 1)));
        return net.Graph;
    }

    private static string Gated(GraphBuilder net, string name, string x, int width)
    {
        string filtered = net.Convolution($"{name}a", x, width, gain: 1.2);
        string passed = net.Apply(Operation.Gate, filtered, net.Convolution($"{name}g", x, width, gain: 2));
        return net.Convolution($"{name}b", passed, width, [1, 1], bias: false, gain: 0.4);
    }

    private static string Features(GraphBuilder net, string input, int[] channels, (int[] Down, int[] Up) blocks, bool gated = false)
    {
        string Rectified(string name, string x, int width) =>
            net.Convolution(
                $"{name}b",
                net.Apply(Operation.Relu, net.Convolution($"{name}a", x, width, gain: 1.2)),
                width,
                bias: false,
                gain: 0.3
            );
        string Blocks(string name, string x, int level, int count)
        {
            for (int i = 1; i <= count; i++)
            {
                string change = gated ? Gated(net, $"{name}.{i}", x, channels[level]) : Rectified($"{name}.{i}", x, channels[level]);
                x = net.Apply(Operation.Add, change, x);
            }
            return x;
        }
        string Level(string x, int level)
        {
            x = Blocks($"encode{level}", x, level, blocks.Down[level]);
            if (level + 1 == channels.Length)
            {
                return x;
            }
            string coarse = Level(net.Convolution($"down{level}", x, channels[level + 1], [2, 2], [2, 2]), level + 1);
            string back = net.Apply(
                Operation.Upsample,
                net.Convolution($"up{level}", coarse, channels[level], [1, 1], bias: false, gain: 0.5)
            );
            return Blocks($"decode{level}", net.Apply(Operation.Add, back, x), level, blocks.Up[level]);
        }
        return Level(net.Convolution("stem", input, channels[0], [3, 4], [1, 2]), 0);
    }
}
