using System.Text;

namespace SeisOnnx.Cli.Output;

/// <summary>Drops what cannot be written. A log on a full disk is no reason to lose a job.</summary>
internal sealed class ForgivingWriter(Func<TextWriter> open) : TextWriter
{
    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            open().Write(value);
        }
        // .NET reports a closed descriptor as a lack of access, and a limit on a file's size as an argument out of range.
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // There is nowhere left to say so.
        }
    }
}
