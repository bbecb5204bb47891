using System.Diagnostics;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>Trains a pipeline's model a little further, in memory.</summary>
internal sealed class FineTuner(Recipe recipe, Checkpoint start, Device? device, Work work) : IDisposable
{
    private int _steps;

    // A build may have a GPU for inference and not for training, which is no reason to refuse.
    public Learner Learner { get; } =
        new(
            recipe,
            start,
            (device is null ? 0 : device.CudaIndex) is { } index && TorchRuntime.ProbeCuda(index) is null ? index : null,
            work
        );

    /// <summary>Goes through the whole schedule of rates once more, and returns the steps taken so far.</summary>
    public int Train(Func<int, int, Example> draw, AdaptBudget budget)
    {
        var (clock, first) = (Stopwatch.StartNew(), _steps);
        for (double done = 0; done < 1; _steps++)
        {
            Learner.Step(place => draw(_steps, place), _steps, recipe.Optimiser.RateAt(_steps - first, done));
            double loss = Learner.TakeLosses()[0].Content;
            done = budget.Steps is { } total ? (_steps - first + 1.0) / total : clock.Elapsed.TotalSeconds / budget.Seconds;
            work.Progress?.Report(new WorkProgress("Adapting", (long)(100 * Math.Min(done, 1)), 100, "percent") { Loss = loss });
        }
        return _steps;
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
