using System.Diagnostics;
using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Models;
using SeisOnnx.ML.Quality;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Export;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>The outcome of adapting, with both models' SNR on live traces that the adapted one never saw.</summary>
/// <param name="Pipeline">The pipeline with the better model.</param>
/// <param name="Steps">The training steps taken.</param>
/// <param name="BeforeSnrDb">The original model's score.</param>
/// <param name="AfterSnrDb">The adapted model's score.</param>
internal sealed record Adaptation(Pipeline Pipeline, int Steps, double BeforeSnrDb, double AfterSnrDb)
{
    public bool Kept => AfterSnrDb > BeforeSnrDb;
}

/// <summary>Fine-tunes a model on a survey's own live traces, by hiding some and predicting them.</summary>
internal static class Adapter
{
    private const long MostSamples = 50_000_000;

    // Modelled patches with the usual masks keep the network from forgetting the gaps that this survey's live traces cannot show.
    private const double SyntheticShare = 0.15;

    private static readonly Recipe Recipe = new()
    {
        Data = new DataSettings
        {
            Batch = 6,
            Traces = [64],
            Samples = 128,
            Masks = [TraceMask.Random(0.5), TraceMask.Regular(2), TraceMask.Gaps(8, 24)],
        },
        Optimiser = new OptimiserSettings
        {
            Kind = OptimiserKind.Muon,
            Rate = 2e-4,
            Warmup = 10,
            DecayFrom = 0.3,
        },
    };

    /// <summary>Trains for <paramref name="steps"/> if given, which is repeatable, and else for <paramref name="seconds"/>.</summary>
    public static Adaptation Adapt(Survey survey, Pipeline pipeline, double seconds, int? steps, string device, Work work)
    {
        survey.RequireLiveTraces();
        var test = new BlindTest(survey, mostTrials: 1);
        var start = Trainer.Begin(Recipe, pipeline.Model);
        var examples = new ExampleStream(Recipe, start.Inputs, start.Graph.Measure().Multiple, Patches(survey, test), stream: 0, Hide);
        // A build may have CUDA for inference and not for training, which is no reason to refuse.
        int? gpu = Device.Wanted(device) is { } index && TorchRuntime.ProbeCuda(index) is null ? index : null;
        using var learner = new Learner(Recipe, start.Graph, start.Tensors, null, gpu, work);

        var (clock, step) = (Stopwatch.StartNew(), 0);
        for (double done = 0; done < 1; step++)
        {
            learner.Step(place => examples.Draw(step, place), step, Recipe.Optimiser.RateAt(step, done));
            done = steps is { } total ? (step + 1.0) / total : clock.Elapsed.TotalSeconds / seconds;
            work.Progress?.Report(new WorkProgress("Adapting", (long)(100 * Math.Min(done, 1)), 100, "percent"));
        }

        var adapted = pipeline.With(
            Exporter
                .Export($"{pipeline.Model!.Name}, adapted", start.Graph, learner.Network.ExportWeights(), start.Inputs, Recipe.Data.Samples)
                .Model
        );
        double Score(Pipeline candidate) => Recovery.Sum(test.Score(candidate, device, work, "Comparing")).SnrDb;
        var outcome = new Adaptation(adapted, step, Score(pipeline), Score(adapted));
        return outcome.Kept ? outcome : outcome with { Pipeline = pipeline };
    }

    private static PatchSource Patches(Survey survey, BlindTest test)
    {
        // The traces that will judge the result are missing as far as training knows.
        var states = (TraceState[])survey.Index.States.Clone();
        foreach (var region in test.Regions)
        {
            foreach (int trace in survey.TracesOf(region.Windows[0]).Where((_, place) => region.Trials[0][place]))
            {
                states[trace] = TraceState.Missing;
            }
        }
        PanelWindow[] windows = [.. survey.Windows()];
        int stride = (int)(windows.Sum(window => window.Size) / MostSamples) + 1;
        var own = new FieldData(survey, windows.Where((_, i) => i % stride == 0), states);
        if (own.Grids.Count == 0)
        {
            throw new InputException($"{survey.Path} has too few live traces to learn from. Run without --adapt.");
        }
        return (random, traces, samples) =>
            random.Chance(SyntheticShare) ? TrainingData.Synthetic(random, traces, samples) : own.Cut(random, traces, samples);
    }

    private static bool[] Hide(Patch patch, TraceMask mask)
    {
        // Data that has already lost many traces can spare only a few more.
        double recorded = patch.Recorded.Average(live => live ? 1.0 : 0);
        return (recorded > 0.7 ? mask : TraceMask.Random(0.2, mask.Seed)).Keeps(patch.Line);
    }
}
