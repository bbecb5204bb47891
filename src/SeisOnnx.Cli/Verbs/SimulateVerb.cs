using System.CommandLine;
using System.Diagnostics;
using SeisOnnx.Cli.Output;
using SeisOnnx.Modelling;

namespace SeisOnnx.Cli.Verbs;

internal sealed class SimulateVerb : Verb
{
    private readonly Argument<string> _survey;
    private readonly Argument<string> _output;
    private readonly Option<string[]> _overrides;

    public SimulateVerb()
        : base("simulate", "Models seismic data by acoustic finite differences, in 2D or 3D.", "pipelines/surveys/marine.yaml shots.sgy --set earth.seed=2")
    {
        _survey = Positional("SURVEY.yaml", "The earth model, the sources and the receivers.");
        _output = Positional("OUT", "The SEG-Y, SU or NumPy file to write.");
        _overrides = DeclareOverrides("surface=ghosts");
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        var clock = Stopwatch.StartNew();
        string output = parsed.GetRequiredValue(_output);
        var done = Simulation.Run(parsed.GetRequiredValue(_survey), output, parsed.GetValue(_overrides), work);
        double seconds = clock.Elapsed.TotalSeconds;
        var result = new Result()
            .Add("Output", $"{output}: {string.Join(" x ", done.Shape)} values", ("output", output), ("shape", Result.Node(done.Shape)))
            .Add("Earth model", $"{string.Join(" x ", done.Grid)} nodes", ("grid", Result.Node(done.Grid)))
            .Fields(("timeStepSeconds", done.TimeStepSeconds), ("cellUpdates", done.CellUpdates), ("seconds", Math.Round(seconds, 3)));
        return done.CellUpdates == 0 ? result : result.Add("Time step", $"{1000 * done.TimeStepSeconds:G4} ms; {done.CellUpdates / seconds / 1e6:N0} million cell updates a second");
    }
}
