using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Signal;

namespace SeisOnnx.Uncertainty;

/// <summary>
/// A small perceptron that turns <see cref="ErrorFeatures"/> into the standard deviation of each restored sample's error.
/// It has too few weights to be worth a session of ONNX Runtime.
/// </summary>
/// <param name="layers">For each unit of each layer, its weights and then its bias. All but the last layer are rectified.</param>
internal sealed class ErrorNetwork(float[][][] layers)
{
    // As logarithms: how far below and above the live traces' amplitude a deviation may lie.
    private const float Lowest = -7;
    private const float Highest = 3;

    /// <summary>The one that onnx-models/uncertainty.md describes.</summary>
    public static ErrorNetwork Shipped => field ??= Parse(Encoding.UTF8.GetString(Embedded.Settings.Read("onnx-models/uncertainty.txt")!));

    /// <summary>Reads a line for each unit, with a blank line between layers.</summary>
    public static ErrorNetwork Parse(string text)
    {
        static float[] Unit(string line) => Array.ConvertAll(line.Split(' '), number => float.Parse(number, CultureInfo.InvariantCulture));
        string[] layers = text.ReplaceLineEndings("\n").Trim().Split("\n\n");
        return new(Array.ConvertAll(layers, layer => Array.ConvertAll(layer.Split('\n'), Unit)));
    }

    public override string ToString()
    {
        static string Unit(float[] weights) =>
            string.Join(' ', weights.Select(weight => weight.ToString("G5", CultureInfo.InvariantCulture)));
        return string.Join("\n\n", layers.Select(layer => string.Join('\n', layer.Select(Unit)))) + "\n";
    }

    /// <summary>The deviations in the result's own units, with zeros for every trace that is not wanted.</summary>
    /// <param name="result">A panel with its restored traces.</param>
    /// <param name="live">Which traces were recorded.</param>
    /// <param name="restored">Which were restored.</param>
    /// <param name="wanted">Those of the restored ones that need deviations.</param>
    /// <param name="work">Threads.</param>
    public Panel Deviations(Panel result, bool[] live, bool[] restored, bool[] wanted, Work work)
    {
        var deviations = result.Blank();
        if (!live.Contains(true) || !wanted.Contains(true))
        {
            return deviations;
        }
        var normalized = result.Keep([.. live.Zip(restored, (known, own) => known || own)]).Finite();
        int power = Amplitudes.Normalize(normalized, live);
        var features = new ErrorFeatures(normalized, live, restored, wanted, work);
        int[] traces = [.. Enumerable.Range(0, result.Count).Where(trace => wanted[trace])];
        work.For(
            traces.Length,
            () => new Panel(1, ErrorFeatures.Count, features.Cells),
            (i, clues) =>
            {
                float[] level = new float[features.Cells];
                features.Read(traces[i], clues, level);
                float[] cells = Apply(clues);
                TensorPrimitives.Add(cells, level, cells);
                TensorPrimitives.Exp<float>(cells, cells);
                float[] floor = new float[features.Cells];
                features.ReadFloor(traces[i], floor);
                TensorPrimitives.Max(cells, floor, cells);
                Powers.Stretch(cells, deviations[traces[i]]);
            }
        );
        Amplitudes.Scale(deviations.Values, power);
        return deviations;
    }

    /// <summary>For each cell of some rows of features, the logarithm of its deviation over its level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Apply(Panel features)
    {
        int width = Vector<float>.Count;
        int most = layers.Max(layer => layer[0].Length);
        Span<Vector<float>> inputs = new Vector<float>[most];
        Span<Vector<float>> outputs = new Vector<float>[most];
        float[] result = new float[features.Samples];
        for (int first = 0; first < result.Length; first += width)
        {
            int count = Math.Min(width, result.Length - first);
            for (int row = 0; row < features.Count; row++)
            {
                features[row].Slice(first, count).CopyTo(MemoryMarshal.Cast<Vector<float>, float>(inputs[row..]));
            }
            foreach (float[][] layer in layers)
            {
                Multiply(layer, inputs, outputs);
                for (int unit = 0; unit < layer.Length; unit++)
                {
                    inputs[unit] = Vector.MaxNative(outputs[unit], Vector<float>.Zero);
                }
            }
            MemoryMarshal.Cast<Vector<float>, float>(outputs)[..count].CopyTo(result.AsSpan(first));
        }
        TensorPrimitives.Clamp<float>(result, Lowest, Highest, result);
        return result;
    }

    // Two units at a time, so that each sum need not wait for its last product.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(float[][] layer, ReadOnlySpan<Vector<float>> inputs, Span<Vector<float>> outputs)
    {
        inputs = inputs[..(layer[0].Length - 1)];
        for (int unit = 0; unit < layer.Length; unit += 2)
        {
            float[] own = layer[unit];
            float[] next = layer[Math.Min(unit + 1, layer.Length - 1)];
            var first = new Vector<float>(own[^1]);
            var second = new Vector<float>(next[^1]);
            for (int i = 0; i < inputs.Length; i++)
            {
                first = Vector.MultiplyAddEstimate(inputs[i], new(own[i]), first);
                second = Vector.MultiplyAddEstimate(inputs[i], new(next[i]), second);
            }
            outputs[unit] = first;
            outputs[unit + 1] = second;
        }
    }
}
