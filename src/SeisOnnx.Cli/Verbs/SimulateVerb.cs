using System.CommandLine;
using System.Diagnostics;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Modelling;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

internal sealed class SimulateVerb : SplittableVerb
{
    private readonly Argument<string> _survey;
    private readonly Argument<string> _output;
    private readonly Option<string[]> _overrides;

    public SimulateVerb()
        : base(
            "simulate",
            "Models seismic data by acoustic finite differences, in 2D or 3D.",
            "marine shots.sgy --set earth.seed=2",
            "shots"
        )
    {
        _survey = Positional("SURVEY.yaml", "The earth model, the sources and the receivers; or a shipped survey's name.");
        _output = Positional("OUT", "The SEG-Y, SU or NumPy file to write.");
        _overrides = DeclareOverrides("surface=ghosts");
    }

    public override Footprint Inspect(ParseResult parsed)
    {
        (string survey, string output) = (parsed.GetRequiredValue(_survey), parsed.GetRequiredValue(_output));
        string[] reads = [.. new[] { survey, SurveySettings.Load(survey, parsed.GetValue(_overrides) ?? []).Earth.File }.OfType<string>()];
        OutputFile.Require(output, reads);
        return new(output, reads, [output]);
    }

    public override Result Run(ParseResult parsed, Division division, Terminal terminal, Work work)
    {
        var clock = Stopwatch.StartNew();
        string output = parsed.GetRequiredValue(_output);
        var (done, part) = Simulation.Run(parsed.GetRequiredValue(_survey), output, parsed.GetValue(_overrides) ?? [], division, work);
        if (done is null)
        {
            return new Result().AddPart(part!, output);
        }
        double seconds = clock.Elapsed.TotalSeconds;
        var result = new Result()
            .Add("Output", $"{output}: {string.Join(" x ", done.Shape)} values", ("output", output), ("shape", Result.Node(done.Shape)))
            .Add("Earth model", $"{string.Join(" x ", done.Grid)} nodes", ("grid", Result.Node(done.Grid)))
            .Fields(("timeStepSeconds", done.TimeStepSeconds), ("cellUpdates", done.CellUpdates), ("seconds", Math.Round(seconds, 3)));
        return done.CellUpdates == 0
            ? result
            : result.Add(
                "Time step",
                $"{1000 * done.TimeStepSeconds:G4} ms; {done.CellUpdates / seconds / 1e6:N0} million cell updates a second"
            );
    }
}
