using System.CommandLine;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Verbs;

internal sealed class LearnVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Argument<string> _target;
    private readonly Argument<string> _model;
    private readonly Option<string> _guide;
    private readonly Option<double?> _minutes;
    private readonly Option<int?> _steps;
    private readonly Option<string[]> _overrides;
    private readonly Option<string> _report;
    private readonly Func<ParseResult, string> _device;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public LearnVerb()
        : base(
            "learn",
            "Teaches a network any process from a few examples, for 'apply'. Run it again to resume.",
            "raw.sgy processed-shots.sgy flow.onnx --minutes 5 --report flow.html"
        )
    {
        _input = Positional("IN", "The survey before the process.");
        _target = Positional(
            "TARGET",
            "Some of its traces after the process. Leave it out to learn to restore IN's decimated gathers from its complete ones."
        );
        _model = Positional("MODEL.onnx", "The model to write. Its recipe, checkpoint and logs go in a folder beside it.");
        _model.Arity = ArgumentArity.ZeroOrOne;
        _guide = Declare<string>(
            "--guide",
            "A second input for every trace, such as predicted multiples, a velocity or a salt mask.",
            "FILE"
        );
        _minutes = Declare<double?>("--minutes", "The longest time to spend. The default is 5.", "M");
        _steps = Declare<int?>("--steps", "Train for so many steps instead, which gives the same model every time.", "N");
        _overrides = DeclareOverrides("data.pairs.time=true");
        _report = Declare<string>("--report", "Write a page with the scores, and pictures of held-out examples.", "FILE.html");
        _device = this.DeclareDevice();
        DeclareLibtorch();
        _reading = this.DeclareRegularising();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string second = parsed.GetRequiredValue(_target);
        string? third = parsed.GetValue(_model);
        if (third is null && !second.EndsWith(".onnx", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"No model is named, as {second} does not end in .onnx. Write: seisonnx learn IN TARGET MODEL.onnx");
        }
        if (parsed.GetValue(_minutes) is not null && parsed.GetValue(_steps) is not null)
        {
            throw new InputException("--minutes and --steps are two ways to say one thing. Drop one.");
        }
        if (parsed.GetValue(_minutes) is not (null or (> 0 and <= 1e6)))
        {
            throw new InputException($"--minutes is {parsed.GetValue(_minutes)}. Give a number above zero, as in --minutes 5.");
        }
        var usual = new LearnOptions();
        var job = new LearningJob(parsed.GetRequiredValue(_input), third is null ? null : second, third ?? second)
        {
            Guide = parsed.GetValue(_guide),
            Options = new()
            {
                Duration = parsed.GetValue(_minutes) is { } minutes ? TimeSpan.FromMinutes(minutes) : usual.Duration,
                Steps = parsed.GetValue(_steps),
                Overrides = parsed.GetValue(_overrides) ?? [],
                Device = _device(parsed),
            },
            Reading = _reading(parsed),
            Report = parsed.GetValue(_report),
            Log = terminal.Note,
            Warn = warning => terminal.Warn([warning]),
        };
        return job.Run(work).Summary;
    }
}
