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

    /// <summary>The job as the verb's own options describe it.</summary>
    protected abstract ProcessingJob Describe(ParseResult parsed);

    protected ProcessingJob JobOf(ParseResult parsed) => _shared(parsed, Describe(parsed));

    /// <summary>Declares the options of all processing verbs, after the verb's own.</summary>
    protected void DeclareShared(bool regularising)
    {
        var analysis = Declare<string>("--analysis", "Take what an earlier job found, edited or not, in place of finding it.", "FILE.yaml");
        var saveAnalysis = Declare<string>("--save-analysis", "Save what was found from the survey.", "FILE.yaml");
        var report = Declare<string>("--report", "Write a page with pictures and scores.", "FILE.html");
        var truth = Declare<string>("--truth", "Score the result against this file.", "FILE");
        var format = this.DeclareFormat();
        DeviceOf = this.DeclareDevice();
        var reading = regularising ? this.DeclareRegularising() : this.DeclareReading();
        _shared = (parsed, job) =>
            job with
            {
                Pipeline = parsed.GetValue(analysis) is { } given ? job.Pipeline.WithAnalysis(given) : job.Pipeline,
                SaveAnalysis = parsed.GetValue(saveAnalysis),
                Reading = reading(parsed),
                Format = parsed.GetValue(format),
                Device = DeviceOf(parsed),
                Report = parsed.GetValue(report),
                Truth = parsed.GetValue(truth),
            };
    }
}
