using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Devices;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Fine-tunes a model on a survey's own live traces, by hiding some and predicting them.</summary>
internal static class Adapter
{
    private const long MostSamples = 50_000_000;

    // Modelled patches with the usual masks keep the network from forgetting the gaps that this survey's live traces cannot show.
    private const double SyntheticShare = 0.15;

    // A trial of this share of the time must gain this many dB for the rest to be worth spending.
    private const double TrialShare = 0.25;
    private const double LeastGain = 0.1;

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

    public static Adaptation Adapt(Survey survey, Pipeline pipeline, AdaptBudget budget, Device? device, Work work)
    {
        survey.RequireLiveTraces();
        var test = new BlindTest(survey, mostTrials: 1);
        var start = InitialWeights.Of(Recipe, pipeline.Model!);
        var examples = new MaskedPatches(Recipe, start.Inputs, start.Graph.Measure().Multiple, Patches(survey, test), stream: 0, Hide);
        using var tuner = new FineTuner(Recipe, start, device, work);
        double Score(Pipeline candidate) => Recovery.Sum(test.Score(candidate, device, work, "Comparing")).SnrDb;
        double before = Score(pipeline);
        Adaptation Train(AdaptBudget share)
        {
            int steps = tuner.Train(examples.Draw, share);
            var adapted = tuner.Replacing(pipeline);
            return Adaptation.Better(pipeline, adapted, steps, before, Score(adapted), "on live traces held out");
        }
        if (budget.Steps is not null)
        {
            return Train(budget);
        }
        var trial = Train(budget with { Seconds = TrialShare * budget.Seconds });
        trial.StoppedEarly = trial.AfterSnrDb - before < LeastGain;
        return trial.StoppedEarly ? trial : Train(budget with { Seconds = (1 - TrialShare) * budget.Seconds });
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
