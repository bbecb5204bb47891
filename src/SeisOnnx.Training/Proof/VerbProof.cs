using System.Diagnostics;
using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Numpy;
using SeisOnnx.Parts;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Training.Proof;

/// <summary>Takes a modelled survey from file to file through a verb's pipeline, times that, and holds the result against the CPU's in float32.</summary>
/// <param name="Verb">A shipped pipeline's name.</param>
/// <param name="IsCube">Whether the survey is a cube, and not a line.</param>
/// <param name="Dead">The share of its traces that are missing.</param>
internal sealed record VerbProof(string Verb, bool IsCube, double Dead)
{
    private const double LeastAgreementDb = 60,
        LeastAgreementInIntegersDb = 30;

    // The survey grows with the threads, to give each a panel, up to this many.
    private const int MostPanels = 64;

    public static IReadOnlyList<VerbProof> All { get; } =
    [new("interpolate", IsCube: false, Dead: 0.5), new("interpolate", IsCube: true, Dead: 0.5), new("enhance", IsCube: false, Dead: 0)];

    public string Name => $"{Verb} on a {(IsCube ? "cube" : "line")}";

    public ProofCheck Run(Device device, bool tiny, Work work)
    {
        var folder = Directory.CreateTempSubdirectory("seisonnx-proof-");
        try
        {
            return Run(device, tiny, work, name => Path.Combine(folder.FullName, name));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private ProofCheck Run(Device device, bool tiny, Work work, Func<string, string> at)
    {
        int[] shape = WriteSurvey(at("in.npy"), tiny, Math.Clamp(work.Threads, 2, MostPanels));
        int samples = shape.Aggregate((a, b) => a * b);
        var pipeline = Pipeline.Load(Verb);
        (float[] Samples, double Seconds) Process(SurveyRunner runner)
        {
            var clock = Stopwatch.StartNew();
            using (var survey = Survey.Open(at("in.npy"), work: work))
            using (var run = new PipelineRun(pipeline.For(survey, _ => { }), survey, at("out.npy"), null, Division.Whole, work))
            {
                run.Complete(runner);
            }
            double seconds = clock.Elapsed.TotalSeconds;
            return (
                MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(at("out.npy")).AsSpan(^(samples * sizeof(float)))).ToArray(),
                seconds
            );
        }

        using SurveyRunner reference = new(Device.Cpu, int8: false),
            tried = new(device);
        float[] expected = Process(reference).Samples;
        if (device.IsGpu && !tiny)
        {
            // A GPU's first panels go to loading and planning, which a real survey is long enough to hide.
            Process(tried);
        }
        var (found, seconds) = Process(tried);
        if (!tried.Devices.Exists(used => used.Name == device.Name))
        {
            return new(DeviceProof.Verbs, Name) { Passed = false, Reason = "no network ran on the device" };
        }
        double least = device.IsGpu ? LeastAgreementDb : LeastAgreementInIntegersDb;
        return ProofCheck.Comparing(
            DeviceProof.Verbs,
            Name,
            $"{string.Join(" x ", shape)} samples",
            (expected, found),
            least,
            samples / seconds
        );
    }

    // One modelled panel is repeated, with other traces missing each time.
    private int[] WriteSurvey(string path, bool tiny, int panels)
    {
        var random = new SeededRandom(1);
        var panel = (IsCube, tiny) switch
        {
            (false, false) => SyntheticImage.Create(random, 1, 384, 512),
            (true, false) => SyntheticImage.Create(random, 32, 40, 128),
            (false, true) => SyntheticImage.Create(random, 1, 24, 32),
            (true, true) => SyntheticImage.Create(random, 8, 8, 16),
        };
        Imperfections.AddNoise(random, panel, 0.2);
        int repeats = tiny ? 1 : panels;
        int[] shape = IsCube ? [repeats * panel.Lines, panel.Traces, panel.Samples] : [repeats * panel.Traces, panel.Samples];
        using var file = File.Create(path);
        file.Write(NpyHeader.Write(new SampleCodec(SampleFormat.Ieee, BigEndian: false), [.. shape]));
        for (int i = 0; i < repeats; i++)
        {
            bool[] live = [.. Enumerable.Range(0, panel.Count).Select(_ => !random.Chance(Dead))];
            file.Write(MemoryMarshal.AsBytes(panel.Keep(live).Values.AsSpan()));
        }
        return shape;
    }
}
