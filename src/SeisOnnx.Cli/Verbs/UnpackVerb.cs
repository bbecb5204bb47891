using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;

namespace SeisOnnx.Cli.Verbs;

internal sealed class UnpackVerb : Verb
{
    private readonly Argument<string> _folder;

    public UnpackVerb()
        : base("unpack", "Writes out the shipped models, pipelines, recipes and JSON Schemas, to read or to edit.", "shipped") =>
        _folder = Positional("DIR", "The folder to write. A file that is there already stays as it is.");

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string folder = parsed.GetRequiredValue(_folder);
        OutputFile.CreateFolder(folder);
        List<string> written = [];
        foreach (
            var (source, name) in new[] { ModelFile.Resources, Embedded.Settings }.SelectMany(source =>
                source.Paths.Select(name => (source, name))
            )
        )
        {
            (string path, byte[] bytes) = (Path.Combine(folder, name), source.Read(name)!);
            if (!Path.Exists(path))
            {
                OutputFile.CreateFolder(Path.GetDirectoryName(path)!);
                OutputFile.WriteAll(path, bytes);
                written.Add(name);
            }
            else if (!File.Exists(path) || !File.ReadAllBytes(path).SequenceEqual(bytes))
            {
                terminal.Warn([$"{path} differs from the shipped file, and was left as it is."]);
            }
        }
        return new Result().Add(
            "Output",
            $"{folder}: {written.Count:N0} files written",
            ("output", folder),
            ("files", Result.Node(written))
        );
    }
}
