using System.ComponentModel;
using System.Diagnostics;

namespace SeisOnnx.Cli.Slurm;

/// <summary>A job, or one task of an array, that has not ended.</summary>
internal sealed record QueuedJob(string Id, string Task, bool IsPending);

/// <summary>Calls Slurm's own programs.</summary>
internal static class SlurmClient
{
    /// <summary>Returns the job's id.</summary>
    public static string Submit(IEnumerable<string> arguments) =>
        Call("sbatch", ["--parsable", .. arguments]).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>This user's jobs of one name. One that is only being cleaned up counts as ended.</summary>
    public static QueuedJob[] Queue(string name) =>
        [
            .. Call("squeue", ["--noheader", "--array", "--all", $"--user={Environment.UserName}", $"--name={name}", "--format=%F %K %T"])
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .Where(fields => fields is [_, _, not "COMPLETING"])
                .Select(fields => new QueuedJob(fields[0], fields[1], fields[2] == "PENDING")),
        ];

    public static void Cancel(string id) => Call("scancel", [id]);

    private static string Call(string program, string[] arguments)
    {
        try
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
            )!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new InputException($"Slurm refused: {error.Result.Trim()}\nThe command was: {Shell.Join([program, .. arguments])}");
        }
        catch (Win32Exception error)
        {
            throw new InputException(
                $"{program} was not found. Run submit on a node that has Slurm's programs on its PATH, or pass --dry-run to see what it would send.",
                error
            );
        }
    }
}
