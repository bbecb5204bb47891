using System.IO.Enumeration;
using SeisOnnx.Files;

namespace SeisOnnx.Cli.Jobs;

/// <summary>The files that a folder or a glob names.</summary>
/// <param name="Root">The folder, or the part of the glob before its first wildcard.</param>
/// <param name="Names">Their paths from there, in a fixed order.</param>
internal sealed record FileList(string Root, IReadOnlyList<string> Names)
{
    public static bool Marks(string input) => Directory.Exists(input) || (!File.Exists(input) && HasWildcard(input));

    /// <summary>In a glob, * and ? match within a name and ** any depth of folders. Hidden files, and those under <paramref name="output"/>, are left out.</summary>
    public static FileList Of(string input, string output)
    {
        ForeignFormats.RefuseFolder(input);
        bool folder = Directory.Exists(input);
        string[] steps = input.Split('/', Path.DirectorySeparatorChar);
        int wild = folder ? steps.Length : Array.FindIndex(steps, HasWildcard);
        string root = folder ? input
            : wild == 0 ? "."
            : string.Join('/', steps[..wild]) + "/",
            written = Path.TrimEndingDirectorySeparator(FileIdentity.Resolve(Path.TrimEndingDirectorySeparator(output)));
        if (!Directory.Exists(root))
        {
            throw new InputException($"The folder {root} does not exist. Check the pattern {input}.");
        }
        if (FileIdentity.Same(root, output))
        {
            throw new InputException($"The output folder {output} is the input's, whose files would be lost. Choose another.");
        }
        string[] names =
        [
            .. Match(root, folder ? ["*"] : steps[wild..], written)
                .Where(path => !folder || OutputLayout.ContainerOf(path) is not null)
                .Select(path => Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/'))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        return names.Length > 0
            ? new(root, names)
            : throw new InputException(
                folder
                    ? $"{input} has no .sgy, .segy, .su or .npy file. For other names, give a pattern in quotes, as in '{Path.Combine(input, "*.dat")}'. "
                        + "If it holds a file for each shot, join those first: seisonnx convert FOLDER shots.sgy"
                    : $"No file matches {input}. Check the pattern."
            );
    }

    private static bool HasWildcard(string text) => text.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Match(string folder, string[] steps, string skipped)
    {
        NameEncoding.Require(folder);
        IEnumerable<string> Named(IEnumerable<string> paths, string pattern) =>
            paths.Where(path =>
                Path.GetFileName(path) is var name
                && (name[0] != '.' || pattern.StartsWith('.'))
                && FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: !OperatingSystem.IsLinux())
            );
        IEnumerable<string> Inside(string pattern) =>
            Named(Directory.EnumerateDirectories(folder), pattern).Where(path => FileIdentity.Resolve(path) != skipped);
        return steps switch
        {
            ["**"] => Match(folder, ["**", "*"], skipped),
            // A link could lead round in a circle.
            ["**", .. var rest] => Match(folder, rest, skipped)
                .Concat(
                    Inside("*").Where(path => new DirectoryInfo(path).LinkTarget is null).SelectMany(path => Match(path, steps, skipped))
                ),
            [var last] => Named(Directory.EnumerateFiles(folder), last),
            _ => Inside(steps[0]).SelectMany(path => Match(path, steps[1..], skipped)),
        };
    }
}
