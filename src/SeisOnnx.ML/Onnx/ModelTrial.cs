using System.Numerics.Tensors;
using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.Geometry;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Onnx;

/// <summary>Tries another trainer's model on dipping waves, before any of a user's data goes through it.</summary>
/// <param name="Fault">Why it cannot be used, or null.</param>
/// <param name="Gain">The RMS of its result over that of the waves.</param>
internal sealed record ModelTrial(string? Fault, double Gain = 1)
{
    // No task changes the size of clean data by as much as this.
    private const double Loudest = 10,
        Faintest = 0.02;

    /// <summary>What a user should know of the size of its output, or null.</summary>
    public string? WarningFor(ModelFile model) =>
        Gain is >= Faintest and <= Loudest
            ? null
            : $"{model.Name} is wildly off scale: on a test pattern, its output has {Gain:G2} times the amplitude of the data. It must answer in the units of its input, which '{model.Info.Inputs.Name}' scales to about one; take any other scaling, such as 0 to 255, out of the export.";

    public static ModelTrial Of(ModelFile model)
    {
        var info = model.Info;
        long[] shape = ShapeFor(model);
        int[] tile = [.. shape.Skip(2).Select(size => (int)size)];
        var waves = Waves(tile.Length == 3 ? tile[0] : 1, tile[^2], tile[^1]);
        var prepared = Prepare(info.Inputs, waves);
        float[] values = new float[shape.Aggregate((a, b) => a * b)];
        prepared.CopyTo(values, tile, PanelWindow.Whole(waves), ModelInput.Unchanged);

        string remedy = model.FixedSizes.Any(size => size > 0)
            ? "Its output must be as large as its input: pad its convolutions."
            : "Raise 'traceMultiple' and 'sampleMultiple', or pad its convolutions.";
        try
        {
            var (found, output) = Run(model, shape, values);
            long[] wanted = [shape[0], info.Inputs.Outputs, .. shape[2..]];
            // Axes of length one may come and go.
            if (!found.Where(size => size != 1).SequenceEqual(wanted.Where(size => size != 1)))
            {
                bool sizesFit = found.Length == wanted.Length && found.AsSpan(2..).SequenceEqual(wanted.AsSpan(2..));
                return new(
                    $"it turns {Text(shape)} into {Text(found)}, not {Text(wanted)}. {(sizesFit ? $"'{info.Inputs.Name}' wants {info.Inputs.Outputs} channels back for each tile of the batch: correct 'inputs', or the export." : remedy)}"
                );
            }
            var result = output.AsSpan(0, waves.Values.Length);
            TensorPrimitives.MultiplyAdd(result, prepared.Scale.Values, prepared.Bases[0].Values, result);
            return new(null, TensorPrimitives.Norm(result) / TensorPrimitives.Norm(waves.Values));
        }
        catch (OnnxRuntimeException error)
        {
            return new($"ONNX Runtime cannot run it on {Text(shape)} ({error.Message.ReplaceLineEndings(" ").Trim()}). {remedy}");
        }
    }

    // Odd multiples show up a network that halves the size more often than the description allows for.
    private static long[] ShapeFor(ModelFile model)
    {
        static long Odd(int least, int multiple) => (Extent.RoundUp(least, multiple) / multiple | 1) * multiple;
        var info = model.Info;
        long[] free = [.. Enumerable.Repeat(Odd(16, info.TraceMultiple), info.Dimensions - 1), Odd(40, info.SampleMultiple)];
        return
        [
            Math.Max(1, model.FixedBatch),
            info.Inputs.Channels,
            .. model.FixedSizes.Zip(free, (given, odd) => given > 0 ? given : odd),
        ];
    }

    private static Panel Waves(int lines, int traces, int samples)
    {
        var waves = new Panel(lines, traces, samples);
        for (int i = 0; i < waves.Values.Length; i++)
        {
            (int trace, int sample) = Math.DivRem(i, samples);
            waves.Values[i] = MathF.Sin(0.3f * sample + 0.1f * (trace % traces)) + MathF.Sin(0.7f * sample - 0.15f * (trace % traces));
        }
        return waves;
    }

    private static ModelInput Prepare(InputScheme scheme, Panel waves)
    {
        bool fills = scheme.Task is ModelTask.Interpolate or ModelTask.Slices;
        bool[] live = [.. Enumerable.Range(0, waves.Count).Select(trace => !fills || trace % 3 != 1)];
        var guide = scheme.Guide != Guide.None || scheme.Task == ModelTask.Slices ? waves.Blank() : null;
        return scheme.Prepare(new Recording(waves.Keep(live), live) { Guide = guide }, Work.Serial);
    }

    private static (long[] Shape, float[] Values) Run(ModelFile model, long[] shape, float[] values)
    {
        var graph = model.Proto.Graph;
        using var options = new SessionOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, IntraOpNumThreads = 1 };
        using var session = new InferenceSession(model.Proto.ToByteArray(), options);
        using var input = OrtValue.CreateTensorValueFromMemory(values, shape);
        using var run = new RunOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
        using var outputs = session.Run(run, [graph.Input[0].Name], [input], [graph.Output[0].Name]);
        return (outputs[0].GetTensorTypeAndShape().Shape, outputs[0].GetTensorDataAsSpan<float>().ToArray());
    }

    private static string Text(long[] shape) => string.Join(" x ", shape);
}
