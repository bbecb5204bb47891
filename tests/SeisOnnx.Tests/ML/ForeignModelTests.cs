using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Models;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

public sealed class ForeignModelTests : FolderTest
{
    private const string Description = "onnx: net.onnx\ninputs: zero-filled\ntraceHalo: 1\nsampleHalo: 0\n";

    [Fact]
    public void A_described_network_that_averages_neighbours_interpolates_linearly()
    {
        WriteNetwork();
        var line = Events.Layers(60, 80);
        bool[] live = line.Without(10, 30, 41);
        var restored = Interpolate(line.Keep(live), "--model", Write("net.yaml", Description));
        // Not exactly, as the gain varies from trace to trace.
        Assert.InRange(Events.Snr(Interpolate(line.Keep(live), "--method", "linear"), restored, live), 35, 200);
        Assert.Equal("zero-filled", (string?)Run("info", At("net.yaml"), "--json").Json["inputs"]);
        Refused("same file", "interpolate", At("holed.npy"), At("net.onnx"), "--model", At("net.yaml"));
        Refused("describe this one in YAML", "interpolate", At("holed.npy"), At("out.npy"), "--model", At("net.onnx"));
        Refused("cannot be trained further", "train", "interpolate", "--output", At("run"), "--set", $"network.from={At("net.yaml")}");
    }

    [Theory]
    [InlineData("opset_version=17", 11, 1, false, "zero-filled")]
    [InlineData("dynamic_axes", 17, 1, true, "zero-filled")]
    [InlineData("pad its convolutions", 17, 0, false, "zero-filled")]
    [InlineData("Correct 'inputs'", 17, 1, false, "zero-filled-and-mask")]
    [InlineData("Did you mean 'zero-filled'?", 17, 1, false, "zerofilled")]
    public void A_network_that_does_not_fit_its_description_is_refused(string message, int opset, int padding, bool oneSize, string inputs)
    {
        WriteNetwork(opset, padding, oneSize);
        Refused(
            message,
            "interpolate",
            Write("in.npy", Events.Planes()),
            At("out.npy"),
            "--model",
            Write("net.yaml", $"onnx: net.onnx\ninputs: {inputs}")
        );
    }

    private void WriteNetwork(int opset = 17, long padding = 1, bool oneSize = false)
    {
        var graph = new GraphProto
        {
            Name = "mean",
            Input = { OnnxNodes.Value("x", TensorProto.Types.DataType.Float, "batch", 1, oneSize ? 64 : "traces", "samples") },
            Output = { OnnxNodes.Value("y", TensorProto.Types.DataType.Float, "batch", 1, "a", "b") },
        };
        graph.Add("Conv", "y", ["x", graph.Constant("w", [0.5f, 0, 0.5f], 1, 1, 3, 1)], ("pads", (long[])[padding, 0, padding, 0]));
        Write(
            "net.onnx",
            new ModelProto
            {
                IrVersion = 8,
                OpsetImport = { new OperatorSetIdProto { Version = opset } },
                Graph = graph,
            }.ToByteArray()
        );
    }
}
