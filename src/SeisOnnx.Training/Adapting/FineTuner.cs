using System.Diagnostics;
using SeisOnnx.ML;
using SeisOnnx.ML.Models;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>How long to adapt: for <paramref name="Steps"/> if given, which is repeatable, and else for <paramref name="Seconds"/>.</summary>
internal sealed record AdaptBudget(double Seconds, int? Steps);

/// <summary>The outcome of adapting, with both models' SNR on data that the adapted one never saw.</summary>
/// <param name="Pipeline">The pipeline with the better model.</param>
/// <param name="Steps">The training steps taken.</param>
/// <param name="BeforeSnrDb">The original model's score.</param>
/// <param name="AfterSnrDb">The adapted model's score.</param>
/// <param name="Judge">What they were scored on, in words.</param>
internal sealed record Adaptation(Pipeline Pipeline, int Steps, double BeforeSnrDb, double AfterSnrDb, string Judge)
{
    public bool Kept { get; init; } = AfterSnrDb > BeforeSnrDb;

    public static Adaptation Better(Pipeline original, Pipeline adapted, int steps, double before, double after, string judge) =>
        new(after > before ? adapted : original, steps, before, after, judge);
}

/// <summary>Trains a pipeline's model a little further, in memory.</summary>
internal sealed class FineTuner(Recipe recipe, Checkpoint start, string device, Work work) : IDisposable
{
    // A build may have CUDA for inference and not for training, which is no reason to refuse.
    public Learner Learner { get; } =
        new(recipe, start, Device.Wanted(device) is { } index && TorchRuntime.ProbeCuda(index) is null ? index : null, work);

    /// <summary>Returns the steps taken.</summary>
    public int Train(Func<int, int, Example> draw, AdaptBudget budget)
    {
        var (clock, step) = (Stopwatch.StartNew(), 0);
        for (double done = 0; done < 1; step++)
        {
            Learner.Step(place => draw(step, place), step, recipe.Optimiser.RateAt(step, done));
            done = budget.Steps is { } total ? (step + 1.0) / total : clock.Elapsed.TotalSeconds / budget.Seconds;
            work.Progress?.Report(new WorkProgress("Adapting", (long)(100 * Math.Min(done, 1)), 100, "percent"));
        }
        return step;
    }

    /// <summary>The pipeline with the model as it is now.</summary>
    public Pipeline Replacing(Pipeline pipeline) =>
        pipeline.With(
            Exporter
                .Export($"{pipeline.Model!.Name}, adapted", start.Graph, Learner.Network.ExportWeights(), start.Inputs, recipe.Data.Samples)
                .Model
        );

    public void Dispose() => Learner.Dispose();
}
