namespace SeisOnnx.Cli.Jobs;

/// <summary>The files of a command that can be split.</summary>
/// <param name="Output">The file or folder that its parts go beside.</param>
/// <param name="Reads">Those that it reads.</param>
/// <param name="Writes">Those that it leaves when it is whole.</param>
internal sealed record Footprint(string Output, IReadOnlyList<string> Reads, IReadOnlyList<string> Writes);
