using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Settles how a pipeline restores across gathers: holds the audition, and leaves out a pass over each gather that would add nothing.</summary>
internal static class PrestackPasses
{
    /// <summary>The shipped pipeline that <c>interpolate</c> runs unless it is told a method or a model.</summary>
    public const string Default = "prestack";

    /// <summary>Does so if the step comes first, or straight after a first pass that only restores. Any later one waits for its input.</summary>
    /// <param name="pipeline">As <see cref="Pipeline.For(Survey, Action{string})"/> gives it.</param>
    /// <param name="survey">The job's input.</param>
    /// <param name="output">The job's output, beside which shards share the audition; or null.</param>
    /// <param name="division">Which of the job this process does.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static Pipeline Settle(Pipeline pipeline, Survey survey, string? output, Division division, Work work)
    {
        var (gathers, step) = Opening(pipeline);
        if (step is not { Recipe: null })
        {
            return pipeline;
        }
        // On the CPU, so that the choice does not depend on the device.
        GatherMethod? byGather = gathers is null ? null : trials => new GatherTrials(survey).Restore(trials, gathers, Device.Cpu, work);
        var recipe = Recipe(pipeline, step, survey, byGather, output, division, work);
        bool needed = gathers is not null && (recipe.GatherWeight > 0 || PrestackSurvey.Of(survey).LeavesWork);
        var settled = step with { Recipe = recipe, FollowsGathers = needed };
        return pipeline.With([.. needed ? gathers!.Steps : [], settled, .. pipeline.Steps.Skip((gathers?.Steps.Count ?? 0) + 1)]);
    }

    /// <summary>A later pass, with its audition held on what the passes before it made.</summary>
    public static Pass Settle(Pass pass, Pipeline pipeline, Survey input, string output, Division division, Work work) =>
        pass.Steps is [PrestackStep { Recipe: null } step]
            ? new([step with { Recipe = Recipe(pipeline, step, input, null, output, division, work) }])
            : pass;

    /// <summary>The step, if it works on the job's own gaps, and the pass over each gather that comes before it, if there is one.</summary>
    public static (Pass? Gathers, PrestackStep? Step) Opening(Pipeline pipeline) =>
        pipeline.Passes switch
        {
            [{ Steps: [PrestackStep first] }, ..] => (null, first),
            [{ Effects: Effects.FillsMissing } gathers, { Steps: [PrestackStep second] }, ..] => (gathers, second),
            _ => default,
        };

    private static PrestackAnalysis Recipe(
        Pipeline pipeline,
        PrestackStep step,
        Survey survey,
        GatherMethod? byGather,
        string? output,
        Division division,
        Work work
    )
    {
        PrestackAnalysis Hold() => step.Audition(survey, byGather, work);
        return output is null
            ? Hold()
            : SharedRecipe.Get(output, pipeline.Identity(survey.Options).Append(new("input", survey.Fingerprint)), division, work, Hold);
    }
}
