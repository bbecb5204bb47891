using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Cake.Core;
using Cake.Core.Diagnostics;
using Cake.Core.IO;
using Cake.Core.Tooling;

namespace SeisOnnx.Cake;

/// <summary>Finds and runs the tool, passes its progress to Cake's log, and returns its JSON.</summary>
internal sealed partial class SeisOnnxTool(ICakeContext context)
    : Tool<SeisOnnxSettings>(context.FileSystem, context.Environment, context.ProcessRunner, context.Tools)
{
    private readonly ConcurrentQueue<string> _said = new();

    /// <summary>An option whose value is null or false is left out. Paths count from Cake's working folder.</summary>
    public JsonObject Call(string verb, object[] arguments, SeisOnnxSettings settings, params (string Name, object? Value)[] options)
    {
        var job = settings as SeisOnnxJobSettings;
        (string Name, object? Value)[] all =
        [
            .. options,
            ("--threads", settings.Threads),
            ("--device", job?.Device),
            .. job?.Set.Select(entry => ("--set", (object?)$"{entry.Key}={entry.Value}")) ?? [],
            ("--json", true),
        ];
        var line = new ProcessArgumentBuilder();
        foreach (
            string word in (string[])
                [
                    verb,
                    .. arguments.Select(Text),
                    .. all.SelectMany(option =>
                        option.Value switch
                        {
                            null or false => [],
                            true => [option.Name],
                            var value => (string[])[option.Name, Text(value)],
                        }
                    ),
                ]
        )
        {
            line.Append(Quote(word));
        }
        var process = new ProcessSettings
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectedStandardErrorHandler = text =>
            {
                if (text is not null)
                {
                    _said.Enqueue(text);
                    context.Log.Information("{0}", text);
                }
                return text;
            },
        };
        string json = "";
        Run(settings, line, process, finished => json = string.Join('\n', finished.GetStandardOutput()));
        // A script may have chosen to accept a failure, which prints no JSON.
        return json.StartsWith('{') ? JsonNode.Parse(json)!.AsObject() : [];
    }

    protected override string GetToolName() => "SeisOnnx";

    protected override IEnumerable<string> GetToolExecutableNames() => ["seisonnx", "seisonnx.exe"];

    protected override void ProcessExitCode(int exitCode)
    {
        if (exitCode != 0)
        {
            throw new CakeException(
                exitCode,
                $"SeisOnnx: the tool ended with status {exitCode}. {string.Join('\n', _said.SkipWhile(text => !text.StartsWith("error: ", StringComparison.Ordinal)))}".TrimEnd()
            );
        }
    }

    // Cake hands over one command line, which .NET splits by Windows' rules on every system. Its own quoting escapes nothing.
    private static string Quote(string word) =>
        $"\"{Backslashes().Replace(word, "$1$1$2").Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    [GeneratedRegex("""(\\+)("|\z)""")]
    private static partial Regex Backslashes();

    private string Text(object value) =>
        value switch
        {
            FilePath file => file.MakeAbsolute(context.Environment).FullPath,
            DirectoryPath folder => folder.MakeAbsolute(context.Environment).FullPath,
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
