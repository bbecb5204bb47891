using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests;

/// <summary>A folder uses only those that stand before it. Public types keep the namespaces that were released, so a type is placed by its file.</summary>
public sealed class LayerTests
{
    // Folders that are joined by a plus are one layer. A dot is the project's top level, and Survey.cs has a place of its own.
    private const string Core =
        ". Numerics Signal Files+Segy+Numpy Parts Geometry NewTraces Survey Traces Masks Metrics Interpolation Uncertainty Prestack Enhancement Multiples Cleaning Synthetic Pairs NetworkInputs Classical Yaml";

    private const string ML = ". Data Onnx Devices Tiling Stages Steps Pipelines Checks Operations Compatibility Jobs Catalogs Diagnostics";

    private static readonly ConcurrentDictionary<string, Use[]> Known = [];

    [Theory]
    [InlineData("SeisOnnx", typeof(Survey), Core)]
    [InlineData("SeisOnnx.ML", typeof(Pipeline), ML)]
    public void No_folder_uses_a_later_one(string project, System.Type anyType, string order)
    {
        var layers = order
            .Split(' ')
            .Index()
            .SelectMany(layer => layer.Item.Split('+').Select(folder => (folder, layer.Index)))
            .ToDictionary();
        var uses = UsesIn(project, anyType);
        Assert.Empty(uses.Select(use => use.FromFolder).Distinct().Except(layers.Keys));
        AssertNone(uses.Where(use => layers[use.ToFolder] > layers[use.FromFolder]));
    }

    [Fact]
    public void The_runner_and_the_job_name_no_operation() =>
        AssertNone(
            UsesIn("SeisOnnx.ML", typeof(Pipeline)).Where(use => use is { FromFolder: "Pipelines" or "Jobs", ToFolder: "Operations" })
        );

    private static void AssertNone(IEnumerable<Use> uses)
    {
        string[] named = [.. uses.Select(use => $"{use.FromFolder}/{use.From} uses {use.ToFolder}/{use.To}").Distinct()];
        Assert.True(named.Length == 0, string.Join('\n', named));
    }

    // The table of steps is left out: it is the one door from the contracts to the operations.
    private static Use[] UsesIn(string project, System.Type anyType) => Known.GetOrAdd(project, _ =>
        {
            var folders = FoldersOfTypes(Path.Combine(FolderTest.Repository, "src", project));
            string? FolderOf(IType type) => folders.GetValueOrDefault(type.FullName.Split('+', '`', '<')[0]);
            Use[] uses =
            [
                .. from type in new ArchLoader().LoadAssembly(anyType.Assembly).Build().Types
                from use in type.Dependencies
                from target in use.TargetGenericArguments.Select(argument => argument.Type).Append(use.Target)
                where
                    FolderOf(type) is not null && FolderOf(target) is not null && (type.Name, target.Name) != ("Step", "StepTableAttribute")
                select new Use(FolderOf(type)!, type.Name, FolderOf(target)!, target.Name),
            ];
            Assert.InRange(uses.Length, 1000, int.MaxValue);
            return uses;
        });

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        Dictionary<string, string> folders = [];
        foreach (string path in Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(project, path).Split(Path.DirectorySeparatorChar) switch
            {
                ["Survey.cs"] => "Survey",
                [_] => ".",
                var parts => parts[0],
            };
            string text = folder is "bin" or "obj" ? "" : File.ReadAllText(path);
            string space = Regex.Match(text, @"^namespace (.+);", RegexOptions.Multiline).Groups[1].Value;
            foreach (
                Match type in Regex.Matches(
                    text,
                    @"^(?:public|internal) (?:\w+ )*(?:class|struct|record|enum|interface) (\w+)",
                    RegexOptions.Multiline
                )
            )
            {
                folders[$"{space}.{type.Groups[1].Value}"] = folder;
            }
        }
        return folders;
    }

    private sealed record Use(string FromFolder, string From, string ToFolder, string To);
}
