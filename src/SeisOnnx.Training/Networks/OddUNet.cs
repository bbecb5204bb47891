using SeisOnnx.Geometry;

namespace SeisOnnx.Training.Networks;

/// <summary>
/// A U-Net that is an odd function of the data: reversing the polarity reverses its result exactly, so nothing is learnt twice.
/// It has two streams. The waves go only through linear filters and gates, as in a Wiener filter, and the gates are set by a stream of magnitudes.
/// Each level is unfolded into the next finer one, not repeated, so coarse levels can carry high frequencies too.
/// </summary>
internal sealed class OddUNet
{
    private static readonly int[] Point = [1, 1],
        Pair = [2, 2],
        Cell = [2, 4];

    private readonly GraphBuilder _net;
    private readonly int[] _channels;
    private readonly (int[] Down, int[] Up) _blocks;

    private OddUNet(int inputs, int[] channels, (int[] Down, int[] Up) blocks)
    {
        _net = new(inputs);
        _channels = channels;
        _blocks = blocks;
    }

    /// <summary>The network, which starts out returning zero. Its finest level works on cells of two traces by four samples.</summary>
    /// <param name="inputs">The input's channels.</param>
    /// <param name="signed">How many of them, counted from the first, change their sign with the data. At least one does not.</param>
    /// <param name="channels">The width of the waves at each level.</param>
    /// <param name="blocks">The blocks of each level.</param>
    public static NetworkGraph Build(int inputs, int signed, int[] channels, (int[] Down, int[] Up) blocks)
    {
        var unet = new OddUNet(inputs, channels, blocks);
        var net = unet._net;
        var stem = new Streams(
            net.Convolution("stem", net.Slice(NetworkGraph.Input, 0, signed), channels[0], [4, 8], Cell, bias: false),
            net.Convolution("stem.levels", net.Slice(NetworkGraph.Input, signed, inputs - signed), unet.Magnitudes(0), Cell, Cell)
        );
        string cells = net.Convolution("head", unet.Level(stem, 0).Waves, Cell[0] * Cell[1], bias: false, gain: 0);
        net.Interleave(net.Unfold(cells), 1);
        return net.Graph;
    }

    private int Magnitudes(int level) => Extent.RoundUp((_channels[level] + 2) / 3, 16);

    private Streams Level(Streams fine, int level)
    {
        fine = Blocks($"encode{level}", fine, level, _blocks.Down[level]);
        if (level + 1 == _channels.Length)
        {
            return fine;
        }
        var coarse = Level(
            new Streams(
                _net.Convolution($"down{level}", fine.Waves, _channels[level + 1], Pair, Pair, bias: false),
                _net.Convolution($"down{level}.levels", fine.Levels, Magnitudes(level + 1), Pair, Pair)
            ),
            level + 1
        );
        string waves = _net.Unfold(_net.Convolution($"up{level}", coarse.Waves, 4 * _channels[level], Point, bias: false));
        if (_blocks.Up.Take(level + 1).Sum() == 0)
        {
            // No gate is left to use the magnitudes.
            return fine with { Waves = _net.Apply(Operation.Add, waves, fine.Waves) };
        }
        string levels = _net.Apply(
            Operation.Upsample,
            _net.Convolution($"up{level}.levels", coarse.Levels, Magnitudes(level), Point, bias: false, gain: 0.5)
        );
        var joined = new Streams(_net.Apply(Operation.Add, waves, fine.Waves), _net.Apply(Operation.Add, levels, fine.Levels));
        return Blocks($"decode{level}", joined, level, _blocks.Up[level]);
    }

    private Streams Blocks(string name, Streams x, int level, int count)
    {
        for (int i = 1; i <= count; i++)
        {
            int width = _channels[level];
            string filtered = _net.Convolution($"{name}.{i}a", x.Waves, width, bias: false, gain: 1.2);
            string sensed = _net.Convolution($"{name}.{i}m", _net.Apply(Operation.Magnitude, filtered), Magnitudes(level), Point);
            string levels = _net.Apply(Operation.Add, sensed, x.Levels);
            string gates = _net.Convolution($"{name}.{i}g", _net.Apply(Operation.Relu, levels), width, gain: 2);
            string change = _net.Convolution(
                $"{name}.{i}b",
                _net.Apply(Operation.Gate, filtered, gates),
                width,
                Point,
                bias: false,
                gain: 0.6
            );
            x = new(_net.Apply(Operation.Add, change, x.Waves), levels);
        }
        return x;
    }

    /// <summary>The layer that changes its sign with the data, and the one that does not.</summary>
    private sealed record Streams(string Waves, string Levels);
}
