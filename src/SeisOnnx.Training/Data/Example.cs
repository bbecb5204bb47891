using System.Numerics.Tensors;
using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>One example for a network: its input, the output that would give the truth, and each sample's weight in the loss.</summary>
internal sealed class Example
{
    private readonly ModelInput _prepared;

    /// <param name="prepared">What the input scheme made of the data.</param>
    /// <param name="truth">One panel for each output, which may be smaller than the tensors.</param>
    /// <param name="counted">The traces that count in the loss, or null for all.</param>
    /// <param name="loss">Decides how samples are weighed.</param>
    /// <param name="shape">The tensors' lines if they are 3D, traces and samples.</param>
    /// <param name="largest">Clips the target: what is far louder than its surroundings cannot be predicted, and would drown the rest.</param>
    /// <param name="laterOutputs">The weight of each output after the first.</param>
    public Example(ModelInput prepared, Panel[] truth, bool[]? counted, Loss loss, int[] shape, float largest = 20, float laterOutputs = 1)
    {
        (_prepared, Truth, Shape) = (prepared, truth, shape);
        int size = shape.Aggregate((a, b) => a * b);
        (Input, Target, Weight) = (
            new float[prepared.Channels.Length * size],
            new float[truth.Length * size],
            new float[truth.Length * size]
        );
        prepared.CopyTo(Input, shape, Geometry.PanelWindow.Whole(truth[0]), ModelInput.Unchanged);

        // Quiet parts of a patch count for less than loud ones, though for more than their energy alone would give them.
        float quiet = loss == Loss.LogMse ? 0.3f * TensorPrimitives.SumOfSquares(prepared.Scale.Values) / truth[0].Values.Length : 0;
        float[] sum = new float[truth[0].Samples];
        foreach (var (output, trace, place) in Rows().Where(row => counted?[row.Trace] ?? true))
        {
            Span<float> target = Target.AsSpan(place, sum.Length),
                weight = Weight.AsSpan(place, sum.Length),
                scale = prepared.Scale[trace];
            TensorPrimitives.Subtract(truth[output][trace], prepared.Bases[output][trace], target);
            TensorPrimitives.Divide(target, scale, target);
            TensorPrimitives.Clamp<float>(target, -largest, largest, target);
            TensorPrimitives.Multiply(scale, scale, weight);
            TensorPrimitives.Add(weight, quiet, sum);
            TensorPrimitives.Divide(weight, sum, weight);
            TensorPrimitives.Multiply(weight, output == 0 ? 1 : laterOutputs, weight);
        }
        TensorPrimitives.Divide(Weight, TensorPrimitives.Sum(Weight) + 1e-20f, Weight);
    }

    /// <summary>An example whose samples count by the given weights, so that it can count for more than another.</summary>
    public Example(ModelInput prepared, Panel truth, Panel weights, int[] shape)
        : this(prepared, [truth], null, Loss.Mse, shape, largest: 50)
    {
        foreach (var (_, trace, place) in Rows())
        {
            TensorPrimitives.Divide(weights[trace], Weight.Length, Weight.AsSpan(place, weights.Samples));
        }
    }

    public int[] Shape { get; }

    public float[] Input { get; }

    public float[] Target { get; }

    public float[] Weight { get; }

    public Panel[] Truth { get; }

    /// <summary>What the network was given, to be shown beside the first output's truth.</summary>
    public required Panel Seen { get; init; }

    /// <summary>The kind of case, such as its mask. The final scores are given for each.</summary>
    public string Case { get; init; } = "";

    /// <summary>Where it comes from, such as "shot 12", if it is a whole line of a survey.</summary>
    public string Name { get; init; } = "";

    /// <summary>For each output, the samples that are known, with NaN for the rest. They are put back before scoring.</summary>
    public Panel[]? Known { get; init; }

    /// <summary>What a picture calls the axes.</summary>
    public (string Across, string Down) Axes { get; init; } = ("Trace", "Sample");

    /// <summary>The traces that are scored, or null for all.</summary>
    public bool[]? Scored { get; init; }

    /// <summary>How many of the outputs are scored.</summary>
    public int ScoredOutputs { get; init; } = 1;

    /// <summary>Other methods' estimates from the same data, which are only made for the final scores.</summary>
    public Func<IEnumerable<(string Method, Panel[] Estimate)>> Rivals { get; init; } = () => [];

    /// <summary>The task's further scores of an estimate.</summary>
    public Func<Panel[], IEnumerable<(string Name, double Value)>> Details { get; init; } = _ => [];

    /// <summary>A copy with NaN for the traces that are not known.</summary>
    public static Panel Unknown(Panel data, bool[] known)
    {
        var marked = data.Blank();
        Array.Fill(marked.Values, float.NaN);
        marked.CopyFrom(data, known);
        return marked;
    }

    /// <summary>The result that a network's output stands for.</summary>
    public Panel[] Estimate(float[] output)
    {
        var estimate = Array.ConvertAll(Truth, truth => truth.Blank());
        foreach (var (n, trace, place) in Rows())
        {
            var values = estimate[n][trace];
            TensorPrimitives.MultiplyAdd(output.AsSpan(place, values.Length), _prepared.Scale[trace], _prepared.Bases[n][trace], values);
            for (int t = 0; Known is not null && t < values.Length; t++)
            {
                values[t] = Known[n][trace][t] is var known && float.IsNaN(known) ? values[t] : known;
            }
        }
        return estimate;
    }

    public double SnrDb(Panel[] estimate) =>
        Math.Clamp(
            Recovery
                .Sum(
                    Rows()
                        .Where(row => row.Output < ScoredOutputs && (Scored?[row.Trace] ?? true))
                        .Select(row => Recovery.Of(Truth[row.Output][row.Trace], estimate[row.Output][row.Trace]))
                )
                .SnrDb,
            -60,
            60
        ) + (estimate.Sum(panel => TensorPrimitives.Sum(panel.Values)) is var sum && float.IsFinite(sum) ? 0 : double.NaN);

    // Each trace of each output, and where it starts in the tensors.
    private IEnumerable<(int Output, int Trace, int Place)> Rows() =>
        from output in Enumerable.Range(0, Truth.Length)
        from trace in Enumerable.Range(0, Truth[0].Count)
        let line = output * (Shape.Length == 3 ? Shape[0] : 1) + trace / Truth[0].Traces
        select (output, trace, (line * Shape[^2] + trace % Truth[0].Traces) * Shape[^1]);
}
