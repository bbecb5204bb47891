using Google.Protobuf;
using Onnx;
using SeisOnnx.ML.Onnx;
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
    [InlineData(true, 0, 0, 0)]
    [InlineData(false, 8, 0, 0)]
    [InlineData(false, 1, 16, 0)]
    [InlineData(false, 0, 128, 32)]
    [InlineData(true, 3, 24, 48)]
    public void Channels_last_a_fixed_batch_and_a_fixed_tile_give_the_same_result(bool last, int batch, int traces, int samples)
    {
        var line = Events.Layers(70, 80);
        var holed = line.Keep(line.Without(10, 15, 16, 30, 41, 68));
        WriteNetwork();
        var plain = Interpolate(holed, "--model", Write("net.yaml", Description));
        WriteNetwork(last: last, sizes: [batch, traces, samples]);
        Assert.Equal(plain.Values, Interpolate(holed, "--model", At("net.yaml")).Values, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData(255, true)]
    [InlineData(1 / 255f, true)]
    [InlineData(1, false)]
    public void A_network_that_is_wildly_off_scale_gets_a_warning(float gain, bool warned)
    {
        WriteNetwork(gain: gain);
        var json = Run(
            "interpolate",
            Write("in.npy", Events.Planes()),
            At("out.npy"),
            "--model",
            Write("net.yaml", Description),
            "--json"
        ).Json;
        Assert.Equal(
            warned,
            json["warnings"]!.AsArray().Any(warning => ((string)warning!).Contains("off scale", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("opset_version=17", 11, 1, 0, "zero-filled")]
    [InlineData("pad its convolutions", 17, 0, 0, "zero-filled")]
    [InlineData("as large as its input", 17, 0, 64, "zero-filled")]
    [InlineData("'traceMultiple' does not divide", 17, 1, 30, "zero-filled\ntraceMultiple: 4")]
    [InlineData("smaller batch and tile", 17, 1, 1 << 30, "zero-filled")]
    [InlineData("Correct 'inputs'", 17, 1, 0, "zero-filled-and-mask")]
    [InlineData("Did you mean 'zero-filled'?", 17, 1, 0, "zerofilled")]
    public void A_network_that_does_not_fit_its_description_is_refused(string message, int opset, int padding, int traces, string inputs)
    {
        WriteNetwork(opset, padding, sizes: [0, traces, 0]);
        string model = Write("net.yaml", $"onnx: net.onnx\ninputs: {inputs}");
        Refused(message, "interpolate", Write("in.npy", Events.Planes()), At("out.npy"), "--model", model);
    }

    // The sizes are the batch, the traces and the samples, with zero for any.
    private void WriteNetwork(int opset = 17, long padding = 1, bool last = false, int[]? sizes = null, float gain = 1)
    {
        object[] shape = [.. (sizes ?? new int[3]).Select((size, axis) => size > 0 ? size : (object)$"axis{axis}")];
        var graph = new GraphProto
        {
            Name = "mean",
            Input = { OnnxNodes.Value("x", TensorProto.Types.DataType.Float, last ? [.. shape, 1] : [shape[0], 1, .. shape[1..]]) },
            Output = { OnnxNodes.Value("y", TensorProto.Types.DataType.Float, "a", "b", "c", "d") },
        };
        string first = last ? graph.Add("Transpose", "first", ["x"], ("perm", (long[])[0, 3, 1, 2])) : "x";
        string weights = graph.Constant("w", [0.5f * gain, 0, 0.5f * gain], 1, 1, 3, 1);
        graph.Add("Conv", "mean", [first, weights], ("pads", (long[])[padding, 0, padding, 0]));
        graph.Add("Transpose", "y", ["mean"], ("perm", last ? [0, 2, 3, 1] : (long[])[0, 1, 2, 3]));
        var model = OnnxNodes.Model(graph);
        model.OpsetImport[0].Version = opset;
        Write("net.onnx", model.ToByteArray());
    }
}
