using System.ComponentModel;
using System.Diagnostics;

namespace SeisOnnx.Cli.Slurm;

/// <summary>Runs one of Slurm's programs, and returns what it printed.</summary>
/// <exception cref="InputException">It is not installed, or it failed.</exception>
internal delegate string SlurmCall(string program, string[] arguments);

/// <summary>Runs Slurm's programs without those of the user's variables that would change their meaning.</summary>
internal static class SlurmPrograms
{
    // These filter the queue, or make scancel ask or pass over a job.
    private static readonly string[] DroppedFamilies = ["SQUEUE_", "SCANCEL_", "SCONTROL_"];

    // These would make an array of the merge, make sbatch wait, take errors out of the logs, or give a task the threads of the job
    // that submitted it. sbatch's other variables, such as the account, are the user's defaults, and stay.
    private static readonly string[] Dropped = ["SBATCH_ARRAY_INX", "SBATCH_WAIT", "SBATCH_ERROR", "SLURM_CPUS_PER_TASK"];

    public static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(IsDropped).ToArray())
        {
            start.Environment.Remove(name);
        }
        try
        {
            using var process = Process.Start(start)!;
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

    private static bool IsDropped(string name) =>
        Dropped.Contains(name) || DroppedFamilies.Any(family => name.StartsWith(family, StringComparison.Ordinal));
}
