using System.Numerics.Tensors;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>
/// A stretch of a trace in which some samples may be wrong. Their errors are those that leave the least prediction error, forward and backward
/// (Vaseghi and Rayner, 1990).
/// </summary>
internal sealed class SpikeFit
{
    private readonly PredictionErrorFilter _predictor;
    private readonly int _length;
    private readonly float[] _errors;
    private readonly float[]?[] _responses;

    public SpikeFit(PredictionErrorFilter predictor, ReadOnlySpan<float> stretch)
    {
        _predictor = predictor;
        _length = stretch.Length;
        _errors = ErrorsOf(stretch);
        _responses = new float[_length][];
    }

    /// <summary>The sample in a range whose change would remove most of some prediction errors.</summary>
    public int Likeliest(Range range, float[] errors, IReadOnlyList<int> taken) =>
        Enumerable
            .Range(range.Start.Value, range.End.Value - range.Start.Value)
            .Except(taken)
            .MaxBy(place => Math.Abs(TensorPrimitives.Dot(Response(place), errors)) / (TensorPrimitives.Norm(Response(place)) + 1e-9));

    /// <summary>The errors of the given samples, the variance of each for unit prediction errors, and the prediction errors that are left.</summary>
    public (double[] Sizes, double[] Variances, float[] Left) Solve(IReadOnlyList<int> places)
    {
        const double Damping = 1e-5;
        double[,] normal = new double[places.Count, places.Count];
        for (int i = 0; i < places.Count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                normal[i, j] = TensorPrimitives.Dot(Response(places[i]), Response(places[j]));
            }
        }
        double[] sizes = LeastSquares.Solve(
            normal,
            [.. places.Select(place => (double)TensorPrimitives.Dot(Response(place), _errors))],
            Damping
        );
        float[] left = [.. _errors];
        foreach (var (place, size) in places.Zip(sizes))
        {
            TensorPrimitives.MultiplyAdd(Response(place), (float)-size, left, left);
        }
        return (sizes, LeastSquares.Variances(normal, Damping), left);
    }

    /// <summary>The mean square of the prediction errors near a sample.</summary>
    public double PowerAround(int place, float[] errors)
    {
        const int Reach = 10;
        int order = _predictor.Order;
        var forward = errors.AsSpan(
            Math.Clamp(place - Reach / 2, order, _length - 1)..Math.Clamp(place + Reach + order / 2, order + 1, _length)
        );
        var backward = errors.AsSpan(_length)[
            Math.Clamp(place - Reach - order / 2, 0, _length - order - 1)..Math.Clamp(place + Reach / 2, 1, _length - order)
        ];
        return (TensorPrimitives.SumOfSquares(forward) + TensorPrimitives.SumOfSquares(backward)) / (forward.Length + backward.Length);
    }

    private float[] ErrorsOf(ReadOnlySpan<float> values)
    {
        float[] both = new float[2 * _length];
        _predictor.Errors(values, both.AsSpan(0, _length), both.AsSpan(_length));
        return both;
    }

    // The prediction errors that a unit spike makes.
    private float[] Response(int place)
    {
        if (_responses[place] is { } known)
        {
            return known;
        }
        float[] response = new float[2 * _length];
        int order = _predictor.Order;
        for (int k = 0; k <= order; k++)
        {
            if (place + k >= order && place + k < _length)
            {
                response[place + k] = _predictor.Taps[k];
            }
            if (place - k >= 0 && place - k < _length - order)
            {
                response[_length + place - k] = _predictor.Taps[k];
            }
        }
        return _responses[place] = response;
    }
}
