using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class ModelFileTests : FolderTest
{
    private static readonly Dictionary<string, Action<ModelProto>> Faults = new()
    {
        ["for the task 'enhance'"] = model => Metadata(model, "task").Value = "enhance",
        ["has model format 3"] = model => Metadata(model, "format").Value = "3",
        ["lacks the metadata"] = model => model.MetadataProps.Clear(),
        ["should be a number"] = model => Metadata(model, "traceMultiple").Value = "0",
        ["does not take the 1 channels"] = model => Metadata(model, "inputs").Value = "zero-filled",
        ["weights in other files"] = model => model.Graph.Initializer[0].DataLocation = TensorProto.Types.DataLocation.External,
        ["ONNX Runtime cannot load"] = model => model.Graph.Node[0].OpType = "Nonsense",
    };

    public static TheoryData<string> Messages => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void An_unusable_model_is_refused(string message)
    {
        var model = ModelFile.Load(Stored.StoredFormatTests.Fixture("model.onnx")).Proto;
        Faults[message](model);
        RefusedModel(message, Write("model.onnx", model.ToByteArray()));
    }

    [Fact]
    public void A_file_that_is_no_model_is_refused()
    {
        RefusedModel("not an ONNX model", Write("model.onnx", "<html>Not found</html>"));
        RefusedModel(
            "shipped model: clean, demultiple, demultiple-v1, denoise, denoise-field, denoise-v1, dncnn, enhance, enhance-field, enhance-v1, interpolate, interpolate-fast, interpolate-v1",
            "dcnn"
        );
    }

    [Fact]
    public void Shipped_models_are_small_have_cards_and_describe_themselves() => Assert.All(ModelFile.Shipped, name =>
        {
            string path = Path.Combine(Repository, "onnx-models", $"{name}.onnx");
            Assert.InRange(new FileInfo(path).Length, 1, 5_000_000);
            Assert.Contains(
                (string)Run("info", path, "--json").Json["sha256"]!,
                File.ReadAllText(Path.ChangeExtension(path, ".md")),
                StringComparison.Ordinal
            );
        });

    private static StringStringEntryProto Metadata(ModelProto model, string key) =>
        model.MetadataProps.Single(entry => entry.Key == $"seisonnx.{key}");

    private void RefusedModel(string message, string model) =>
        Refused(message, "interpolate", Write("in.npy", Events.Planes().Keep(Events.Planes().Without(3))), At("out.npy"), "--model", model);
}
