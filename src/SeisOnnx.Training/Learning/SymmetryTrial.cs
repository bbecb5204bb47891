using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>
/// Finds the changes with which a process commutes, by short trainings. A change is taken if a network that never saw it does as well on
/// changed pairs. An image may have other dips elsewhere than in its examples. So where those are too few to fill the time, a change is
/// also taken if training on it does no harm, which needs a longer trial.
/// </summary>
internal sealed class SymmetryTrial(Recipe recipe, PairSample sample, PairFiles files, double stepsAllowed, Work work)
{
    private const int ShortTrial = 200;

    // The share of the time that one trial may take.
    private const double Share = 0.1;

    // What a change may cost: so many dB, and this share of what the network has gained over its first estimate.
    private const double MarginDb = 0.5,
        MarginShare = 0.15;

    private readonly bool _thorough = !sample.HasOffsets && 3 * RecipeChoice.StepsOfUse(files) <= stepsAllowed;

    public Symmetry[] Run()
    {
        var pairs = recipe.Data.Pairs!;
        bool Suits(Symmetry change) =>
            change == Symmetry.Mirror
            || (!pairs.Time && pairs.Gain != TargetGain.ByTime && (change != Symmetry.Tilt || !sample.HasOffsets));
        Symmetry[] candidates = [.. Enum.GetValues<Symmetry>().Where(Suits)];
        var (before, after, changed) = Train([], candidates);
        double least = after - MarginDb - MarginShare * Math.Max(0, after - before);
        List<Symmetry> taken = [.. candidates.Where((_, i) => changed[i] >= least)];
        foreach (var change in candidates.Except(taken).Where(change => _thorough && change != Symmetry.TimeReversal).ToArray())
        {
            if (Train([.. taken, change], []).After >= least)
            {
                taken.Add(change);
            }
        }
        return [.. taken.Order()];
    }

    // The SNR of the held-out pairs before and after a short training, and then of those pairs under each of some changes.
    private (double Before, double After, double[] Changed) Train(Symmetry[] symmetries, Symmetry[] changes)
    {
        int steps = (int)Math.Min(Share * stepsAllowed, _thorough ? RecipeChoice.StepsOfUse(files) : ShortTrial);
        var trial = recipe with { Data = recipe.Data with { Pairs = recipe.Data.Pairs! with { Symmetries = symmetries } } };
        var start = InitialWeights.Of(trial, fit: () => InputScheme.Of(sample.Inputs(trial.Data.Pairs!)));
        var dataset = new PairDataset(trial, start.Inputs.Paired!, start.Graph.Measure().Multiple, files);
        Example[] heldOut = [.. Enumerable.Range(0, dataset.ValidationCount!.Value).Select(dataset.Validation)];
        using var learner = new Learner(trial, start, gpu: null, work);
        double before = learner.Score(heldOut);
        var meter = work.Start("Trying symmetries", steps, "steps");
        var clock = System.Diagnostics.Stopwatch.StartNew();
        // On a slow machine the clock ends it.
        double Done(int step) => Math.Max((step + 0.5) / steps, clock.Elapsed.TotalMinutes / (Share * recipe.Minutes) ?? 0);
        for (int step = 0; Done(step) is < 1 and var done; step++)
        {
            learner.Step(place => dataset.Draw(step, place), step, trial.Optimiser.RateAt(step, done));
            meter.Advance(1);
        }
        return (before, learner.Score(heldOut), [.. changes.Select(change => learner.Score(dataset.Validation(change)))]);
    }
}
