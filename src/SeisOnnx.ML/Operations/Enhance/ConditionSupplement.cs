using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives each row its part of a file of labels or probabilities.</summary>
internal sealed class ConditionSupplement(ConditionVolume volume) : Supplement
{
    public override IEnumerable<KeyValuePair<string, string>> Identity => [new(Pipeline.ConditionContent, volume.Fingerprint)];

    public static ConditionSupplement For(ModelFile model, PassInput input, Work work)
    {
        var kind = model.Info.Inputs.Guide;
        string path = input.Condition ?? throw new InputException($"{model.Name} needs {kind.InWords()}. Pass them with --condition FILE.");
        return new(new ConditionVolume(path, input.Survey, kind, work));
    }

    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) =>
        [rows.Adding((window, row) => row.Guide = volume.Read(window).Values)];

    public override void Dispose()
    {
        volume.Dispose();
        base.Dispose();
    }
}
