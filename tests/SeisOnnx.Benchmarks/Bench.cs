using System.Diagnostics;
using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Numpy;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Benchmarks;

/// <summary>What the benchmarks share: their data, a scratch folder in memory where the system has one, and the programs that they time.</summary>
internal sealed class Bench(string? dataFolder) : IDisposable
{
    private readonly string _scratch = (
        Directory.Exists("/dev/shm")
            ? Directory.CreateDirectory($"/dev/shm/seisonnx-{Guid.NewGuid():N}")
            : Directory.CreateTempSubdirectory("seisonnx-")
    ).FullName;

    /// <summary>The tool to time: this build, unless SEISONNX_TOOL names another, such as a published one.</summary>
    public static string[] Tool { get; } =
        Environment.GetEnvironmentVariable("SEISONNX_TOOL") is { Length: > 0 } other
            ? [other]
            : ["dotnet", Path.Combine(AppContext.BaseDirectory, "seisonnx.dll")];

    /// <summary>The tool that speeds are compared with: the same, unless SEISONNX_YARDSTICK names an earlier release.</summary>
    public static string[] Yardstick { get; } =
        Environment.GetEnvironmentVariable("SEISONNX_YARDSTICK") is { Length: > 0 } earlier ? [earlier] : Tool;

    public string? DataFolder => dataFolder;

    public static double Seconds(Action action, int repeats = 1) =>
        Median(
            Enumerable
                .Range(0, repeats)
                .Select(_ =>
                {
                    var clock = Stopwatch.StartNew();
                    action();
                    return clock.Elapsed.TotalSeconds;
                })
        );

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToArray() is var sorted ? (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2 : 0;

    public static string Signed(double decibels) => $"{decibels:+0.00;-0.00;0.00}";

    public static string Start(params string[] command)
    {
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InputException(
                $"'{string.Join(' ', command)}' failed; docs/results.md lists what the benchmarks need.\n{error.Result}"
            );
    }

    public static double Python(params string[] arguments) =>
        double.Parse(
            Start([
                Environment.GetEnvironmentVariable("SEISONNX_PYTHON") ?? "/usr/bin/python3",
                Path.Combine(AppContext.BaseDirectory, "reference.py"),
                .. arguments,
            ]),
            System.Globalization.CultureInfo.InvariantCulture
        );

    public static void Table(string title, string[] headings, IEnumerable<string[]> rows)
    {
        Console.WriteLine(
            $"\n### {title}\n\n| {string.Join(" | ", headings)} |\n| ---{string.Concat(headings.Skip(1).Select(_ => " | ---:"))} |"
        );
        foreach (string[] row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }

    /// <summary>The complete surveys to score on: the folder's files, or modelled ones if no folder was given.</summary>
    public string[] Surveys()
    {
        if (dataFolder is not null)
        {
            return [.. new Training.Data.DataFolder(dataFolder, Console.Error.WriteLine, Console.Error.WriteLine).Files];
        }
        var random = new SeededRandom(1);
        Panel[] panels =
        [
            SyntheticImage.Create(random, 1, 300, 400),
            SyntheticGather.Create(random, 120, 600, 0),
            SyntheticImage.Create(random, 24, 60, 128),
        ];
        Array.ForEach(panels, panel => Imperfections.AddNoise(random, panel, 0.15));
        return
        [
            .. panels.Zip(["modelled-section", "modelled-gather", "modelled-cube"], (panel, name) =>
                WriteArray($"{name}.npy", panel, panel.Lines > 1 ? [panel.Lines, panel.Traces] : [panel.Traces], _ => false)
            ),
        ];
    }

    /// <summary>The files in a subfolder of the data folder, if there is one.</summary>
    public IEnumerable<string> Files(string subfolder) =>
        dataFolder is not null && Path.Combine(dataFolder, subfolder) is var folder && Directory.Exists(folder)
            ? Directory.GetFiles(folder).Order()
            : [];

    public string WriteShots(string name, SurveySettings survey, Func<int, Panel> shots)
    {
        using var writer = new SurveyWriter(survey, At(name), []);
        new Work().For(survey.Sources.Count, shot => writer.WriteShot(shot, shots(shot)));
        writer.Commit(writer.Shape);
        return At(name);
    }

    public string At(string name) => Path.Combine(_scratch, name);

    /// <summary>An IBM SEG-Y line or cube of any size, with a share of its traces dead. Its content repeats, which changes no timing.</summary>
    public string WriteSegy(int[] shape, int samples, double dead)
    {
        var random = new SeededRandom(2);
        var pattern = SyntheticImage.Create(random, 1, 500, samples);
        Imperfections.AddNoise(random, pattern, 0.2);
        string array = WriteArray("large.npy", pattern, shape, _ => random.Chance(dead));
        Conversion.Convert(array, At("large.sgy"), "ibm");
        File.Delete(array);
        return At("large.sgy");
    }

    public void Dispose() => Directory.Delete(_scratch, recursive: true);

    public string WriteArray(string name, Panel pattern, int[] shape, Func<int, bool> dead)
    {
        using var file = new FileStream(At(name), FileMode.Create, FileAccess.Write, FileShare.None, 1 << 20);
        file.Write(NpyHeader.Write(new SampleCodec(SampleFormat.Ieee, BigEndian: false), [.. shape, pattern.Samples]));
        float[] zeros = new float[pattern.Samples];
        for (int trace = 0, count = shape.Aggregate((a, b) => a * b); trace < count; trace++)
        {
            file.Write(MemoryMarshal.AsBytes(dead(trace) ? zeros : pattern[trace % pattern.Count]));
        }
        return At(name);
    }
}
