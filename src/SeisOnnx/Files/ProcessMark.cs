using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace SeisOnnx.Files;

/// <summary>Names a process so that another, on the same machine, can tell whether it still runs.</summary>
/// <param name="Machine">Equal for processes that see each other under the same ids.</param>
/// <param name="Id">The process id.</param>
/// <param name="Start">When it started, as ids are used again.</param>
internal sealed record ProcessMark(string Machine, int Id, string Start)
{
    public static ProcessMark Own { get; } = new(ThisMachine(), Environment.ProcessId, StartOf(Environment.ProcessId) ?? "");

    /// <summary>Null where this process cannot see.</summary>
    public bool? IsRunning() => Machine == Own.Machine && Own.Start != "" ? StartOf(Id) == Start : null;

    // Containers share a kernel and often a host name, but number their processes apart. Other users' processes may be hidden.
    private static string ThisMachine()
    {
        string machine = $"{Environment.MachineName} {Environment.UserName}";
        try
        {
            if (OperatingSystem.IsLinux())
            {
                machine += $" {File.ReadAllText("/proc/sys/kernel/random/boot_id")} {new FileInfo("/proc/self/ns/pid").LinkTarget}";
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            machine = Guid.NewGuid().ToString();
        }
        return TextHash.Of(machine)[..16];
    }

    private static string? StartOf(int id)
    {
        try
        {
            if (!OperatingSystem.IsLinux())
            {
                using var process = Process.GetProcessById(id);
                return process.StartTime.ToUniversalTime().Ticks.ToString(CultureInfo.InvariantCulture);
            }
            // After the name come the state, and 19 fields later the start in clock ticks: proc_pid_stat(5).
            string status = File.ReadAllText($"/proc/{id}/stat");
            string[] fields = status[(status.LastIndexOf(')') + 2)..].Split(' ');
            return fields[0] is "Z" or "X" ? null : fields[19];
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }
}
