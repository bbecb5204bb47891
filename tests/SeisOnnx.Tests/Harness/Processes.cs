using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SeisOnnx.Tests.Harness;

/// <summary>Other programs: the built tool, and the independent ones that judge it.</summary>
internal static class Processes
{
    public static string Dotnet => Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    public static string Built(string name) => Path.Combine(AppContext.BaseDirectory, $"{name}.dll");

    /// <summary>Skips the test on a machine that lacks something, but fails it in CI, which installs everything.</summary>
    public static void Require(bool available, string what)
    {
        Assert.True(available || Environment.GetEnvironmentVariable("CI") != "true", $"CI lacks {what}.");
        Skip.IfNot(available, $"Needs {what}.");
    }

    public static string Find(string program)
    {
        string? path = Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{program} on the PATH");
        return path!;
    }

    public static Process Start(string program, params IEnumerable<string> arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(process.ExitCode, output, error.Result);
        }
    }

    public static Outcome Run(string program, params IEnumerable<string> arguments) => Finish(Start(program, arguments));

    /// <summary>Waits for something that a running process will bring about.</summary>
    public static void Until(Process process, Func<bool> happened)
    {
        while (!happened())
        {
            Assert.False(process.HasExited, "The process ended first.");
            Thread.Sleep(5);
        }
    }

    /// <summary>Runs a script that has the modules and <c>args</c> at hand, and returns the JSON of what it assigned to <c>result</c>.</summary>
    public static JsonNode Python(string modules, string script, params string[] arguments)
    {
        string python = Environment.GetEnvironmentVariable("SEISONNX_PYTHON") ?? "/usr/bin/python3";
        Require(File.Exists(python), $"{python}, or SEISONNX_PYTHON");
        var outcome = Run(
            python,
            ["-c", $"import json, sys, {modules}\nargs, result = sys.argv[1:], 0\n{script}\nprint(json.dumps(result))", .. arguments]
        );
        Require(!outcome.Error.Contains("ModuleNotFoundError", StringComparison.Ordinal), $"Python's {modules}");
        return outcome.Succeeded().Json;
    }

    public static double[] Numbers(this JsonNode? array) => [.. array!.AsArray().Select(number => (double)number!)];
}
