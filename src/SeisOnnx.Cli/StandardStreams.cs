using SeisOnnx.Files;

namespace SeisOnnx.Cli;

/// <summary>Standard input and output as bytes. Each is null if it is a terminal, which seismic data should neither come from nor go to.</summary>
internal sealed record StandardStreams(Func<Stream>? Input, Func<Stream>? Output)
{
    public static StandardStreams None { get; } = new(null, null);

    public static StandardStreams OfProcess =>
        new(Console.IsInputRedirected ? Console.OpenStandardInput : null, Console.IsOutputRedirected ? OpenOutput : null)
        {
            OutputPath = "/dev/stdout",
        };

    /// <summary>A path that leads to whatever standard output is.</summary>
    public string? OutputPath { get; init; }

    /// <summary>Standard output as text. A result goes out in one write, so a reader that stops after its first line causes no error.</summary>
    public static TextWriter OpenText() =>
        OperatingSystem.IsWindows() || !Console.IsOutputRedirected
            ? Console.Out
            : new StreamWriter(OpenOutput(), bufferSize: 1 << 14) { AutoFlush = true };

    private static Stream OpenOutput() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new UnixOutput();
}
