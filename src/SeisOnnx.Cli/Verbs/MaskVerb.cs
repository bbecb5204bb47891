using System.CommandLine;
using SeisOnnx.Files;
using SeisOnnx.Masks;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class MaskVerb : JobVerb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _output;
    private readonly Option<string> _pattern;
    private readonly Option<int> _seed;
    private readonly Option<string> _format;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public MaskVerb()
        : base("mask", "Zeroes traces, for experiments. Headers stay as they are.", "line.sgy holed.sgy --pattern gaps:8:40 --seed 1")
    {
        _input = Positional("IN", "The file to read.");
        _output = Positional("OUT", "The file to write.");
        _pattern = Declare<string>(
            "--pattern",
            "random:SHARE, regular:PERIOD, decimate:PERIOD, gaps:WIDTH:PERIOD, gathers:PERIOD, square:SHARE or gruzinov:1 to 6. The default is random:0.5.",
            "MASK"
        );
        _seed = Declare<int>("--seed", "The same seed removes the same traces.", "N");
        _format = this.DeclareFormat();
        _reading = this.DeclareReading();
    }

    public static Pipeline PipelineFor(TraceMask mask) =>
        Pipeline.Load("mask", $"stages.mask.pattern={mask}", $"stages.mask.seed={mask.Seed}");

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        var pipeline = PipelineFor(TraceMask.Parse(parsed.GetValue(_pattern) ?? "random:0.5", parsed.GetValue(_seed)));
        return new ProcessingJob(pipeline, parsed.GetRequiredValue(_input), parsed.GetRequiredValue(_output))
        {
            Reading = _reading(parsed),
            Format = parsed.GetValue(_format),
        };
    }
}
