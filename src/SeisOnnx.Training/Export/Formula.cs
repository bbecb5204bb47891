using Onnx;
using SeisOnnx.ML.Onnx;
using static Onnx.TensorProto.Types;

namespace SeisOnnx.Training.Export;

/// <summary>The axes of a tensor of 1 x channels x traces x samples.</summary>
internal enum Axis
{
    Channels = 1,
    Traces,
    Samples,
}

/// <summary>A tensor in an ONNX graph. Arithmetic on it adds nodes to that graph, and broadcasts as NumPy does.</summary>
internal sealed record Formula(GraphProto Graph, string Name)
{
    public static Formula operator +(Formula a, Formula b) => a.Apply("Add", [b]);

    public static Formula operator -(Formula a, Formula b) => a.Apply("Sub", [b]);

    public static Formula operator *(Formula a, Formula b) => a.Apply("Mul", [b]);

    public static Formula operator /(Formula a, Formula b) => a.Apply("Div", [b]);

    public static Formula operator +(Formula a, float b) => a + a.Number(b);

    public static Formula operator -(Formula a, float b) => a - a.Number(b);

    public static Formula operator *(Formula a, float b) => a * a.Number(b);

    public static Formula operator /(Formula a, float b) => a / a.Number(b);

    /// <summary>An operator whose first input is this.</summary>
    public Formula Apply(string operation, Formula[]? others = null, params (string, object)[] attributes) =>
        this with
        {
            Name = Graph.Add(
                operation,
                $"{SelfContained.Prefix}{Graph.Node.Count}",
                [Name, .. (others ?? []).Select(other => other.Name)],
                attributes
            ),
        };

    public Formula Number(float value) => Numbers([value]);

    public Formula Numbers(float[] values, params long[] shape) => this with { Name = Graph.Constant(NextConstant(), values, shape) };

    public Formula Integers(params long[] values) => this with { Name = Graph.Constant(NextConstant(), values, values.Length) };

    public Formula ToFloat() => Apply("Cast", [], ("to", (long)DataType.Float));

    public Formula ToInteger() => Apply("Cast", [], ("to", (long)DataType.Int64));

    public Formula Below(Formula other) => Apply("Less", [other]);

    /// <summary>For a condition: the first where it holds, and the second elsewhere.</summary>
    public Formula Choose(Formula where, Formula elsewhere) => Apply("Where", [where, elsewhere]);

    public Formula AtLeast(float least) => Apply("Max", [Number(least)]);

    public Formula AtMost(Formula most) => Apply("Min", [most]);

    public Formula Reshape(params long[] shape) => Apply("Reshape", [Integers(shape)]);

    public Formula Sum(Axis axis) => Apply("ReduceSum", [Integers((long)axis)]);

    public Formula Max(Axis axis) => Apply("ReduceMax", [], ("axes", (long[])[(long)axis]));

    public Formula Join(Axis axis, params Formula[] others) => Apply("Concat", others, ("axis", (long)axis));

    /// <summary>The size along an axis, as a list of one integer.</summary>
    public Formula Size(Axis axis) => Apply("Shape", [], ("start", (long)axis), ("end", (long)axis + 1));

    /// <summary>0, 1, 2 and so on along an axis, with one value on every other.</summary>
    public Formula Places(Axis axis) =>
        Number(0)
            .Apply("Range", [Size(axis).ToFloat().Apply("Squeeze"), Number(1)])
            .Reshape(axis == Axis.Traces ? [1, 1, -1, 1] : [1, 1, 1, -1]);

    /// <summary>The traces or samples at the given whole places.</summary>
    public Formula At(Axis axis, Formula places) => Apply("Gather", [places.ToInteger().Reshape(-1)], ("axis", (long)axis));

    /// <summary>The same at any places, by linear interpolation. Beyond the ends, the end values go on.</summary>
    public Formula Between(Axis axis, Formula places)
    {
        var last = Size(axis).ToFloat() - 1;
        places = places.AtLeast(0).AtMost(last);
        Formula below = places.Apply("Floor"),
            first = At(axis, below);
        return first + (At(axis, (below + 1).AtMost(last)) - first) * (places - below);
    }

    /// <summary>With zeros after the last trace and sample, up to these multiples.</summary>
    public Formula PaddedTo(int traces, int samples)
    {
        Formula multiples = Integers(1, 1, traces, samples),
            missing = (multiples - Apply("Shape").Apply("Mod", [multiples])).Apply("Mod", [multiples]);
        return Apply("Pad", [Integers(0, 0, 0, 0).Apply("Concat", [missing], ("axis", 0L))]);
    }

    /// <summary>Cut down to the shape of another tensor.</summary>
    public Formula CutLike(Formula other) => Apply("Slice", [Integers(0, 0, 0, 0), other.Apply("Shape")]);

    /// <summary>Repeated up to the shape of another tensor.</summary>
    public Formula SpreadLike(Formula other) => Apply("Expand", [other.Apply("Shape")]);

    private string NextConstant() => $"{SelfContained.Prefix}constant{Graph.Initializer.Count}";
}
