using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

internal sealed class RegulariseVerb : SplittableVerb
{
    private readonly Func<ParseResult, RegularisationJob> _job;

    public RegulariseVerb()
        : base(
            "regularise",
            "Interpolates prestack traces onto a regular grid of midpoints and offset vectors.",
            "shots.sgy regular.sgy --bin 12.5 --offset-step 50 --report regular.html",
            "grid's windows"
        )
    {
        Aliases.Add("regularize");
        var input = Positional("IN", "The prestack file to read, with source and receiver coordinates.");
        var output = Positional("OUT", "The file to write, in CDP gathers.");
        var bin = Declare<double?>("--bin", "The distance between midpoints. The default is half the station interval.", "METRES");
        var step = Declare<double?>(
            "--offset-step",
            "The distance between offset vectors. The default keeps about the recorded fold.",
            "METRES"
        );
        var azimuth = Declare<double?>(
            "--azimuth",
            "The inlines' direction, clockwise from north. The default is the receiver lines'.",
            "DEGREES"
        );
        var velocity = Declare<string>("--velocity", InterpolateVerb.VelocityHelp, "FILE");
        var report = Declare<string>("--report", "Write a page with the gathers, the stations and the fold.", "FILE.html");
        var format = this.DeclareFormat();
        var reading = this.DeclareReading();
        _job = parsed =>
            new(parsed.GetRequiredValue(input), parsed.GetRequiredValue(output))
            {
                BinMetres = parsed.GetValue(bin),
                OffsetStepMetres = parsed.GetValue(step),
                AzimuthDegrees = parsed.GetValue(azimuth),
                VelocityFile = parsed.GetValue(velocity),
                Report = parsed.GetValue(report),
                Format = parsed.GetValue(format),
                Reading = reading(parsed),
            };
    }

    public override Footprint Inspect(ParseResult parsed)
    {
        var job = _job(parsed);
        job.Require();
        return new(job.Output, job.Reads, job.Writes);
    }

    public override Result Run(ParseResult parsed, Division division, Terminal terminal, Work work)
    {
        var job = _job(parsed) with { Division = division, Warn = terminal.Warn };
        var done = job.Run(work);
        return done.Part is { } part ? done.Summary.AddPart(part, job.Output) : done.Summary;
    }
}
