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
        ". Numerics Signal Files+Segy+Numpy Parts Geometry NewTraces Survey Traces Masks Metrics Interpolation Prestack Enhancement Multiples Cleaning Synthetic NetworkInputs Classical Yaml";

    private const string ML = ". Data Models Devices Tiling Stages Steps Pipelines Quality Jobs Catalogs";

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
        var folders = FoldersOfTypes(Path.Combine(FolderTest.Repository, "src", project));
        Assert.Empty(folders.Values.Distinct().Except(layers.Keys));

        string? FolderOf(IType type) => folders.GetValueOrDefault(type.FullName.Split('+', '`', '<')[0]);
        var uses = new ArchLoader()
            .LoadAssembly(anyType.Assembly)
            .Build()
            .Types.SelectMany(type =>
                type.Dependencies.SelectMany(use => use.TargetGenericArguments.Select(argument => argument.Type).Append(use.Target))
                    .Select(target => (From: type, To: target))
            )
            .Where(use => FolderOf(use.From) is not null && FolderOf(use.To) is not null)
            .ToArray();
        Assert.InRange(uses.Length, 1000, int.MaxValue);
        string[] upward =
        [
            .. uses.Where(use => layers[FolderOf(use.To)!] > layers[FolderOf(use.From)!])
                .Select(use => $"{FolderOf(use.From)}/{use.From.Name} uses {FolderOf(use.To)}/{use.To.Name}")
                .Distinct(),
        ];
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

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
}
