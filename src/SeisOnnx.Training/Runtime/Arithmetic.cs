using TorchSharp;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Runtime;

/// <summary>
/// Tensor arithmetic that involves plain numbers. TorchSharp 0.107 wraps a number in a <see cref="Scalar"/> that it does not keep alive, so a
/// collection on another thread can free it while libtorch reads it. Its +, - and square() make such numbers too. Use these instead.
/// </summary>
internal static class Arithmetic
{
    // More than any one expression makes.
    private const int Kept = 64;

    [ThreadStatic]
    private static Queue<Scalar>? _recent;

    /// <summary>A number that outlives the call that it is passed to.</summary>
    public static Scalar Held(double value)
    {
        Scalar scalar = value;
        (_recent ??= []).Enqueue(scalar);
        if (_recent.Count > Kept)
        {
            _recent.Dequeue().Dispose();
        }
        return scalar;
    }

    public static Tensor Plus(this Tensor x, Tensor y, double weight = 1) => x.add(y, Held(weight));

    public static Tensor Plus(this Tensor x, double number) => x.add(Held(number), Held(1));

    public static Tensor Times(this Tensor x, double factor) => x.mul(Held(factor));

    public static Tensor Squared(this Tensor x) => x.mul(x);
}
