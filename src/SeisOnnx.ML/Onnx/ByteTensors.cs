using Onnx;
using SeisOnnx.Geometry;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.ML.Onnx;

/// <summary>A tensor of bytes with its channels last, and the constants that hold its scale and the byte that stands for zero.</summary>
internal sealed record ByteTensor(string Name, float Scale, string[] Scaling)
{
    /// <summary>How many channels follow the tensor's own. Their filters are zero.</summary>
    public int AddedChannels { get; init; }

    public string[] WithScaling => [Name, .. Scaling];
}

/// <summary>The tensors of an <see cref="IntegerGraph"/> that are bytes, by their names in float32, and the nodes that turn one form into the other.</summary>
internal sealed class ByteTensors(GraphProto graph, Dictionary<string, ValueRange> ranges)
{
    // ONNX Runtime's fast kernel takes only whole groups of this many input channels.
    private const int ChannelGroup = 4;

    private readonly Dictionary<string, ByteTensor> _tensors = [];

    public ByteTensor this[string tensor]
    {
        get => _tensors[tensor];
        set => _tensors[tensor] = value;
    }

    /// <summary>The bytes that a convolution reads. A tensor that was computed in float32 is rounded when it is first asked for.</summary>
    public ByteTensor ForFilters(string tensor, int channels)
    {
        if (!_tensors.TryGetValue(tensor, out var bytes))
        {
            bytes = Declare(tensor);
            bytes = Enter(tensor, graph.Add("QuantizeLinear", $"{tensor}/rounded", [tensor, .. bytes.Scaling]), bytes, channels);
        }
        return bytes;
    }

    /// <summary>Puts the channels of some planes of bytes last, and fills them up to a whole group.</summary>
    public ByteTensor Enter(string tensor, string planes, ByteTensor bytes, int channels)
    {
        int added = Extent.RoundUp(channels, ChannelGroup) - channels;
        if (added > 0)
        {
            planes = graph.Add("Pad", $"{tensor}/filled", [planes, graph.Constant($"{tensor}/pads", [0L, 0, 0, 0, 0, added, 0, 0], 8)]);
        }
        graph.Add("Transpose", bytes.Name, [planes], ("perm", (long[])[0, 2, 3, 1]));
        return _tensors[tensor] = bytes with { AddedChannels = added };
    }

    /// <summary>Names a tensor's bytes, whose steps span its range.</summary>
    public ByteTensor Declare(string tensor)
    {
        var (low, high) = ranges[tensor];
        float scale = (high - low) / byte.MaxValue;
        return _tensors[tensor] = Declare(tensor, scale, (byte)MathF.Round(-low / scale));
    }

    public ByteTensor Declare(string tensor, float scale, byte zero) =>
        new(
            $"{tensor}/bytes",
            scale,
            [graph.Constant($"{tensor}/scale", [scale]), graph.Constant($"{tensor}/zero", DataType.Uint8, [zero], [])]
        );

    /// <summary>Gives a head's result in float32, as the mean of its copies. Those are its first runs of so many channels.</summary>
    public void Restore(string tensor, int channels, int copies, int allChannels)
    {
        var bytes = _tensors[tensor];
        string planes = graph.Add("Transpose", $"{tensor}/planes", [bytes.Name], ("perm", (long[])[0, 3, 1, 2]));
        string[] runs = Split(planes, tensor, [.. Enumerable.Repeat(channels, copies), allChannels - copies * channels]);
        graph.Add(
            "Mean",
            tensor,
            [.. runs.Take(copies).Select(run => graph.Add("DequantizeLinear", $"{run}/floats", [run, .. bytes.Scaling]))]
        );
    }

    /// <summary>Gives one channel of the network's input in float32.</summary>
    public void RestoreChannel(string input, int channel, int allChannels, float step, string output)
    {
        string bytes = Split(input, output, [channel, 1, allChannels - channel - 1])[1];
        graph.Add("DequantizeLinear", output, [bytes, .. Declare(output, step, ByteRounding.Zero).Scaling]);
    }

    // On bytes this is many times as fast as Slice.
    private string[] Split(string planes, string owner, long[] sizes)
    {
        string[] runs = [.. sizes.Select((_, i) => $"{owner}/run{i}")];
        graph.Add("Split", runs[0], [planes, graph.Constant($"{owner}/runs", sizes, sizes.Length)], ("axis", 1L));
        graph.Node[^1].Output.Add(runs[1..]);
        return runs;
    }
}
