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

    [SkippableTheory]
    [InlineData("convert in.su /dev/stdout >> all.su", 0, 2)]
    [InlineData("convert in.su - >> all.su", 0, 2)]
    [InlineData("convert in.su /dev/fd/3 3>> all.su", 2, 1)]
    [InlineData("convert in.su /dev/stderr 2>> all.su", 2, 1)]
    [InlineData("convert in.su link.su >> all.su", 2, 1)]
    [InlineData("convert all.su - >> all.su", 2, 1)]
    [InlineData("interpolate in.su out.su --report /dev/stdout >> all.su", 2, 1)]
    public void A_file_behind_an_open_stream_is_added_to_or_refused_but_never_replaced(string command, int status, int copies)
    {
        Run("convert", Write("in.npy", Events.Planes()), At("in.su"));
        byte[] traces = File.ReadAllBytes(At("in.su"));
        Assert.Equal(status, Shell($"cp in.su all.su; ln -s /dev/stdout link.su; seisonnx {command}").Status);
        byte[] all = File.ReadAllBytes(At("all.su"));
        Assert.Equal(copies, all.Length / traces.Length);
        Assert.All(all.Chunk(traces.Length).Take(copies), copy => Assert.Equal(traces, copy));
    }

    [SkippableTheory]
    [InlineData("2> /dev/full", 0)]
    [InlineData("2>&-", 0)]
    [InlineData("> /dev/full", 1)]
    [InlineData("> /dev/full 2> /dev/full", 1)]
    public void A_log_that_cannot_be_written_does_not_cost_the_output(string redirection, int status)
    {
        var line = Events.Planes();
        Write("in.npy", line.Keep(line.Without(5)));
        Assert.Equal(status, Shell($"seisonnx interpolate in.npy out.npy --method linear {redirection}").Status);
        Assert.InRange(Events.Snr(line, Load(At("out.npy")), line.Without(5)), 10, 100);
    }

    [SkippableTheory]
    [InlineData("cp in.npy \"lines/$latin.npy\"; seisonnx run linear --input lines --output out", 1)]
    [InlineData("mkdir \"lines/$latin\"; cp in.npy \"lines/$latin\"; seisonnx run linear --input 'lines/*/*.npy' --output out", 2)]
    [InlineData("cp in.npy \"$latin.npy\"; seisonnx info \"$latin.npy\"", 2)]
    [InlineData("seisonnx convert in.npy \"$latin.npy\"", 2)]
    public void A_name_that_is_not_UTF8_is_blamed_on_its_encoding(string command, int status)
    {
        Write("in.npy", Events.Planes());
        // .NET could not delete these files.
        var outcome = Shell($"latin=$(printf 'l\\355nea'); mkdir lines; {command}; status=$?; rm -r ./*; exit $status");
        Assert.Contains("not in the UTF-8 encoding", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(status, outcome.Status);
    }

    [SkippableFact]
    [Trait("Tier", "slow")]
    public void A_resume_that_meets_a_full_disk_keeps_what_was_done()
    {
        string unshare = Processes.Find("unshare");
        Directory.CreateDirectory(At("disk"));
        Processes.Require(
            Processes.Run(unshare, "-rm", "mount", "-t", "tmpfs", "none", At("disk")).Status == 0,
            "a private mount namespace"
        );
        var line = Events.Layers(6000, 720);
        Write("in.npy", line.Keep(TraceMask.Regular(2).Keeps(line)));
        // The output has 17 MB and the part 9 MB: first there is room for some of the part, then not even for the output.
        var outcome = Shell(
            """
            mount -t tmpfs -o size=21m none disk
            for size in 21m 10m 40m; do
              mount -o remount,size=$size disk
              seisonnx interpolate in.npy disk/out.npy --method linear --threads 1 > /dev/null
              echo "$? $(ls -A disk)"
            done
            seisonnx interpolate in.npy whole.npy --method linear > /dev/null && cmp whole.npy disk/out.npy
            """,
            unshare,
            "-rm"
        );
        Assert.Equal("1 out.npy.parts\n1 out.npy.parts\n0 out.npy\n", outcome.Succeeded().Output);
        Assert.Matches(@"(?s)The (\d) panels that are done are kept.*No space left.*Resuming: \1 of 16 panels", outcome.Error);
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

    private Outcome Shell(string script, params string[] launcher)
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        string start = """cd "$1"; host=$2 tool=$3; seisonnx() { "$host" "$tool" "$@"; }""";
        string[] command = [.. launcher, "sh", "-c", $"{start}\n{script}", "sh", Folder, Processes.Dotnet, Processes.Built("seisonnx")];
        return Processes.Run(command[0], command[1..]);
    }
}
