using System.CommandLine;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class RegulariseVerb : JobVerb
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
        DeclareShared(regularising: false);
        _job = parsed =>
            new(parsed.GetRequiredValue(input), parsed.GetRequiredValue(output))
            {
                BinMetres = parsed.GetValue(bin),
                OffsetStepMetres = parsed.GetValue(step),
                AzimuthDegrees = parsed.GetValue(azimuth),
                VelocityFile = parsed.GetValue(velocity),
            };
    }

    protected override bool Subtracts => false;

    protected override string? CheckHelp => null;

    protected override ProcessingJob Describe(ParseResult parsed) => _job(parsed).ToProcessingJob();
}
