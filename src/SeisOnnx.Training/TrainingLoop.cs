using System.Diagnostics;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Takes a run from a checkpoint to its end, and scores, logs and saves it on the way.</summary>
internal sealed class TrainingLoop(Recipe recipe, Learner learner, IDataset dataset, Example[] validation, RunFolder folder, Work work)
{
    private const int LogEvery = 50;

    // A run that follows the clock, or keeps its best weights, is scored this many times.
    private const int Stages = 20;

    private const int MostPictures = 3;

    /// <summary>The share of a run that is done, from 0 to 1 or a little more.</summary>
    public static double Done(Recipe recipe, int step, double seconds) =>
        Math.Max((double)step / recipe.Steps, seconds / (60 * recipe.Minutes) ?? 0);

    /// <param name="saved">Where it starts.</param>
    /// <param name="spent">For a new run, the seconds of its time that have gone already.</param>
    public Checkpoint Run(Checkpoint saved, double spent)
    {
        if (saved.History.Count == 0)
        {
            saved = saved with { History = [new LossRecord(0, double.NaN, 0, spent, learner.Score(validation))] };
            folder.Save(saved = recipe.KeepBest ? saved.WithBest(saved.Tensors) : saved);
        }
        return Done(recipe, saved.Step, saved.History[^1].Seconds) < 1 ? Train(saved) : saved;
    }

    private Checkpoint Train(Checkpoint saved)
    {
        using var events = new EventLog(folder.Folder, saved.Step);
        using var feed = new BatchFeed(dataset, recipe.Data.Batch, recipe.Steps, learner.LeavesCoresIdle ? work.Threads : 0);
        List<LossRecord> history = [.. saved.History];
        var clock = Stopwatch.StartNew();
        var (first, earlier) = (saved.Step, history[^1].Seconds);
        double done = Done(recipe, first, earlier);
        for (int step = first; done < 1; )
        {
            double rate = recipe.Optimiser.RateAt(step, done);
            learner.Step(feed.Of(step), step, rate);
            double before = done;
            double seconds = earlier + clock.Elapsed.TotalSeconds;
            done = Done(recipe, ++step, seconds);
            bool stopping = work.Cancellation.IsCancellationRequested;
            bool staged = (recipe.KeepBest || recipe.Minutes is not null) && (int)(Stages * done) > (int)(Stages * before);
            bool saving = step % recipe.CheckpointEvery == 0 || done >= 1 || stopping || staged;
            if (saving || learner.HasDiverged || step % Math.Clamp(recipe.Steps / Stages, 1, LogEvery) == 0)
            {
                var losses = learner.TakeLosses();
                double? score = saving && !stopping ? Score(step, events) : null;
                RequireFinite(losses, score, step, saved);
                history.Add(Record(step, rate, seconds, losses, score));
                events.Add(history[^1]);
            }
            if (saving)
            {
                folder.Save(saved = State(saved, history));
            }
            Report(history, step - first, recipe.Steps - first, done);
            if (stopping)
            {
                throw new OperationCanceledException(
                    $"Interrupted after step {step:N0}, which is saved in {folder.CheckpointPath}. Pass --resume to go on.",
                    work.Cancellation
                );
            }
        }
        return saved;
    }

    private static LossRecord Record(int step, double rate, double seconds, StepLosses[] losses, double? score)
    {
        double? Mean(Func<StepLosses, double> part) => losses.Select(part).Where(double.IsFinite).Average(value => (double?)value);
        return new(step, Mean(loss => loss.Content)!.Value, rate, seconds, score)
        {
            AdversarialLoss = Mean(loss => loss.Adversarial),
            DiscriminatorLoss = Mean(loss => loss.Discriminator),
        };
    }

    private void RequireFinite(StepLosses[] losses, double? score, int step, Checkpoint saved)
    {
        int sound = losses.TakeWhile(loss => double.IsFinite(loss.Content)).Count();
        if (sound < losses.Length || !double.IsFinite(score ?? 0))
        {
            throw new ArithmeticException(
                $"The loss turned NaN or infinite at step {Math.Min(step, step - losses.Length + sound + 1):N0}. The checkpoint of step {saved.Step:N0} is kept in {folder.CheckpointPath}. Lower optimiser.rate and train again."
            );
        }
    }

    private Checkpoint State(Checkpoint saved, List<LossRecord> history)
    {
        var state = saved with { Step = history[^1].Step, History = [.. history], Tensors = learner.ExportState() };
        bool better = history[^1].ValidationSnrDb > saved.Exported!.ValidationSnrDb;
        return recipe.KeepBest ? state.WithBest(better ? state.Tensors : saved.ModelWeights()) : state;
    }

    private double Score(int step, EventLog events)
    {
        var shown = validation.Take(MostPictures).ToHashSet();
        var judged = learner.Judge(validation, (example, estimate) =>
            (Snr: example.SnrDb(estimate), Picture: shown.Contains(example) ? estimate[0] : null)
        );
        foreach (var (i, (_, estimate)) in judged.Index().Where(item => item.Item.Picture is not null))
        {
            var (seen, truth) = (validation[i].Seen, validation[i].Truth[0]);
            Panel[] panels = [seen.Shape.SequenceEqual(truth.Shape) ? seen : truth.Blank(), truth, estimate!, truth.Minus(estimate!)];
            events.AddPicture(
                step,
                $"validation/{i + 1}: input, truth, result, error",
                Array.ConvertAll(panels, panel => panel.Line(panel.Lines / 2))
            );
        }
        return judged.Average(example => example.Snr);
    }

    private void Report(List<LossRecord> history, int steps, int allSteps, double done)
    {
        double loss = learner.LatestLoss ?? history[^1].Loss;
        double? snr = history.Last(record => record.ValidationSnrDb is not null).ValidationSnrDb;
        // Under a clock, the steps that there will be are judged from those so far.
        double atStart = Done(recipe, recipe.Steps - allSteps, history.Last(record => record.Step <= recipe.Steps - allSteps).Seconds);
        long total = recipe.Minutes is null ? allSteps : Math.Clamp((long)(steps * (1 - atStart) / (done - atStart)), steps, allSteps);
        work.Progress?.Report(
            new WorkProgress("Training", steps, total, "steps", $"loss {loss:G4}, validation {snr:F2} dB")
            {
                Loss = double.IsFinite(loss) ? loss : null,
                ValidationSnrDb = snr,
            }
        );
    }
}
