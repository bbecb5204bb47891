using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>A cosine and a sine along a trace, and their weighted least-squares fit to it.</summary>
internal sealed class Tone
{
    private readonly float[] _cos;
    private readonly float[] _sin;

    /// <param name="samples">In a trace.</param>
    /// <param name="cycles">The frequency, in cycles a sample.</param>
    /// <param name="degree">Of the Legendre polynomial in time that shapes it: zero for a steady tone, one or two for its drift.</param>
    public Tone(int samples, double cycles, int degree = 0)
    {
        _cos = new float[samples];
        _sin = new float[samples];
        var (turn, step) = (System.Numerics.Complex.One, System.Numerics.Complex.FromPolarCoordinates(1, Math.Tau * cycles));
        for (int t = 0; t < samples; t++, turn *= step)
        {
            double x = 2 * (t + 0.5) / samples - 1;
            double shape = degree switch
            {
                0 => 1,
                1 => Math.Sqrt(3) * x,
                _ => Math.Sqrt(5) * (1.5 * x * x - 0.5),
            };
            (_cos[t], _sin[t]) = ((float)(shape * turn.Real), (float)(shape * turn.Imaginary));
        }
    }

    /// <summary>The power at this frequency of a trace that has been multiplied by its weights.</summary>
    public double PowerOf(ReadOnlySpan<float> weighted) =>
        Math.Pow(TensorPrimitives.Dot(weighted, _cos), 2) + Math.Pow(TensorPrimitives.Dot(weighted, _sin), 2);

    /// <summary>Moves a share of the best fit out of a trace.</summary>
    public void Subtract(Span<float> trace, ReadOnlySpan<float> weights, double share = 1)
    {
        float[] product = new float[trace.Length];
        TensorPrimitives.Multiply(weights, _cos, product);
        double cc = TensorPrimitives.Dot(product, _cos);
        double cs = TensorPrimitives.Dot(product, _sin);
        double cx = TensorPrimitives.Dot<float>(product, trace);
        TensorPrimitives.Multiply(weights, _sin, product);
        double ss = TensorPrimitives.Dot(product, _sin);
        double sx = TensorPrimitives.Dot<float>(product, trace);
        // At the Nyquist frequency the sine vanishes.
        double[] fit = LeastSquares.Solve(
            new[,]
            {
                { cc, cs },
                { cs, ss },
            },
            [cx, sx],
            damping: 1e-6 * (cc + ss) + 1e-30
        );
        TensorPrimitives.MultiplyAdd(_cos, (float)(-share * fit[0]), trace, trace);
        TensorPrimitives.MultiplyAdd(_sin, (float)(-share * fit[1]), trace, trace);
    }
}
