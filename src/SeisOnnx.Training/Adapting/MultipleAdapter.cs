using SeisOnnx.ML;
using SeisOnnx.Multiples;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Fine-tunes a demultiple model on the middle of a user's line, with EPSI's primaries as labels.</summary>
internal static class MultipleAdapter
{
    // Enough shots to predict from, and few enough that EPSI takes minutes.
    private const int MostShots = 128,
        MostScored = 24;

    private static readonly Recipe Recipe = new()
    {
        Data = new DataSettings
        {
            Batch = 4,
            Traces = [64],
            Samples = 128,
        },
        Optimiser = new OptimiserSettings
        {
            Kind = OptimiserKind.Muon,
            Rate = 2e-4,
            Warmup = 10,
            DecayFrom = 0.3,
        },
    };

    public static Adaptation Adapt(Survey survey, Pipeline pipeline, AdaptBudget budget, string device, Work work)
    {
        var (line, start) = (LineGeometry.Of(survey).Line, Beginning.Of(Recipe, pipeline.Model!));
        line = line with { Shots = [.. line.Shots.Skip((line.Shots.Count - MostShots) / 2).Take(MostShots)] };
        var all = MultipleLessons.LabelledByEpsi(line, start.Inputs, null, work);
        var lessons = MultipleLessons.Split([.. all.Where(lesson => lesson.Live.Contains(true))], 0.8, survey.Path);
        var course = new MultipleCourse(Recipe, start.Inputs, start.Graph.Measure().Multiple, lessons);
        using var tuner = new FineTuner(Recipe, start, device, work);
        double Score() =>
            Enumerable.Range(0, Math.Min(MostScored, lessons.KeptApart.Length)).Average(i => tuner.Learner.Score([course.Validation(i)]));
        double before = Score();
        int steps = tuner.Train(course.Draw, budget);
        return Adaptation.Better(
            pipeline,
            tuner.Replacing(pipeline),
            steps,
            before,
            Score(),
            "against EPSI's primaries on shots kept apart"
        );
    }
}
