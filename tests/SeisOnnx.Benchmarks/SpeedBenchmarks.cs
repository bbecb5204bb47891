using Microsoft.ML.Data;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Benchmarks;

internal static class SpeedBenchmarks
{
    public static void Interpolation(Bench bench)
    {
        const int Samples = 800;
        double Rate(string[] tool, int[] shape, params string[] options)
        {
            string input = bench.WriteSegy(shape, Samples, 0.5);
            return shape.Aggregate(1.0 * Samples, (a, b) => a * b) / Process(bench, tool, input, 1, options);
        }
        double yardstick = Rate(Bench.Yardstick, [10_000], "--model", "dncnn");
        string[] Row(string name, double rate) => [name, $"{rate / 1e6:F2}", $"{rate / yardstick:F1}"];
        Bench.Table(
            "The whole process, with half the traces dead",
            ["Run", "Million samples a second", "Times the yardstick"],
            [
                Row("Yardstick: `--model dncnn`, on 10,000 traces", yardstick),
                Row("The default, on a line of 40,000 traces", Rate(Bench.Tool, [40_000])),
                Row("`--model interpolate-fast`", Rate(Bench.Tool, [40_000], "--model", "interpolate-fast")),
                Row("`--method wiener`", Rate(Bench.Tool, [40_000], "--method", "wiener")),
                Row("The default, on a cube of 100 x 100 traces", Rate(Bench.Tool, [100, 100])),
                Row("`--model interpolate-fast`", Rate(Bench.Tool, [100, 100], "--model", "interpolate-fast")),
            ]
        );
    }

    public static void Start(Bench bench)
    {
        string small = bench.WriteSegy([120], 1000, 0.5);
        double yardstick = Process(bench, Bench.Yardstick, small, 7),
            own = Process(bench, Bench.Tool, small, 7);
        Bench.Table(
            "`interpolate` on 120 x 1,000 samples, from start to exit",
            ["Seconds", "The yardstick's default", "Times as fast"],
            [
                [$"{own:F2}", $"{yardstick:F2}", $"{yardstick / own:F2}"],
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
                using var chain = FittedChain.Create(
                    pipeline.OnlyPass,
                    Device.Cpu,
                    windows.Length,
                    windows.Max(window => window.Size),
                    new Work(),
                    int8: false
                );
                void Run(int count) => chain.Run(count, i => SurveyPanel.Of(survey, windows[i]), (_, _) => { });
                Run(2);
                double whole = Bench.Seconds(() => Run(windows.Length), 3),
                    bare = Bench.Median(Enumerable.Range(0, 3).Select(_ => BareRuntime(survey, pipeline)));
                double preparing = Bench.Seconds(
                    () =>
                        new Work().For(windows.Length, i =>
                            pipeline.Model!.Info.Inputs.Prepare(
                                new(
                                    survey.Read(windows[i]),
                                    Array.ConvertAll(survey.StatesOf(windows[i]), state => state == Geometry.TraceState.Live)
                                ),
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
        var start = InitialWeights.Of(recipe);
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
    private static double BareRuntime(Survey survey, Pipeline pipeline)
    {
        var view = PanelView.Of(survey, [.. survey.Windows()], PanelView.PanelSchema);
        using var chain = FittedChain.Create(pipeline.OnlyPass, Device.Cpu, 1, 1, new Work(), int8: false);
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
        return Bench.Seconds(() => new Work().For(shapes.Length, Run));
    }

    private static double Process(Bench bench, string[] tool, string input, int repeats, params string[] options) =>
        Bench.Seconds(() => Bench.Start([.. tool, "interpolate", input, bench.At("out.sgy"), "--device", "cpu", .. options]), repeats);
}
