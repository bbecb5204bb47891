using SeisOnnx.Cli.Output;
using SeisOnnx.ML;
using SeisOnnx.ML.Jobs;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Jobs;

/// <summary>Runs the library's jobs for the verbs.</summary>
internal static class JobCommands
{
    public static Footprint Footprint(this ProcessingJob job) => new(job.Output, job.Reads, job.Writes);

    /// <summary>The job with its model fine-tuned first, if there is a budget for that.</summary>
    public static ProcessingJob Adapting(this ProcessingJob job, AdaptBudget? budget, string? saveModel)
    {
        Pipeline Adapt(ProcessingJob running, Survey survey, Result result, Work work)
        {
            var outcome = Adaptation.Of(survey, running.Pipeline, budget, running.Device, work);
            result.AddAdaptation(outcome);
            return outcome.Pipeline;
        }
        return budget is null ? job : job with { Adapt = Adapt, SaveModel = saveModel };
    }

    /// <param name="job">What to do.</param>
    /// <param name="terminal">For notes and warnings.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="runner">One that has the network loaded, if this is one job of many.</param>
    public static Result Run(this ProcessingJob job, Terminal terminal, Work work, SurveyRunner? runner = null)
    {
        var done = JobRun.Execute(job with { Log = terminal.Note, Warn = terminal.Warn }, work, runner);
        return done.Part is { } part ? done.Summary.AddPart(part, job.Output) : done.Summary;
    }
}
