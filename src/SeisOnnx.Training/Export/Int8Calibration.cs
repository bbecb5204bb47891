using System.Numerics.Tensors;
using Onnx;
using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Data;

namespace SeisOnnx.Training.Export;

/// <summary>Measures the range of each of a network's tensors, so that it can run in 8-bit integers.</summary>
internal static class Int8Calibration
{
    private const int Measured = 192;
    private const int Tested = 64;

    // The share of the patches whose peaks a range covers, and the factor by which it is then widened. Within the network, clipping
    // rare peaks costs less than coarser steps for all. At its output, the rare peaks are the corrections that undo aliasing.
    // A denoiser must take away the whole of a burst, so it gets a little more.
    private const double Covered = 0.8;
    private const double DenoiserCovered = 0.85;
    private const double OutputsCovered = 0.97;
    private const float Room = 1.15f;

    // Beyond this, the logistic function is within half a step of zero or one.
    private const float WideOpen = 6.3f;

    // In decibels: the most by which the integers may raise the error of any one test patch.
    private const double MostLossDb = 2;

    /// <summary>The model with its ranges, and the SNR in dB of its output in integers against that in float32, on other patches.</summary>
    public static (ModelFile Model, double AgreementDb) Apply(ModelFile model)
    {
        var info = model.Info;
        if (!(info.Inputs.Corrects || info.Inputs == InputScheme.LocalLevel) || IntegerBody.Of(model) is not { } body)
        {
            throw new InputException(
                $"{model.Name} cannot run in 8-bit integers, as it is not a U-Net that corrects an estimate of missing traces, or removes noise with the inputs '{InputScheme.LocalLevel.Name}'. Export it without --int8."
            );
        }
        var patches = CalibrationPatches.For(model, Measured + Tested);
        var calibrated = ValueRanges.AddTo(model, Measure(model, body, patches[..Measured]));
        return (calibrated, Accept(calibrated, patches[Measured..]));
    }

    /// <summary>Measures the ranges of a model that has been exported, and writes it with them.</summary>
    public static double Rewrite(string source, string output)
    {
        using var file = new OutputFile(output, source);
        var (model, agreement) = Apply(ModelFile.Load(source));
        file.Write(0, model.Bytes());
        file.Commit();
        return agreement;
    }

    /// <summary>Refuses a model whose ranges spoil any of the patches, as a mean would hide clipping. Returns the agreement over all, in dB.</summary>
    public static double Accept(ModelFile model, Example[] patches)
    {
        var (losses, agreement) = new IntegerTrial(model, patches).Of(model);
        double worst = losses.Max();
        return worst <= MostLossDb
            ? agreement
            : throw new InputException(
                $"{model.Name} was not written: in 8-bit integers it loses {worst:F1} dB on its worst test patch, and {MostLossDb} is allowed. Export it without --int8."
            );
    }

    private static Dictionary<string, ValueRange> Measure(ModelFile model, IntegerBody body, Example[] patches)
    {
        string[] tensors = body.Tensors;
        var exposed = model.Proto.Clone();
        exposed.Graph.Output.Clear();
        exposed.Graph.Output.Add(tensors.Select(name => new ValueInfoProto { Name = name }));
        static ValueRange RangeOf(float[] values) => new(TensorPrimitives.Min(values), TensorPrimitives.Max(values));
        ValueRange[][] seen =
        [
            .. IntegerTrial
                .Run(exposed, patches, patch => patch.Input)
                .Zip(patches, (outputs, patch) =>
                    patch.Input.Chunk(patch.Shape[0] * patch.Shape[1]).Concat(outputs).Select(RangeOf).ToArray()
                ),
        ];
        string[] names =
        [
            .. Enumerable
                .Range(0, model.Info.Inputs.Channels)
                .Select(channel => ValueRanges.NameOf(model.Proto.Graph.Input[0].Name, channel)),
            .. tensors,
        ];
        ValueRange Usual(int tensor)
        {
            bool inner = tensor >= model.Info.Inputs.Channels;
            double covered =
                inner && body.IsReadAsFloats(names[tensor]) ? OutputsCovered
                : model.Info.Task == ModelTask.Enhance ? DenoiserCovered
                : Covered;
            float most = inner && body.OnlyOpensGates(names[tensor]) ? WideOpen : float.MaxValue;
            return new(
                0 - Math.Min(most, Peak(seen.Select(patch => -patch[tensor].Low), covered)),
                Math.Clamp(Peak(seen.Select(patch => patch[tensor].High), covered), 1e-6f, most)
            );
        }
        return names.Index().ToDictionary(tensor => tensor.Item, tensor => Usual(tensor.Index));
    }

    // A tensor that has a bound of its own keeps it.
    private static float Peak(IEnumerable<float> peaks, double covered) =>
        peaks.Where(peak => peak > 0).Order().ToArray() is [.., var highest] sorted
            ? Math.Min(highest, Room * sorted[(int)(covered * sorted.Length)])
            : 0;
}
