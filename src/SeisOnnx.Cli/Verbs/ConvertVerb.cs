using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;

namespace SeisOnnx.Cli.Verbs;

internal sealed class ConvertVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string[]> _geometry;
    private readonly Option<double?> _bin;
    private readonly Option<string> _format;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public ConvertVerb()
        : base(
            "convert",
            "Converts a file, or a folder of shots, to SEG-Y, SU or NumPy, keeping every trace.",
            "shots/ line.sgy --geometry line.sps"
        )
    {
        _input = Positional("IN", "A SEG-Y, SEG-2, SU or NumPy file, or a folder of shots to join.");
        _output = Positional("OUT", "The file to write. Its extension (.sgy, .segy, .su or .npy) names the container.");
        _geometry = Declare<string[]>(
            "--geometry",
            "Fill in positions, elevations, offsets and CDP numbers from an SPS file, or a table with headings. May be repeated.",
            "FILE"
        );
        _bin = Declare<double?>(
            "--bin",
            "With --geometry, the distance between CDPs. The default is half that between receivers.",
            "METRES"
        );
        _format = this.DeclareFormat();
        _reading = this.DeclareReading();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string output = parsed.GetRequiredValue(_output);
        string input = parsed.GetRequiredValue(_input);
        string[] geometry = parsed.GetValue(_geometry) ?? [];
        if (geometry.Length == 0 && parsed.GetValue(_bin) is not null)
        {
            throw new InputException("--bin numbers the CDPs of a geometry. Add --geometry FILE.");
        }
        var done =
            geometry.Length == 0
                ? Conversion.Convert(input, output, parsed.GetValue(_format), _reading(parsed), work)
                : Conversion.AddGeometry(input, output, geometry, parsed.GetValue(_bin), parsed.GetValue(_format), _reading(parsed), work);
        terminal.Warn(done.Warnings);
        var result = new Result();
        if (Directory.Exists(input))
        {
            result.Add("Joined", $"{done.Files:N0} files of {input}", ("files", done.Files));
        }
        if (done.Geometry is not null)
        {
            result.Add("Geometry", done.Geometry, ("tracesWithoutPosition", done.TracesWithoutPosition));
        }
        return result.Add(
            "Output",
            $"{output}: {done.Traces:N0} traces of {done.Samples:N0} samples, {done.Format}",
            ("output", output),
            ("traces", done.Traces),
            ("samples", done.Samples)
        );
    }
}
