using System.CommandLine;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.Modelling;
using SeisOnnx.Numpy;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Cli.Verbs;

internal sealed class DemoVerb : Verb
{
    private readonly Option<string> _output;
    private readonly Option<int?> _seed;
    private readonly Option<bool> _prestack;
    private readonly Func<ParseResult, string> _device;

    public DemoVerb()
        : base("demo", "Makes a sample line, removes half its traces, restores them, and writes a report.", "--output demo")
    {
        _output = Declare<string>("--output", "The folder for the files. The default is demo.", "DIR");
        _seed = Declare<int?>("--seed", "Another seed makes another line.", "N");
        _prestack = Declare<bool>("--prestack", "Model the shots of a streamer line instead, and restore them across gathers.");
        _device = this.DeclareDevice();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string folder = parsed.GetValue(_output) ?? "demo";
        string In(string name) => Path.Combine(folder, $"demo-{name}");
        int seed = parsed.GetValue(_seed) ?? 17;
        DeviceChooser.Require(Device.Parse(_device(parsed)));
        OutputFile.CreateFolder(folder);
        bool prestack = parsed.GetValue(_prestack);
        if (prestack)
        {
            Simulation.Run("marine", In("complete.sgy"), [$"earth.seed={seed}"], work);
        }
        else
        {
            WriteLine(In("complete.sgy"), seed, work);
        }
        using var complete = Survey.Open(In("complete.sgy"), work: work);
        MaskVerb.PipelineFor(TraceMask.Random(0.5, seed)).Run(complete, In("holed.sgy"), work: work);
        using var holed = Survey.Open(In("holed.sgy"), work: work);

        Dictionary<string, double> scores = [];
        string[] methods = prestack ? ["linear", "wiener", "network", "prestack"] : ["linear", "cubic", "pocs", "wiener", "network"];
        Pipeline PipelineOf(string method) => Pipeline.Load(Pipeline.Methods.GetValueOrDefault(method, method));
        foreach (string method in methods[..^1])
        {
            PipelineOf(method).RunAsTool(holed, In("restored.sgy"), _device(parsed), work);
            using var restored = Survey.Open(In("restored.sgy"), work: work);
            scores[method] = Comparison.Of(complete, restored, holed, work).Removed!.Value.SnrDb;
        }
        var result = new ProcessingJob(PipelineOf(methods[^1]), holed.Path, In("restored.sgy"))
        {
            Device = _device(parsed),
            Truth = complete.Path,
            Check = true,
            Report = In("report.html"),
            Picture = In("picture.svg"),
        }.Run(terminal, work);
        scores[methods[^1]] = (double)result.Json["removedSnrDb"]!;
        return result
            .AddTable([
                ["True SNR (dB)", .. scores.Keys],
                ["removed traces", .. scores.Values.Select(snr => $"{snr:F1}")],
            ])
            .Fields(
                ("removedSnrDbByMethod", new JsonObject(scores.Select(score => KeyValuePair.Create(score.Key, Result.Number(score.Value)))))
            );
    }

    private static void WriteLine(string path, int seed, Work work)
    {
        var random = new SeededRandom(seed);
        var line = SyntheticImage.Create(random, 1, traces: 160, samples: 320);
        Imperfections.AddNoise(random, line, 0.05);
        using var array = ScratchFile.Holding([
            .. NpyHeader.Write(new SampleCodec(SampleFormat.Ieee, BigEndian: false), [line.Traces, line.Samples]),
            .. MemoryMarshal.AsBytes(line.Values.AsSpan()),
        ]);
        Conversion.Convert(array.Path, path, "ibm", new ReadOptions { SampleIntervalMicroseconds = 4000 }, work);
    }
}
