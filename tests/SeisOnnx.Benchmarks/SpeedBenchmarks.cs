using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Benchmarks;

internal static class SpeedBenchmarks
{
    public static void Interpolation(Bench bench)
    {
        const int Traces = 40_000,
            Samples = 800;
        double Process(string input, int repeats, params string[] options) =>
            Bench.Seconds(
                () => Bench.Start([.. Bench.Tool, "interpolate", input, bench.At("out.sgy"), "--device", "cpu", .. options]),
                repeats
            );
        double small = Process(bench.WriteSegy([120], 1000, 0.5), 5),
            peak = PeakFlops();
        string line = bench.WriteSegy([Traces], Samples, 0.5);
        double network = Process(line, 3),
            wiener = Process(line, 3, "--method", "wiener");
        using var survey = Survey.Open(line);
        var (bare, tileSamples) = BareRuntime(survey, Pipeline.Load("interpolate"));
        double flops = tileSamples * NetworkGraph.FromJson(ModelFile.Load("interpolate").Info.Layers, "").Measure().Flops;

        static string[] Row(string name, double seconds) => [name, $"{seconds:F1}", $"{Traces * Samples / seconds / 1e6:F2}"];
        Bench.Table(
            "32 million samples, half the traces dead",
            ["Run", "Seconds", "Million samples a second"],
            [
                Row("`interpolate`", network),
                Row("`interpolate --method wiener`", wiener),
            ]
        );
        Bench.Table(
            "Where the default's time goes",
            ["Measure", "Value"],
            [
                ["Share of the process's time that ONNX Runtime alone takes for its tiles", $"{100 * bare / network:F0}%"],
                ["Samples computed, halos included, over samples in the file", $"{tileSamples / (Traces * Samples):F2}"],
                ["Measured peak of the machine", $"{peak / 1e9:F0} GFLOP/s"],
                [
                    "The network's operations over the process's time",
                    $"{flops / network / 1e9:F0} GFLOP/s, {100 * flops / network / peak:F0}% of the peak",
                ],
                ["A file of 120 x 1,000 samples, from start to exit", $"{small:F2} s"],
            ]
        );
    }

    /// <summary>What the chain adds to ONNX Runtime: everything, and then only ML.NET's part, by counting the preparation of inputs on both sides.</summary>
    public static void Chain(Bench bench) =>
        Bench.Table(
            "The chain's throughput over bare ONNX Runtime's, on the same tiles",
            ["Model", "Whole chain", "With input preparation on both sides"],
            ((string[])["dncnn", "interpolate"]).Select(name =>
            {
                using var survey = Survey.Open(bench.WriteSegy([name == "dncnn" ? 2400 : 9500], 800, 0.5));
                var pipeline = Pipeline.Load("dncnn", $"stages.generator.model={name}");
                Geometry.PanelWindow[] windows = [.. survey.Windows()];
                using var chain = FittedChain.Create(pipeline.OnlyPass, Device.Cpu, windows.Length, windows.Max(window => window.Size), new Work());
                void Run(int count) => chain.Run(count, i => SurveyPanel.Of(survey, windows[i]), (_, _) => { });
                Run(2);
                double whole = Bench.Seconds(() => Run(windows.Length), 3),
                    bare = Bench.Median(Enumerable.Range(0, 3).Select(_ => BareRuntime(survey, pipeline).Seconds));
                double preparing = Bench.Seconds(
                    () =>
                        new Work().For(windows.Length, i =>
                            pipeline.Model!.Info.Inputs.Prepare(
new(survey.Read(windows[i]), Array.ConvertAll(survey.StatesOf(windows[i]), state => state == Geometry.TraceState.Live)),
                                Work.Serial
                            )
                        ),
                    3
                );
                return (string[])[$"`{name}`", $"{bare / whole:F2}", $"{(bare + preparing) / whole:F2}"];
            })
        );

    public static void Training(Bench bench)
    {
        var recipe = new Recipe
        {
            Network = new NetworkSettings
            {
                Kind = Architecture.Dncnn,
                Inputs = "zero-filled",
                Channels = [64],
            },
            Data = new DataSettings
            {
                Batch = 8,
                Traces = [64],
                Samples = 64,
            },
            Objective = new ObjectiveSettings { Loss = Loss.Mse },
        };
        var start = Beginning.Of(recipe);
        var examples = new MaskedPatches(recipe, start.Inputs, [1, 1], TrainingData.Synthetic, 0);
        using var learner = new Learner(recipe, start, null, new Work());
        int step = 0;
        double ours = Bench.Seconds(() => learner.Step(place => examples.Draw(step, place), step++, 1e-4), 15),
            theirs = Bench.Python("step");
        Bench.Table(
            "A training step of DnCNN-17 on 8 x 64 x 64",
            ["Trainer", "Milliseconds", "Times as fast"],
            [
                ["PyTorch, default settings", $"{1000 * theirs:F0}", "1.0"],
                [
                    $"SeisOnnx ({learner.Precision.ToString().ToLowerInvariant()}), making its patches too",
                    $"{1000 * ours:F0}",
                    $"{theirs / ours:F1}",
                ],
            ]
        );
    }

    // The time of the unwrapped model on tiles of the sizes that the chain makes, one tile on each thread as the chain has it.
    private static (double Seconds, double Samples) BareRuntime(Survey survey, Pipeline pipeline)
    {
        var view = PanelView.Of(survey, [.. survey.Windows()], PanelView.PanelSchema);
        using var chain = FittedChain.Create(pipeline.OnlyPass, Device.Cpu, 1, 1, new Work());
        long[][] shapes =
        [
            .. chain
                .Transformer.Transform(view)
                .GetColumn<long[]>(TileLoop.TileTable)
                .SelectMany(table => table.Skip(1).Chunk(6))
                .Select(row => row[2..]),
        ];
        var random = new SeededRandom(1);
        float[] values = [.. Enumerable.Range(0, (int)shapes.Max(shape => shape.Aggregate((a, b) => a * b))).Select(_ => random.Normal())];
        using var options = new SessionOptions { IntraOpNumThreads = 1, EnableMemoryPattern = false };
        using var session = new InferenceSession(pipeline.Model!.Bytes().ToArray(), options);
        void Run(int i)
        {
            using var input = OrtValue.CreateTensorValueFromMemory(values, shapes[i]);
            using var run = new RunOptions();
            session.Run(run, session.InputNames, [input], session.OutputNames).Dispose();
        }
        new Work().For(2, Run);
        return (Bench.Seconds(() => new Work().For(shapes.Length, Run)), shapes.Sum(shape => (double)shape[2] * shape[3]));
    }

    private static double PeakFlops()
    {
        const int Rounds = 200_000_000,
            Chains = 12;
        int threads = Environment.ProcessorCount;
        return Enumerable
            .Range(0, 3)
            .Max(_ =>
                2.0
                * Rounds
                * Chains
                * Vector512<float>.Count
                * threads
                / Bench.Seconds(() => new Work().For(threads, i => MultiplyAdd(Rounds, i)))
            );
    }

    // Twelve independent chains hide the latency of the multiply-add units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float MultiplyAdd(int rounds, float seed)
    {
        Vector512<float> x = Vector512.Create(seed + 1),
            y = Vector512.Create(1e-9f),
            a = x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        for (int round = 0; round < rounds; round++)
        {
            (a, b, c) = (
                Vector512.MultiplyAddEstimate(x, y, a),
                Vector512.MultiplyAddEstimate(x, y, b),
                Vector512.MultiplyAddEstimate(x, y, c)
            );
            (d, e, f) = (
                Vector512.MultiplyAddEstimate(x, y, d),
                Vector512.MultiplyAddEstimate(x, y, e),
                Vector512.MultiplyAddEstimate(x, y, f)
            );
            (g, h, i) = (
                Vector512.MultiplyAddEstimate(x, y, g),
                Vector512.MultiplyAddEstimate(x, y, h),
                Vector512.MultiplyAddEstimate(x, y, i)
            );
            (j, k, l) = (
                Vector512.MultiplyAddEstimate(x, y, j),
                Vector512.MultiplyAddEstimate(x, y, k),
                Vector512.MultiplyAddEstimate(x, y, l)
            );
        }
        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
