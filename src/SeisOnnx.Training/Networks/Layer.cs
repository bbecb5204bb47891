using System.Text.Json.Serialization;

namespace SeisOnnx.Training.Networks;

internal enum Operation
{
    Convolution,
    BatchNorm,
    Relu,
    Add,

    /// <summary>Doubles every axis by repeating.</summary>
    Upsample,

    /// <summary>Turns each run of n channels into one channel with n times the samples.</summary>
    Interleave,

    /// <summary>Multiplies the size by exactly its stride.</summary>
    TransposedConvolution,
    InstanceNorm,
    LeakyRelu,

    /// <summary>A leaky ReLU whose slope is learnt for each channel.</summary>
    Prelu,
    Tanh,

    /// <summary>Zeroes half of the values at random in training, and does nothing otherwise.</summary>
    Dropout,
    Concat,

    /// <summary>The channels from <see cref="Layer.First"/> on.</summary>
    Slice,

    /// <summary>The first input times one plus the second.</summary>
    Modulate,

    /// <summary>The mean of each channel.</summary>
    Pool,

    /// <summary>The first input times the logistic function of the second, which lets a share from zero to one through.</summary>
    Gate,

    /// <summary>The sum of the channels.</summary>
    Sum,

    /// <summary>The absolute value.</summary>
    Magnitude,

    /// <summary>Turns four runs of n channels into n channels with twice the traces and twice the samples.</summary>
    Unfold,

    /// <summary>The first input times the exponential of the second.</summary>
    Amplify,
}

/// <summary>One layer. Sizes go by axis: lines if it is 3D, traces, then samples. Its weights are named after it, as in "down1.weight".</summary>
internal sealed record Layer(string Name, Operation Operation, string[] Inputs, int Channels)
{
    public int[]? Kernel { get; init; }

    public int[]? Stride { get; init; }

    public bool Bias { get; init; }

    /// <summary>The norm of a convolution's orthogonal initial filters.</summary>
    public double Gain { get; init; }

    /// <summary>If above zero, the initial filters are normal with this standard deviation instead.</summary>
    public double Deviation { get; init; }

    /// <summary>Whether a convolution pads by reflection, not with zeros.</summary>
    public bool Reflect { get; init; }

    public double Epsilon { get; init; }

    public double Momentum { get; init; }

    /// <summary>A leaky ReLU's slope below zero, and a PReLU's initial one.</summary>
    public double Slope { get; init; }

    public int First { get; init; }

    /// <summary>The values on each side that make a convolution divide the size by exactly its stride.</summary>
    [JsonIgnore]
    public long[] Padding => [.. Kernel!.Select((size, axis) => (size - Stride![axis] + 1) / 2)];

    /// <summary>What a transposed convolution adds at the far end, to make up for an odd kernel.</summary>
    [JsonIgnore]
    public long[] OutputPadding => [.. Kernel!.Select((size, axis) => (size - Stride![axis]) % 2)];
}

/// <summary>A weight tensor. Running statistics are stored with the others, but not trained.</summary>
internal sealed record WeightSpec(string Name, long[] Shape, Layer Layer, bool Trained = true)
{
    public long Count => Shape.Aggregate(1L, (a, b) => a * b);
}
