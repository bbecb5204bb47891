using SeisOnnx.Files;

namespace SeisOnnx.Yaml;

/// <summary>Finds a YAML file: a user's, or one that is shipped, so that an installed tool needs no checkout.</summary>
internal static class YamlSource
{
    private const string Root = "pipelines/",
        Extension = ".yaml";

    /// <summary>A bare name is looked for among the shipped files of the given folders. A path is the user's file if that exists, and else may be a shipped file's in the repository.</summary>
    public static (YamlNode Root, string Path) Read(string nameOrPath, params string[] folders)
    {
        string path = nameOrPath.Replace('\\', '/');
        string[] shipped =
        [
            .. Embedded.Settings.Paths.Where(file => folders.Any(folder => file == Root + folder + Path.GetFileName(file))),
        ];
        string? found = shipped.FirstOrDefault(file =>
            Path.GetFileNameWithoutExtension(file) == path || (file == path && !Path.Exists(nameOrPath))
        );
        if (found is not null)
        {
            return (YamlReader.Read(Embedded.Settings.Read(found)!, found), found);
        }
        return Path.Exists(nameOrPath) || path.Contains('/', StringComparison.Ordinal) || path.EndsWith(Extension, StringComparison.Ordinal)
            ? (YamlReader.ReadFile(nameOrPath), nameOrPath)
            : throw new InputException(
                $"{nameOrPath} does not exist, as a file or as a shipped name. {Spelling.Suggest(nameOrPath, shipped.Select(file => Path.GetFileNameWithoutExtension(file)))}"
            );
    }
}
