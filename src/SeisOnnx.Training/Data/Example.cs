using System.Numerics.Tensors;
using SeisOnnx.Metrics;
using SeisOnnx.Models;
using SeisOnnx.Signal;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A patch with some traces hidden, as the network's input, the output that would restore it, and each sample's weight in the loss.</summary>
internal sealed class Example
{
    // A hidden trace far louder than its neighbours cannot be predicted, and would only drown the rest of its patch.
    private const float LargestCorrection = 20,
        LargestAmplitude = 2;

    private readonly Panel _truth;
    private readonly ModelInput _prepared;
    private readonly bool[] _unscored;

    /// <param name="patch">The truth, which may be smaller than the tensors.</param>
    /// <param name="kept">Which of its recorded traces the network sees.</param>
    /// <param name="inputs">The network's input scheme.</param>
    /// <param name="loss">Decides which samples count.</param>
    /// <param name="traces">The tensors' height.</param>
    /// <param name="samples">The tensors' width.</param>
    public Example(Patch patch, bool[] kept, InputScheme inputs, Loss loss, int traces, int samples)
    {
        (Traces, Samples, _truth) = (traces, samples, patch.Line);
        Amplitudes.Normalize(_truth, kept);
        _prepared = inputs.Prepare(_truth.Keep(kept), kept, Work.Serial);
        _unscored = [.. kept.Select((seen, trace) => seen || !patch.Recorded[trace])];
        (Input, Target, Weight) = (new float[inputs.Channels * traces * samples], new float[traces * samples], new float[traces * samples]);
        _prepared.CopyTo(Input, traces, samples, .., ..);

        // Quiet parts of a patch count for less than loud ones, though for more than their energy alone would give them.
        float quiet = 0.3f * TensorPrimitives.SumOfSquares(_prepared.Scale.Values) / _truth.Values.Length;
        float largest = inputs == InputScheme.ZeroFilled ? LargestAmplitude : LargestCorrection;
        float[] sum = new float[_truth.Samples];
        for (int trace = 0; trace < _truth.Traces; trace++)
        {
            if (loss == Loss.Mse ? patch.Recorded[trace] : !_unscored[trace])
            {
                Span<float> target = Target.AsSpan(trace * samples, _truth.Samples),
                    weight = Weight.AsSpan(trace * samples, _truth.Samples),
                    scale = _prepared.Scale[trace];
                TensorPrimitives.Subtract(_truth[trace], _prepared.Base[trace], target);
                TensorPrimitives.Divide(target, scale, target);
                TensorPrimitives.Clamp<float>(target, -largest, largest, target);
                TensorPrimitives.Multiply(scale, scale, weight);
                TensorPrimitives.Add(weight, loss == Loss.Mse ? 0 : quiet, sum);
                TensorPrimitives.Divide(weight, sum, weight);
            }
        }
        TensorPrimitives.Divide(Weight, TensorPrimitives.Sum(Weight) + 1e-20f, Weight);
    }

    public int Traces { get; }

    public int Samples { get; }

    public float[] Input { get; }

    public float[] Target { get; }

    public float[] Weight { get; }

    /// <summary>The SNR on the hidden traces that a network's output gives.</summary>
    public double SnrDb(float[] output)
    {
        var estimate = _truth.Blank();
        for (int trace = 0; trace < _truth.Traces; trace++)
        {
            TensorPrimitives.MultiplyAdd(
                output.AsSpan(trace * Samples, _truth.Samples),
                _prepared.Scale[trace],
                _prepared.Base[trace],
                estimate[trace]
            );
        }
        return Math.Clamp(Recovery.OnRemoved(_truth, estimate, _unscored).SnrDb, -60, 60);
    }
}
