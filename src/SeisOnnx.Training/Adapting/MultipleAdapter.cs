using System.Numerics.Tensors;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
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

    private const double MostAddedDb = 0.02;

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

    public static Adaptation Adapt(Survey survey, Pipeline pipeline, AdaptBudget budget, Device? device, Work work)
    {
        var (line, start) = (LineGeometry.Of(survey).Line, InitialWeights.Of(Recipe, pipeline.Model!));
        line = line with { Shots = [.. line.Shots.Skip((line.Shots.Count - MostShots) / 2).Take(MostShots)] };
        var all = MultipleExamples.LabelledByEpsi(line, start.Inputs, null, work);
        var examples = MultipleExamples.Split([.. all.Where(example => example.Live.Contains(true))], 0.8, survey.Path);
        var dataset = new MultipleDataset(Recipe, start.Inputs, start.Graph.Measure().Multiple, examples);
        using var tuner = new FineTuner(Recipe, start, device, work);
        // How near to EPSI it is, and how much energy it leaves beside EPSI's, both in dB.
        (double Snr, double Left) Score()
        {
            var shots = Enumerable
                .Range(0, Math.Min(MostScored, examples.KeptApart.Length))
                .SelectMany(i =>
                    tuner.Learner.Judge([dataset.Validation(i)], (example, estimate) =>
                        (
                            Snr: example.SnrDb(estimate),
                            Left: 20
                                * Math.Log10(
                                    (TensorPrimitives.Norm(estimate[0].Values) + 1e-20)
                                        / (TensorPrimitives.Norm(example.Truth[0].Values) + 1e-20)
                                )
                        )
                    )
                )
                .ToArray();
            return (shots.Average(shot => shot.Snr), shots.Average(shot => shot.Left));
        }
        var before = Score();
        int steps = tuner.Train(dataset.Draw, budget);
        var after = Score();
        // Where the network already beats EPSI, coming nearer to EPSI only puts multiples back, which shows as energy.
        const string Judge = "against EPSI's primaries on shots held out";
        return after.Left > before.Left + MostAddedDb
            ? new(pipeline, null, steps, before.Snr, after.Snr, $"{Judge}, but it leaves more multiples")
            : Adaptation.Better(pipeline, tuner.Replacing(pipeline), steps, before.Snr, after.Snr, Judge);
    }
}
