using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Gives a pipeline's steps their analyses, one pass at a time, as each pass's input comes to exist.</summary>
/// <param name="input">The job's.</param>
/// <param name="store">Where shards share the analyses, or null if nothing is written.</param>
/// <param name="work">Threads, progress and cancellation.</param>
internal sealed class Analyser(Survey input, AnalysisStore? store, Work work)
{
    /// <summary>The pipeline with its first pass analysed. That pass is left out if the step that completes it has no use for it.</summary>
    public Pipeline First(Pipeline pipeline)
    {
        if (pipeline.Passes is [var first, { Steps: [var next] }, ..] && next.Completes(first))
        {
            var joined = next with { Earlier = first };
            var step = Analysed(pipeline, first.Steps.Count, joined, PassInput.Of(new([joined]), input));
            var rest = pipeline.Steps.Skip(first.Steps.Count + 1);
            pipeline = pipeline.With(step.NeedsEarlier(input) ? [.. first.Steps, step, .. rest] : [step with { Earlier = null }, .. rest]);
        }
        return Later(pipeline, 0, pipeline.InputOf(0, input, input));
    }

    /// <summary>The pipeline with one more pass analysed.</summary>
    public Pipeline Later(Pipeline pipeline, int pass, PassInput own)
    {
        int first = pipeline.Passes.Take(pass).Sum(earlier => earlier.Steps.Count);
        int end = first + pipeline.Passes[pass].Steps.Count;
        return pipeline.With(pipeline.Steps.Select((step, i) => i >= first && i < end ? Analysed(pipeline, i, step, own) : step));
    }

    private Step Analysed(Pipeline pipeline, int number, Step step, PassInput own)
    {
        if (step.Found is not null || step.AnalysisType is not { } kind)
        {
            return step;
        }
        Analysis Find() => step.Find(own, work)!;
        var settings = pipeline.Identity(input.Options);
        settings[Pipeline.InputContent] = input.Fingerprint;
        settings["the stage that is analysed"] = FormattableString.Invariant($"{number + 1}");
        return step with { Found = store is null ? Find() : store.Get(kind, settings, Find, work.Cancellation) };
    }
}
