using SeisOnnx.NetworkInputs;
using SeisOnnx.Reports;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Scores a finished lesson, and says what was chosen and what would help.</summary>
internal sealed class LessonReport
{
    // A lead of the seen examples over the held-out ones, which more examples would close.
    private const double OverfitDb = 1.5;

    // What a run must have gained in its second half for more time to help. One that overfits gains some as its rate falls, and no more.
    private const double StillGainingDb = 0.1,
        StillGainingOverfitDb = 0.5;

    // Below the first, a result holds a quarter of its energy in error. Above the second, nothing more is worth having.
    private const double PoorDb = 6,
        ExactDb = 50;

    private const double LeastGainDb = 0.3,
        LeastMuted = 0.005;

    private readonly Result _lines = new();
    private readonly List<string> _warnings = [];

    public LessonReport(Recipe recipe, TrainingRun run, PairFiles files, Work work)
    {
        var judged = run.Learner.Judge(run.Validation, (example, estimate) =>
            (Example: example, Estimate: estimate[0], Snr: example.SnrDb(estimate))
        );
        Array.Sort(judged, (a, b) => a.Snr.CompareTo(b.Snr));
        var scored = run.State.History.Where(record => record.ValidationSnrDb is not null).ToArray();
        Steps = run.State.Step;
        ExpectedSnrDb = judged.Average(example => example.Snr);
        double earlier = scored.Where(record => 2L * record.Step <= Steps).Max(record => record.ValidationSnrDb!.Value);
        bool endedEarly = recipe.Minutes is not null && Steps == recipe.Steps;
        string baseline = "the default network";
        if (run.Dataset is PairDataset pairs)
        {
            var sample = new PairSample(files, work);
            DescribeFiles(files, sample);
            DescribeChoices(recipe.Data.Pairs!, run.State.Inputs.Paired!, files);
            baseline = "a plain matching filter";
            BaselineSnrDb = pairs.SnrDbOf(
                sample.Filter(new PairSettings(), sample.Training, line => run.State.Inputs.Paired!.Scale(line.Recording).ResultLevel)
            );
            NeedsMoreExamples = ExpectedSnrDb < ExactDb && (endedEarly || run.Learner.Score(pairs.Seen()) - ExpectedSnrDb > OverfitDb);
        }
        else
        {
            _lines.Add("Examples", run.Dataset.Description);
            BaselineSnrDb = scored[0].ValidationSnrDb!.Value;
            NeedsMoreExamples = ExpectedSnrDb - earlier <= StillGainingDb;
        }
        NeedsMoreTime =
            !endedEarly
            && ExpectedSnrDb < ExactDb
            && ExpectedSnrDb - earlier > (NeedsMoreExamples ? StillGainingOverfitDb : StillGainingDb);

        double seconds = run.State.History[^1].Seconds;
        int best = run.State.Exported!.Step;
        string worst =
            judged.Length > 1 && judged[0].Example.Name != "" ? $"; the worst is {judged[0].Example.Name} with {judged[0].Snr:F1}" : "";
        _lines
            .Add(
                "Trained",
                $"{Steps:N0} steps in {seconds:N0} s{(best < Steps ? $"; the weights of step {best:N0} were the best" : "")}",
                ("steps", Steps),
                ("seconds", Math.Round(seconds, 3))
            )
            .Add(
                "Expected SNR",
                $"{ExpectedSnrDb:F1} dB on what was held out{worst}",
                ("expectedSnrDb", Result.Number(ExpectedSnrDb)),
                ("worstSnrDb", Result.Number(judged[0].Snr))
            )
            .Add("Baseline", $"{BaselineSnrDb:F1} dB by {baseline}", ("baselineSnrDb", Result.Number(BaselineSnrDb)))
            .Add("Advice", Advice(endedEarly), ("needsMoreExamples", NeedsMoreExamples), ("needsMoreTime", NeedsMoreTime));
        if (ExpectedSnrDb < PoorDb && files.Target is not null)
        {
            _warnings.Add(
                $"The model reproduces the process at only {ExpectedSnrDb:F1} dB, so much of its result will be wrong. The process may use what the network cannot see, such as other gathers: give a cheap version of it with --guide."
            );
        }
        else if (ExpectedSnrDb < Math.Min(ExactDb, BaselineSnrDb + LeastGainDb))
        {
            _warnings.Add($"The model is hardly better than {baseline}: {ExpectedSnrDb:F1} dB against {BaselineSnrDb:F1}.");
        }

        PageSection Picture(string title, int rank) =>
            new(
                title,
                $"It was held out of the training{(judged[rank].Example.Name is { Length: > 0 } name ? $", and is {name}" : "")}. The truth is the process's own result.",
                Evaluation.Picture(judged[rank].Example, judged[rank].Estimate, judged[rank].Snr)
            );
        Pictures =
        [
            Picture("The worst example", 0),
            .. judged.Length > 1 ? [Picture("A typical example", judged.Length / 2)] : (PageSection[])[],
            new("Training", "", Figure.Row([.. LossCurves.Charts(run.State.History)])),
        ];
    }

    public double ExpectedSnrDb { get; }

    public double BaselineSnrDb { get; }

    public int Steps { get; }

    public bool NeedsMoreExamples { get; }

    public bool NeedsMoreTime { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    public IReadOnlyList<PageSection> Pictures { get; }

    public Result Describe() => new Result().Add(_lines);

    private string Advice(bool endedEarly) =>
        (NeedsMoreExamples, NeedsMoreTime) switch
        {
            (true, true) => "more examples would help, and so would more time",
            (true, false) => $"more examples would help, and more time would not{(endedEarly ? ", so it stopped early" : "")}",
            (false, true) => "more time would help, as it was still gaining",
            _ => "neither more examples nor more time is likely to help much",
        };

    private void DescribeFiles(PairFiles files, PairSample sample)
    {
        var target = files.Target!;
        _lines.Add("Input", $"{files.Input.Path}: {files.Input.Description}", ("input", files.Input.Path));
        _lines.Add(
            "Target",
            $"{target.Path}: {target.Match.Count:N0} traces, matched by {target.Match.By}{(target.TimeRemark is { } remark ? $"; it {remark}" : "")}",
            ("target", target.Path),
            ("matchedTraces", target.Match.Count),
            ("matchedBy", target.Match.By)
        );
        if (files.Guide is { } guide)
        {
            _lines.Add(
                "Guide",
                $"{guide.Path}: taken as {(files.Second == SecondInput.Waves ? "amplitudes" : "a property")}, matched by {guide.Match.By}",
                ("guide", guide.Path)
            );
        }
        _lines.Add("Held out", files.Split!.Description, ("heldOut", files.Split.Description));
        if (target.LiveTraces - target.Match.Count is > 0 and var unused)
        {
            _warnings.Add(
                $"{unused:N0} live traces of {target.Path} have no live trace of {files.Input.Path} to go with, and were not learnt from. Missing traces stay missing: restore them first."
            );
        }
        if (sample.Training.Average(line => line.Muted) is > LeastMuted and var muted)
        {
            _warnings.Add(
                $"{target.Path} is muted on {100 * muted:F0}% of its samples where the input is not. Those were not learnt from, and 'apply' does not mute: apply your mute to its result."
            );
        }
    }

    private void DescribeChoices(PairSettings pairs, PairedInputs inputs, PairFiles files)
    {
        string level = inputs.OwnSamples > 0 ? "each trace over its own level" : "neighbouring traces share a level";
        string gain =
            inputs.Levelled ? "the target has one level, as after AGC, and so will the result"
            : inputs.Gains.Length > 1 ? "the target's level over the input's varies with time, and so will the result's"
            : "true amplitudes are kept";
        static string Listed(params string?[] items) => string.Join(", ", items.OfType<string>().DefaultIfEmpty("none"));
        _lines
            .Add("Scaling", $"{level}; {gain}")
            .Add(
                "Other inputs",
                Listed(
                    inputs.Time ? "time" : null,
                    inputs.FarthestOffset > 0 ? "offset" : null,
                    inputs.LinesAside > 0 ? "neighbouring inlines" : null
                )
            )
            .Add(
                "Symmetries",
                Listed(
                    files.TargetIsWaves ? "polarity" : null,
                    pairs.Symmetries.Contains(Symmetry.Mirror) ? "mirrored traces" : null,
                    pairs.Symmetries.Contains(Symmetry.TimeReversal) ? "reversed time" : null,
                    pairs.Symmetries.Contains(Symmetry.Tilt) ? "tilted dips" : null
                )
            );
    }
}
