namespace SeisOnnx.Cli;

/// <summary>Standard input and output as bytes. Each is null if it is a terminal, which seismic data should neither come from nor go to.</summary>
internal sealed record StandardStreams(Func<Stream>? Input, Func<Stream>? Output)
{
    public static StandardStreams None { get; } = new(null, null);

    public static StandardStreams OfProcess =>
        new(Console.IsInputRedirected ? Console.OpenStandardInput : null, Console.IsOutputRedirected ? Console.OpenStandardOutput : null)
        {
            OutputPath = "/dev/stdout",
        };

    /// <summary>A path that leads to whatever standard output is.</summary>
    public string? OutputPath { get; init; }
}
