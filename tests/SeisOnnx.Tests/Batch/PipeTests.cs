using SeisOnnx.Cli;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Batch;

public sealed class PipeTests : FolderTest
{
    public PipeTests()
    {
        var line = Events.Planes();
        Run("convert", Write("in.sgy", new SegyBuilder(line.Keep(line.Without(5, 20)))), At("in.su"));
    }

    [Theory]
    [InlineData("in.su", "interpolate - - --method linear", "out.su")]
    [InlineData("in.sgy", "mask - - --seed 3", "out.sgy")]
    [InlineData("in.sgy", "convert - -.su", "out.su")]
    [InlineData("in.su", "run linear --input - --output=-.npy", "out.npy")]
    public void A_pipe_carries_the_bytes_of_a_file_and_results_go_to_standard_error(string input, string command, string output)
    {
        var (outcome, data) = Piped(File.ReadAllBytes(At(input)), [.. command.Split(' '), "--json"]);
        Assert.Equal("", outcome.Succeeded().Output);
        Assert.Contains("\"output\": \"standard output", outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain(Path.GetTempPath(), outcome.Error, StringComparison.Ordinal);

        Queue<string> files = new([At(input), At(output)]);
        Run([.. command.Split(' ', '=').Select(word => word is "-" or ['-', '.', ..] ? files.Dequeue() : word)]);
        Assert.Equal(File.ReadAllBytes(At(output)), data);
    }

    [Fact]
    public void Results_stay_on_standard_output_when_only_the_input_is_piped()
    {
        var (outcome, data) = Piped(File.ReadAllBytes(At("in.su")), "info", "-", "--json");
        Assert.Equal(2, (int)outcome.Succeeded().Json["missingTraces"]!);
        Assert.Empty(data);
    }

    [Theory]
    [InlineData("Standard input is empty", "", "convert - -")]
    [InlineData("error: standard input", "not seismic", "convert - -")]
    [InlineData("Only one file can be standard input", "x", "compare - -")]
    [InlineData("--shard needs files", "x", "interpolate - out.su --shard 1/2")]
    [InlineData("cannot use for --report", "x", "interpolate in.su out.su --report -")]
    [InlineData("cannot use for --output", "x", "train interpolate --output -")]
    [InlineData("submit cannot use", "x", "submit --shards 2 --dry-run -- interpolate in.su -")]
    [InlineData("is many files", "x", "run linear --input *.su --output -")]
    public void A_pipe_that_cannot_work_is_refused_and_gets_nothing(string message, string input, string command)
    {
        var (outcome, data) = Piped(System.Text.Encoding.UTF8.GetBytes(input), command.Split(' '));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal((2, 0), (outcome.Status, data.Length));
    }

    [SkippableTheory]
    [InlineData("convert", "-")]
    [InlineData("info", "--json")]
    public void A_pipe_without_a_reader_is_a_failure(string verb, string last)
    {
        var status = Processes.Python(
            "os, subprocess",
            "reader, writer = os.pipe()\nos.close(reader)\nresult = subprocess.run(args, stdout=writer, stderr=subprocess.DEVNULL).returncode",
            [Processes.Dotnet, Processes.Built("seisonnx"), verb, At("in.sgy"), last]
        );
        Assert.Equal(1, (int)status);
    }

    [Fact]
    public void A_terminal_is_no_pipe()
    {
        Refused("Standard output is a terminal", "convert", At("in.su"), "-");
        Refused("Standard input is a terminal", "info", "-");
    }

    private static (Outcome Outcome, byte[] Data) Piped(byte[] input, params string[] arguments)
    {
        using StringWriter output = new();
        using StringWriter error = new();
        using MemoryStream data = new();
        var streams = new StandardStreams(() => new MemoryStream(input), () => data);
        int status = Tool.Run(arguments, output, error, isTerminal: false, streams, CancellationToken.None);
        return (new Outcome(status, output.ToString(), error.ToString()), data.ToArray());
    }
}
