using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ConvertVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _format;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public ConvertVerb()
        : base("convert", "Converts between SEG-Y, SU and NumPy files, keeping every trace.", "line.sgy line.npy")
    {
        _input = Positional("IN", "The file to read.");
        _output = Positional("OUT", "The file to write. Its extension (.sgy, .segy, .su or .npy) names the container.");
        _format = this.DeclareFormat();
        _reading = this.DeclareReading();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string output = parsed.GetRequiredValue(_output);
        var done = Conversion.Convert(parsed.GetRequiredValue(_input), output, parsed.GetValue(_format), _reading(parsed), work);
        terminal.Warn(done.Warnings);
        return new Result().Add(
            "Output",
            $"{output}: {done.Traces:N0} traces of {done.Samples:N0} samples, {done.Format}",
            ("output", output),
            ("traces", done.Traces),
            ("samples", done.Samples)
        );
    }
}
