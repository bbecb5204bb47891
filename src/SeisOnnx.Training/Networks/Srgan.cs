namespace SeisOnnx.Training.Networks;

internal enum FusionPlace
{
    Early,
    Mid,
    Late,
}

internal enum FusionKind
{
    Concat,
    Dot,
}

/// <summary>Where and how a network takes in its condition.</summary>
internal sealed record Fusion
{
    public FusionPlace Place { get; init; }

    public FusionKind Kind { get; init; }
}

/// <summary>SRGAN (Ledig et al., 2017) without upsampling, in two or three dimensions, conditioned as Dutta et al. (2019) describe.</summary>
internal static class Srgan
{
    /// <summary>The input is the image, then the condition's channels if there are any.</summary>
    public static NetworkGraph Generator(int inputs, int dimensions, int channels, int depth, int kernel, Norm norm, Fusion fusion)
    {
        var net = new GraphBuilder(inputs, dimensions) { Norm = norm };
        string Fused(FusionPlace place, string x) => Fuse(net, x, inputs - 1, fusion, fusion.Place == place);
        string first = net.Prelu(
                net.Convolution("stem", Fused(FusionPlace.Early, net.Slice(NetworkGraph.Input, 0, 1)), channels, net.All(kernel))
            ),
            x = first;
        for (int i = 1; i <= depth; i++)
        {
            string inner = net.Prelu(net.Normalized(net.Convolution($"block{i}a", i == 1 ? Fused(FusionPlace.Mid, x) : x, channels)));
            x = net.Apply(Operation.Add, net.Normalized(net.Convolution($"block{i}b", inner, channels, gain: 0.3)), x);
        }
        x = net.Apply(Operation.Add, net.Normalized(net.Convolution("join", Fused(FusionPlace.Late, x), channels, gain: 0.3)), first);
        net.Convolution("head", x, 1, net.All(kernel), gain: 0.1);
        return net.Graph;
    }

    /// <summary>
    /// The input is the candidate, then the generator's input. Of its blocks, the first seven are SRGAN's, which halve the size and double
    /// the width in turn. The dense layers work on the mean of each channel, so that any size of image fits.
    /// </summary>
    public static NetworkGraph Discriminator(GraphBuilder net, int conditions, int channels, int depth, Fusion fusion)
    {
        bool early = fusion.Place == FusionPlace.Early;
        string x = net.LeakyRelu(
            net.Convolution("stem", Fuse(net, net.Slice(NetworkGraph.Input, 0, 1), conditions, fusion, early), channels)
        );
        x = Fuse(net, x, conditions, fusion, !early);
        for (int i = 0; i < depth; i++)
        {
            x = net.LeakyRelu(
                net.Normalized(
                    net.Convolution($"block{i + 1}", x, channels << Math.Min(3, (i + 1) / 2), stride: net.All(i % 2 == 0 && i < 7 ? 2 : 1))
                )
            );
        }
        x = net.LeakyRelu(net.Convolution("dense", net.Apply(Operation.Pool, x), 16 * channels, net.All(1)));
        net.Convolution("head", x, 1, net.All(1));
        return net.Graph;
    }

    // The dot product is taken with learnt weights, one set for each feature, and scales that feature.
    private static string Fuse(GraphBuilder net, string x, int conditions, Fusion fusion, bool here)
    {
        if (!here || conditions == 0)
        {
            return x;
        }
        string condition = net.Slice(NetworkGraph.Input, net.Graph.InputChannels - conditions, conditions);
        return fusion.Kind == FusionKind.Concat
            ? net.Concat(x, condition)
            : net.Apply(
                Operation.Modulate,
                x,
                net.Convolution("fusion", condition, net.Graph.ChannelsOf(x), net.All(1), bias: false, gain: 0.5)
            );
    }
}
