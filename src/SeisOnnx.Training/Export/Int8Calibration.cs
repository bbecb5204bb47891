using System.Numerics.Tensors;
using Google.Protobuf;
using Microsoft.ML.OnnxRuntime;
using Onnx;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Export;

/// <summary>
/// Measures the range of each of a network's tensors, so that it can run in 8-bit integers. The input schemes scale all data alike,
/// so seeded synthetic patches serve, and no training data is needed.
/// </summary>
internal static class Int8Calibration
{
    private const int Patches = 96;

    // Below this, the rounding begins to show in the SNR of the restored traces.
    private const double LeastAgreementDb = 15;

    private static readonly Recipe Source = new()
    {
        Data = new DataSettings
        {
            Migrated = 0.3,
            Batch = 1,
            Masks =
            [
                .. ((string[])["random:0.1", "random:0.5", "random:0.8", "regular:2", "decimate:3", "gaps:8:40"]).Select(TraceMask.Parse),
            ],
        },
    };

    /// <summary>The model with its ranges, and the SNR in dB of its output in integers against that in float32, on other patches.</summary>
    public static (ModelFile Model, double AgreementDb) Apply(ModelFile model)
    {
        var info = model.Info;
        if (info.Task != ModelTask.Interpolate || !info.Inputs.Corrects || IntegerGraph.Body(model) is not { } body)
        {
            throw new InputException(
                $"{model.Name} cannot run in 8-bit integers, as it is not a U-Net that corrects an estimate of missing traces. Export it without --int8."
            );
        }
        var dataset = Datasets.For(Source, model.Name, null, info.Inputs, [info.TraceMultiple, info.SampleMultiple], Work.Serial);
        Example[] patches = [.. Enumerable.Range(0, Patches + Patches / 4).Select(step => dataset.Draw(step, 0))];
        var calibrated = ValueRanges.AddTo(model, Measure(model, [.. body.Select(node => node.Output[0])], patches[..Patches]));

        float[] steps = IntegerGraph.InputSteps(calibrated)!;
        float[] Outputs<T>(ModelProto network, Func<Example, T[]> input)
            where T : unmanaged => [.. Run(network, patches[Patches..], input).SelectMany(outputs => outputs[0])];
        float[] exact = Outputs(model.Proto, patch => patch.Input),
            rounded = Outputs(IntegerGraph.Of(calibrated), patch => Rounded(patch.Input, steps));
        double agreement = Recovery.Of(exact, rounded).SnrDb;
        return agreement >= LeastAgreementDb
            ? (calibrated, Math.Min(140, agreement))
            : throw new InputException(
                $"{model.Name} was not written: in 8-bit integers it agrees with float32 to {agreement:F0} dB, and {LeastAgreementDb} are needed. Export it without --int8."
            );
    }

    private static Dictionary<string, ValueRange> Measure(ModelFile model, string[] tensors, Example[] patches)
    {
        var exposed = model.Proto.Clone();
        exposed.Graph.Output.Clear();
        exposed.Graph.Output.Add(tensors.Select(name => new ValueInfoProto { Name = name }));
        static ValueRange RangeOf(float[] values) => new(TensorPrimitives.Min(values), TensorPrimitives.Max(values));
        ValueRange[][] seen =
        [
            .. Run(exposed, patches, patch => patch.Input)
                .Zip(patches, (outputs, patch) =>
                    patch.Input.Chunk(patch.Shape[0] * patch.Shape[1]).Concat(outputs).Select(RangeOf).ToArray()
                ),
        ];
        return Enumerable
            .Range(0, model.Info.Inputs.Channels)
            .Select(channel => ValueRanges.NameOf(model.Proto.Graph.Input[0].Name, channel))
            .Concat(tensors)
            .Index()
            .ToDictionary(
                tensor => tensor.Item,
                tensor => new ValueRange(
                    0 - Usual(seen.Select(patch => -patch[tensor.Index].Low)),
                    Math.Max(1e-6f, Usual(seen.Select(patch => patch[tensor.Index].High)))
                )
            );
    }

    // Clipping the rare peaks costs less than coarser steps for all. A tensor that has a bound of its own keeps it.
    private static float Usual(IEnumerable<float> peaks) =>
        peaks.Where(peak => peak > 0).Order().ToArray() is [.., var highest] sorted
            ? Math.Min(highest, 1.3f * sorted[sorted.Length * 4 / 5])
            : 0;

    private static byte[] Rounded(float[] input, float[] steps)
    {
        byte[] result = new byte[input.Length];
        int size = input.Length / steps.Length;
        foreach (var (channel, step) in steps.Index())
        {
            ByteRounding.Round(input.AsSpan(channel * size, size), step, result.AsSpan(channel * size));
        }
        return result;
    }

    private static IEnumerable<float[][]> Run<T>(ModelProto network, Example[] patches, Func<Example, T[]> values)
        where T : unmanaged
    {
        using var quiet = new SessionOptions { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_ERROR };
        using var session = new InferenceSession(network.ToByteArray(), quiet);
        using var options = new RunOptions();
        foreach (var patch in patches)
        {
            using var input = OrtValue.CreateTensorValueFromMemory(
                values(patch),
                [1, patch.Input.Length / patch.Shape[0] / patch.Shape[1], .. patch.Shape]
            );
            using var outputs = session.Run(options, session.InputNames, [input], session.OutputNames);
            yield return [.. outputs.Select(output => output.GetTensorDataAsSpan<float>().ToArray())];
        }
    }
}
