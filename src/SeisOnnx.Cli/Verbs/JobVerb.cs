using System.CommandLine;
using SeisOnnx.Cli.Jobs;
using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Verbs;

/// <summary>A verb that takes a file through a pipeline.</summary>
internal abstract class JobVerb(string name, string description, string example, string items = "file's panels")
    : SplittableVerb(name, description, example, items)
{
    private Func<ParseResult, ProcessingJob, ProcessingJob> _shared = (_, job) => job;

    public override Footprint Inspect(ParseResult parsed)
    {
        var job = JobOf(parsed);
        job.Require(split: true);
        return job.Footprint();
    }

    public override Result Run(ParseResult parsed, Division division, Terminal terminal, Work work) =>
        (JobOf(parsed) with { Division = division }).Run(terminal, work);

    /// <summary>The value of <c>--device</c>.</summary>
    protected Func<ParseResult, string> DeviceOf { get; private set; } = _ => "auto";

    /// <summary>Whether it may subtract something from recorded traces, and so takes <c>--strength</c> and <c>--removed</c>.</summary>
    protected virtual bool Subtracts => true;

    /// <summary>Whether it may end by restoring or regularising traces, and so takes <c>--uncertainty</c>.</summary>
    protected virtual bool Restores => !Subtracts;

    /// <summary>What <c>--check</c> does, or null if the verb has no check.</summary>
    protected virtual string? CheckHelp => "Add weak reflections to some gathers, and say how much of them survives.";

    /// <summary>The job as the verb's own options describe it.</summary>
    protected abstract ProcessingJob Describe(ParseResult parsed);

    public ProcessingJob JobOf(ParseResult parsed) => _shared(parsed, Describe(parsed));

    /// <summary>Declares the options of all processing verbs, after the verb's own.</summary>
    protected void DeclareShared(bool regularising)
    {
        var controls = this.DeclareControls(Subtracts, Restores);
        var check = CheckHelp is null ? null : Declare<bool>("--check", CheckHelp);
        var report = Declare<string>("--report", "Write a page with pictures and scores.", "FILE.html");
        var truth = Declare<string>("--truth", "Score the result against this file.", "FILE");
        var format = this.DeclareFormat();
        DeviceOf = this.DeclareDevice();
        var reading = regularising ? this.DeclareRegularising() : this.DeclareReading();
        _shared = (parsed, job) =>
            controls(parsed, job) with
            {
                Check = job.Check || (check is not null && parsed.GetValue(check)),
                Reading = reading(parsed),
                Format = parsed.GetValue(format),
                Device = DeviceOf(parsed),
                Report = parsed.GetValue(report),
                Truth = parsed.GetValue(truth),
            };
    }
}
