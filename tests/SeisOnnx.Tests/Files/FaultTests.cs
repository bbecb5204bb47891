using System.Runtime.Versioning;
using SeisOnnx.Masks;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

/// <summary>Real signals, a real full disk and a real read-only folder, against the tool in its own process.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class FaultTests : FolderTest
{
    private const string Older = "an older output";

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 130)]
    [InlineData("KILL", 137)]
    public void A_signal_leaves_the_input_and_the_older_output(string signal, int status)
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        var line = Events.Layers(3000, 300);
        string input = Write("in.npy", line.Keep(TraceMask.Random(0.5).Keeps(line))),
            output = Write("out.npy", Older);
        byte[] before = File.ReadAllBytes(input);
        // A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        var process = Processes.Start(
            "env",
            "--default-signal=INT",
            Processes.Dotnet,
            Processes.Built("seisonnx"),
            "run",
            "pocs",
            "--set",
            "stages.pocs.iterations=400",
            "--input",
            input,
            "--output",
            output
        );
        Processes.Until(process, () =>
            Directory.GetFiles(Folder, "*.partial").Any(path => new FileInfo(path) is { Exists: true, Length: > 0 })
        );
        Processes.Run("sh", "-c", $"kill -{signal} {process.Id}").Succeeded();

        Assert.Equal(status, Processes.Finish(process).Status);
        Assert.Equal(before, File.ReadAllBytes(input));
        Assert.Equal(Older, File.ReadAllText(output));
        if (signal == "KILL")
        {
            Run("interpolate", input, output, "--method", "linear");
        }
        Assert.Equal([input, output], Directory.GetFiles(Folder).Order());
    }

    [SkippableFact]
    public void A_full_disk_leaves_the_older_output_and_no_temporary_file()
    {
        string unshare = Processes.Find("unshare"),
            disk = Directory.CreateDirectory(At("disk")).FullName;
        Processes.Require(Processes.Run(unshare, "-rm", "mount", "-t", "tmpfs", "none", disk).Status == 0, "a private mount namespace");
        var line = Events.Layers(200, 300);
        var outcome = Processes.Run(
            unshare,
            "-rm",
            "sh",
            "-c",
            """
            mount -t tmpfs -o size=64k none "$1" && printf older > "$1/out.npy"
            "$2" "$3" interpolate "$4" "$1/out.npy" --method linear
            echo "$? $(ls -A "$1") $(cat "$1/out.npy")"
            """,
            "sh",
            disk,
            Processes.Dotnet,
            Processes.Built("seisonnx"),
            Write("in.npy", line.Keep(line.Without(5)))
        );
        Assert.Equal("1 out.npy older", outcome.Output.Trim());
        Assert.Contains("out.npy could not be written (No space left on device", outcome.Error, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void A_read_only_folder_is_refused_for_an_unprivileged_user()
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        // The build's own folder may be out of that user's reach.
        string tool = Directory.CreateDirectory(At("tool")).FullName,
            locked = Directory.CreateDirectory(At("locked")).FullName;
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory).Where(file => Path.GetExtension(file) is ".dll" or ".json"))
        {
            File.Copy(file, Path.Combine(tool, Path.GetFileName(file)));
        }
        string input = Write("in.npy", Events.Planes()),
            output = Write("locked/out.npy", Older);
        Processes.Run("sh", "-c", "chmod -R a+rX \"$1\" && chmod a-w \"$2\"", "sh", Folder, locked).Succeeded();
        string[] command = [Processes.Dotnet, Path.Combine(tool, "seisonnx.dll"), "convert", input, output];
        var outcome = Environment.IsPrivilegedProcess
            ? Processes.Run(Processes.Find("setpriv"), ["--reuid=65534", "--regid=65534", "--clear-groups", .. command])
            : Processes.Run(command[0], command[1..]);
        File.SetUnixFileMode(locked, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

        Assert.Contains("out.npy cannot be written", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(2, outcome.Status);
        Assert.Equal([Older], Directory.GetFiles(locked).Select(File.ReadAllText));
    }

    [SkippableTheory]
    [InlineData("ln -s in.npy out.npy", "out.npy", "same file")]
    [InlineData("ln in.npy out.npy", "out.npy", "same file")]
    [InlineData("ln -s . again", "again/in.npy", "same file")]
    [InlineData("mkfifo out.npy", "out.npy", "not a regular file")]
    public void An_output_that_is_the_input_or_no_file_is_refused(string setUp, string output, string message)
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        byte[] before = File.ReadAllBytes(Write("in.npy", Events.Planes()));
        Processes.Run("sh", "-c", $"cd \"$1\" && {setUp}", "sh", Folder).Succeeded();
        var outcome = Try("interpolate", At("in.npy"), At(output));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(2, outcome.Status);
        Assert.Equal(before, File.ReadAllBytes(At("in.npy")));
    }

    [Fact]
    public void Two_jobs_cannot_write_one_output()
    {
        using var first = new SeisOnnx.Files.OutputFile(At("out.npy"));
        Assert.Contains(
            "no other job uses",
            Try("convert", Write("in.npy", Events.Planes()), At("out.npy")).Error,
            StringComparison.Ordinal
        );
        first.Write(0, "first"u8);
        first.Commit();
        Assert.Equal("first", File.ReadAllText(At("out.npy")));
    }
}
