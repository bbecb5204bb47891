using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using SeisOnnx.Cli;
using SeisOnnx.Files;
using SeisOnnx.Numpy;
using SeisOnnx.Parts;

namespace SeisOnnx.Tests.Harness;

internal sealed record Outcome(int Status, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public Outcome Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}: {Error}{Output}");
        return this;
    }
}

/// <summary>A test with an empty folder of its own, in which it runs the tool.</summary>
public abstract class FolderTest : IDisposable
{
    internal const string Float32 = "stages.generator.float32=true";

    internal static string Repository { get; } = FindRepository();

    internal string Folder { get; } = Directory.CreateTempSubdirectory("seisonnx-test-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static Outcome Try(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return new Outcome(
            Tool.Run(arguments, output, error, isTerminal: false, CancellationToken.None),
            output.ToString(),
            error.ToString()
        );
    }

    internal static Outcome Run(params string[] arguments) => Try(arguments).Succeeded();

    /// <summary>A file's traces in file order.</summary>
    internal static Panel Load(string path)
    {
        using var survey = Survey.OpenValues(path, Work.Serial, new ReadOptions { GatherBy = "none" });
        var whole = survey.Whole(0) with { Traces = SeisOnnx.Geometry.Extent.Whole(survey.Traces) };
        return survey.ReadStored(whole, [.. Enumerable.Range(0, survey.Traces)]);
    }

    internal string At(string name) => Path.Combine(Folder, name);

    internal string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(At(name), bytes);
        return At(name);
    }

    internal string Write(string name, string text) => Write(name, System.Text.Encoding.UTF8.GetBytes(text));

    internal string Write(string name, Panel panel) =>
        Write(
            name,
            [
                .. NpyHeader.Write(
                    new SampleCodec(SampleFormat.Ieee, BigEndian: false),
                    panel.Lines > 1 ? [panel.Lines, panel.Traces, panel.Samples] : [panel.Traces, panel.Samples]
                ),
                .. MemoryMarshal.AsBytes(panel.Values.AsSpan()),
            ]
        );

    internal string Write(string name, SegyBuilder segy) => Write(name, segy.ToBytes());

    internal Panel Interpolate(Panel holed, params string[] options)
    {
        Run(["interpolate", Write("holed.npy", holed), At("restored.npy"), .. options]);
        return new Panel(holed.Lines, holed.Traces, holed.Samples, Load(At("restored.npy")).Values);
    }

    /// <summary>What the tool gives on the CPU without 8-bit integers, which is what an ML.NET chain and a GPU compute.</summary>
    internal Panel InterpolateInFloat32(Panel holed, string model = "interpolate")
    {
        string[] settings = ["--set", Float32, "--set", $"stages.generator.model={model}", "--device", "cpu"];
        Run(["run", "interpolate", "--input", Write("holed.npy", holed), "--output", At("restored.npy"), .. settings]);
        return new Panel(holed.Lines, holed.Traces, holed.Samples, Load(At("restored.npy")).Values);
    }

    /// <summary>Asserts that the command exits with 2, says <paramref name="expected"/> without a stack trace, and changes no file.</summary>
    internal void Refused(string expected, params string[] arguments)
    {
        Dictionary<string, string> Files() =>
            Directory
                .GetFiles(Folder, "*", SearchOption.AllDirectories)
                .ToDictionary(path => path, path => Convert.ToBase64String(File.ReadAllBytes(path)));
        var before = Files();
        var outcome = Try(arguments);
        Assert.Contains(expected, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(2, outcome.Status);
        Assert.DoesNotContain("   at ", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(before, Files());
    }

    /// <summary>Runs a command whole and in shards, given its output, and asserts the same bytes.</summary>
    internal (Outcome Whole, Outcome Merged) AssertSameWhenSplit(int shards, Func<string, string[]> command)
    {
        var whole = Run([.. command(At("whole.sgy")), "--json"]);
        foreach (var shard in Shard.All(shards).Reverse())
        {
            Run([.. command(At("split.sgy")), "--shard", $"{shard}", "--threads", "1"]);
        }
        Assert.False(File.Exists(At("split.sgy")));
        var merged = Run("merge", At("split.sgy"), "--json");
        Assert.Equal(File.ReadAllBytes(At("whole.sgy")), File.ReadAllBytes(At("split.sgy")));
        Assert.Empty(Directory.GetDirectories(Folder));
        return (whole, merged);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SeisOnnx.sln")))
        {
            folder = folder.Parent!;
        }
        return folder.FullName;
    }
}
