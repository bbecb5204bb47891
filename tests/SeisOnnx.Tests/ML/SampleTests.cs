using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;

namespace SeisOnnx.Tests.ML;

/// <summary>The programs of docs/samples, each in a process of its own.</summary>
public sealed class SampleTests : FolderTest
{
    [Fact]
    public void Each_catalog_method_is_called_in_a_sample()
    {
        string samples = string.Concat(
            Directory
                .GetDirectories(Path.Combine(Repository, "docs/samples"))
                .SelectMany(sample => Directory.GetFiles(sample, "*.cs"))
                .Select(File.ReadAllText)
        );
        var methods = new[] { typeof(Pipeline), typeof(Trainer) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type.Name.EndsWith("Catalog", StringComparison.Ordinal))
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static));
        Assert.NotEmpty(methods);
        Assert.All(methods, method => Assert.True(samples.Contains($".{method.Name}(", StringComparison.Ordinal), method.Name));
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Every_chain_gives_the_same_bytes_when_a_new_process_loads_it()
    {
        Dictionary<string, byte[]> Results() => Directory.GetFiles(At("out"), "*.sgy").ToDictionary(path => path, File.ReadAllBytes);
        Assert.DoesNotContain("loaded", RunCatalog("chains"), StringComparison.Ordinal);
        var fitted = Results();
        Assert.Equal(17, fitted.Count);
        Assert.All(fitted.Keys, File.Delete);

        string printed = RunCatalog("chains");
        Assert.DoesNotContain("fitted", printed, StringComparison.Ordinal);
        Assert.DoesNotContain(": 0 traces restored, 0 remade", printed, StringComparison.Ordinal);
        Assert.Equal(fitted, Results());
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_librarys_jobs_write_what_the_tools_verbs_do()
    {
        string printed = RunCatalog("jobs");
        var check = Run("interpolate", At("out/holed.sgy"), At("restored.sgy"), "--method", "wiener", "--check", "--json").Json;
        Run("demultiple", At("shots.sgy"), At("primaries.sgy"), "--method", "srme", "--multiples", At("removed.sgy"));
        Assert.All(["restored.sgy", "primaries.sgy", "removed.sgy"], name =>
            Assert.Equal(File.ReadAllBytes(At(name)), File.ReadAllBytes(At($"out/{name}")))
        );
        Assert.Contains($"expect {(double)check["expectedSnrDb"]!:F1} dB", printed, StringComparison.Ordinal);
        Assert.Contains("Can I trust this?", File.ReadAllText(At("out/restored.html")), StringComparison.Ordinal);
        Assert.Equal("cube-guided", (string?)Run("info", At("out/survey.onnx"), "--json").Json["inputs"]);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_survey_in_memory_gets_its_dead_shot_back()
    {
        string printed = Processes.Run(Processes.Dotnet, Processes.Built("Catalog"), "memory").Succeeded().Output;
        var found = Regex.Match(printed, @"9 shot gathers of 16 traces: 16 traces of a dead shot restored to (\d+) dB");
        Assert.True(found.Success && int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture) >= 20, printed);
    }

    private string RunCatalog(string what)
    {
        string line = Write("line.sgy", new SegyBuilder(Events.Layers(48, 64))),
            shots = Write("shots.sgy", MarineLines.Towed(true, shots: 6));
        return Processes.Run(Processes.Dotnet, Processes.Built("Catalog"), what, line, shots, At("out")).Succeeded().Output;
    }
}
