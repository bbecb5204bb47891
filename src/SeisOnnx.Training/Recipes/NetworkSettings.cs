using System.ComponentModel.DataAnnotations;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Networks;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Recipes;

internal enum Architecture
{
    Unet,
    Dncnn,
    Resnet,
    Pix2pix,
    EncoderDecoder,
    Srgan,
    GatedUnet,
    GluUnet,
    OddUnet,
    TwoLookUnet,
}

internal enum DiscriminatorKind
{
    Patch,
    Srgan,
}

internal sealed record NetworkSettings : ICheckedSettings
{
    public Architecture Kind { get; init; }

    public string Inputs { get; init; } = InputScheme.WienerGuided.Name;

    [Range(1, 1024), MinLength(1)]
    public int[] Channels { get; init; } = [32, 64, 96];

    [Range(0, 32), MinLength(1)]
    public int[] Blocks { get; init; } = [1, 1, 2];

    /// <summary>The blocks on the way up, from the finest level on. A level without an entry has as many as on the way down.</summary>
    [Range(0, 32)]
    public int[] UpBlocks { get; init; } = [];

    [Range(1, 200)]
    public int Depth { get; init; } = 17;

    [Range(3, 9)]
    public int Kernel { get; init; } = 3;

    public Norm Norm { get; init; }

    [Range(2, 3)]
    public int Dimensions { get; init; } = 2;

    public Fusion Fusion { get; init; } = new();

    /// <summary>A model or a checkpoint to fine-tune, whose layers and inputs replace the other keys.</summary>
    public string? From { get; init; }

    /// <summary>A model or a checkpoint whose weights start this network, as far as their layers' names and sizes agree. <c>from</c> overrides it.</summary>
    public string? Borrow { get; init; }

    private (int[] Down, int[] Up) BothWays => (Blocks, [.. UpBlocks, .. Blocks.Skip(UpBlocks.Length)]);

    public NetworkGraph Build(InputScheme inputs) =>
        Kind switch
        {
            Architecture.Dncnn => Architectures.DnCnn(inputs.Channels, Depth, Channels[0], inputs.Outputs),
            Architecture.Resnet => PaperGenerators.ResNet(inputs.Channels, inputs.Outputs, Channels, Depth, Norm),
            Architecture.Pix2pix => PaperGenerators.Pix2Pix(inputs.Channels, inputs.Outputs, Channels, Kernel, Norm),
            Architecture.EncoderDecoder => PaperGenerators.EncoderDecoder(inputs.Channels, inputs.Outputs, Channels, Norm),
            Architecture.Srgan => Srgan.Generator(inputs.Channels, Dimensions, Channels[0], Depth, Kernel, Norm, Fusion),
            Architecture.GatedUnet => Architectures.GatedUNet(inputs.Channels, CleaningInputs.Parts, Channels, BothWays),
            Architecture.OddUnet => OddUNet.Build(inputs.Channels, inputs.Signed, Channels, BothWays),
            Architecture.TwoLookUnet => Architectures.TwoLookUNet(inputs.Channels, Channels, BothWays),
            Architecture.GluUnet => Architectures.UNet(inputs.Channels, Channels, BothWays, inputs.Outputs, gated: true),
            _ => Architectures.UNet(inputs.Channels, Channels, BothWays, inputs.Outputs),
        };

    public void Check()
    {
        var inputs = Spelling.Choose(Inputs, "inputs", InputScheme.All);
        string? fault = Kind switch
        {
            Architecture.Unet
            or Architecture.GatedUnet
            or Architecture.OddUnet
            or Architecture.TwoLookUnet
            or Architecture.GluUnet when Channels.Length != Blocks.Length || Channels.Length > 6 =>
                $"a U-Net has one entry in 'channels' and one in 'blocks' for each of up to 6 levels, but they have {Channels.Length} and {Blocks.Length}. Make them alike.",
            Architecture.GatedUnet when inputs != InputScheme.LowBands =>
                $"a gated U-Net does not take the inputs '{Inputs}'. Use {InputScheme.LowBands.Name}.",
            Architecture.OddUnet when inputs.Signed == 0 =>
                $"an odd U-Net does not take the inputs '{Inputs}'. Use paired, or the kind 'glu-unet'.",
            Architecture.TwoLookUnet when inputs != InputScheme.LocalLevel && inputs != InputScheme.LocalLevelSharpened =>
                $"a two-look U-Net does not take the inputs '{Inputs}'. Use {InputScheme.LocalLevel.Name}, or the kind 'glu-unet'.",
            Architecture.Dncnn when Depth < 2 => "a DnCNN has at least two layers. Raise 'depth'.",
            Architecture.Srgan when Kernel % 2 == 0 => $"SRGAN's 'kernel' is {Kernel}, which would shift the image. Use an odd size.",
            Architecture.Srgan when !inputs.Name.StartsWith("image", StringComparison.Ordinal) =>
                $"SRGAN does not take the inputs '{Inputs}'. Use image, image-classes or image-salt.",
            not Architecture.Srgan when Dimensions == 3 => "only the kind 'srgan' has three dimensions. Remove 'dimensions'.",
            _ when Channels.Length > 8 => $"'channels' lists {Channels.Length} levels, each of which halves the size. List at most 8.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }
}

internal sealed record DiscriminatorSettings
{
    /// <summary>Starts the names of its weights.</summary>
    public const string Prefix = "discriminator.";

    public DiscriminatorKind Kind { get; init; }

    /// <summary>Whether it sees the generator's input too; for SRGAN's, the condition.</summary>
    public bool Conditional { get; init; } = true;

    [Range(1, 256)]
    public int Channels { get; init; } = 64;

    [Range(1, 32)]
    public int Depth { get; init; } = 4;

    /// <summary>How many of a patch discriminator's layers halve the size.</summary>
    [Range(1, 6)]
    public int Halvings { get; init; } = 3;

    /// <summary>The verdicts that a patch discriminator gives on each patch.</summary>
    [Range(1, 16)]
    public int Outputs { get; init; } = 1;

    public Norm Norm { get; init; }

    /// <summary>Its learning rate, if not the generator's. It follows the same schedule.</summary>
    [Range(0.0, 1e30)]
    public double? Rate { get; init; }

    /// <summary>The network, whose input is a candidate followed by the generator's input.</summary>
    public NetworkGraph Build(InputScheme inputs, int dimensions, Fusion fusion)
    {
        var net = new GraphBuilder(inputs.Outputs + inputs.Channels, dimensions)
        {
            Prefix = Prefix,
            Norm = Norm,
            Deviation = Kind == DiscriminatorKind.Patch && Norm != Norm.None ? PaperGenerators.Deviation : 0,
        };
        if (Kind == DiscriminatorKind.Srgan)
        {
            return Srgan.Discriminator(net, Conditional ? inputs.Channels - 1 : 0, Channels, Depth, fusion);
        }
        // The patch discriminator of Isola et al. (2017).
        string x = Conditional ? NetworkGraph.Input : net.Slice(NetworkGraph.Input, 0, inputs.Outputs);
        for (int i = 0; i < Depth; i++)
        {
            x = net.Convolution($"conv{i + 1}", x, Channels << Math.Min(i, 3), net.All(4), net.All(i < Halvings ? 2 : 1));
            x = net.LeakyRelu(i == 0 ? x : net.Normalized(x));
        }
        net.Convolution("head", x, Outputs, net.All(4));
        return net.Graph;
    }
}
