using System.Runtime.InteropServices;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Benchmarks;

/// <summary>How fast one core draws training examples, which decides how many cores a GPU needs to train.</summary>
internal static class DrawingBenchmarks
{
    private const int TimedSteps = 64;

    // .NET optimises a method only once it has been called often.
    private const double WarmingSeconds = 1.5;

    // An example costs the same however much was modelled, so little is.
    private static readonly (string Key, int Most)[] Modelled =
    [
        ("data.earths", 2),
        ("data.flatEarths", 2),
        ("data.survey.sources.x.count", 4),
        ("data.survey.sources.y.count", 1),
    ];

    /// <summary>The names of the shipped recipes. A sweep is none.</summary>
    public static IEnumerable<string> Shipped =>
        from path in Embedded.Settings.Paths.OrderBy(path => path.Contains("papers/", StringComparison.Ordinal)).ThenBy(path => path)
        where
            path.StartsWith("pipelines/train/", StringComparison.Ordinal) || path.StartsWith("pipelines/papers/", StringComparison.Ordinal)
        where !Encoding.UTF8.GetString(Embedded.Settings.Read(path)!).Contains("\nrecipe:", StringComparison.Ordinal)
        select Path.GetFileNameWithoutExtension(path);

    public static void OneCore(Bench bench) =>
        Bench.Table(
            "Training batches that one core draws",
            ["Recipe", "Examples in a batch", "Batches a second"],
            Shipped
                .Select(name =>
                {
                    var (dataset, batch) = DatasetOf(name, bench.DataFolder);
                    return Row($"`{name}`", dataset, batch);
                })
                .Append(LearnRow(bench))
        );

    /// <summary>Counts the processor time of this thread, so that a busy machine changes the rate little.</summary>
    public static string[] Row(string label, IDataset dataset, int batch)
    {
        void Draw(int firstStep, int steps)
        {
            for (int example = 0; example < steps * batch; example++)
            {
                dataset.Draw(firstStep + example / batch, example % batch);
            }
        }
        double start = ThreadSeconds();
        for (int step = TimedSteps; ThreadSeconds() < start + WarmingSeconds; step++)
        {
            Draw(step, 1);
        }
        start = ThreadSeconds();
        Draw(0, TimedSteps);
        return [label, $"{batch}", $"{TimedSteps / (ThreadSeconds() - start):F0}"];
    }

    public static (IDataset Dataset, int Batch) DatasetOf(string name, string? dataFolder)
    {
        var settings = Recipe.Load(name, []).Flatten();
        var recipe = Recipe.Load(
            name,
            Modelled
                .Where(limit => int.TryParse(settings.GetValueOrDefault(limit.Key), out int count) && count > limit.Most)
                .Select(limit => $"{limit.Key}={limit.Most}")
        );
        var start = recipe.Network.From is { } from ? ModelFile.Load(from).Info : null;
        var inputs = start?.Inputs ?? InputScheme.All[recipe.Network.Inputs];
        var graph = start is null ? recipe.Network.Build(inputs) : NetworkGraph.FromJson(start.Layers, name);
        bool takesFieldData = recipe.Data.Survey is null && inputs.Task != ModelTask.Demultiple;
        var folder = takesFieldData && dataFolder is not null ? new DataFolder(dataFolder, _ => { }, _ => { }) : null;
        return (Datasets.For(recipe, name, folder, inputs, graph.Measure().Multiple, new Work()), recipe.Data.Batch);
    }

    private static string[] LearnRow(Bench bench)
    {
        var named = new PairSettings { Input = bench.WriteSegy([2000], 800, 0), Target = bench.At("target.sgy") };
        Bench.Start([
            .. Bench.Tool,
            "run",
            "enhance-experiment",
            "--input",
            named.Input,
            "--output",
            named.Target,
            "--set",
            "stages=[degrade: {lowPass: 60}]",
        ]);
        using var files = PairFiles.Open(named, Work.Serial);
        var sample = new Training.PairSample(files, Work.Serial);
        var recipe = Training.RecipeChoice.Of(named, files, sample, new(), Work.Serial);
        return Row("That of `learn`", new PairDataset(recipe, sample.Inputs(recipe.Data.Pairs!), [8, 16], files), recipe.Data.Batch);
    }

    // Elsewhere than on Linux, the whole process's time stands in.
    private static double ThreadSeconds()
    {
        const int ThreadClock = 3;
        long[] time = new long[2];
        return OperatingSystem.IsLinux() && ReadClock(ThreadClock, time) == 0
            ? time[0] + time[1] / 1e9
            : Environment.CpuUsage.TotalTime.TotalSeconds;
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, [Out] long[] secondsAndNanoseconds);
}
