using SeisOnnx.Metrics;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>The check of a pipeline that restores across gathers. It hides whole shots where shots are missing, and other traces than the cross-validation did.</summary>
internal static class PrestackCheck
{
    private const int Trials = 12;
    private const int Seed = 2;

    /// <param name="survey">The file with its missing traces.</param>
    /// <param name="model">How it is restored.</param>
    /// <param name="gathers">The pass over each gather that is blended in, if any.</param>
    /// <param name="device">Where that runs.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static TrustReport Run(Survey survey, KrigingModel model, Pass? gathers, Device? device, Work work)
    {
        var set = PrestackSurvey.Of(survey).Sets[0];
        var trials = new HiddenTrials(set, model.Scales, wholeGaps: true).Choose(Trials, Seed);
        if (trials.Length == 0)
        {
            throw new InputException($"{survey.Path} has too few live traces near its gaps to hide some. Run without --check.");
        }
        var byGather = new GatherTrials(survey);
        int[][] tried = Array.ConvertAll(trials, byGather.Tried);
        var truths = Array.ConvertAll(tried, set.Read.Invoke);
        Panel[] Within(Pass pass) =>
            [.. byGather.Restore(trials, pass, device, work).Select((estimates, i) => Collect(estimates, tried[i], truths[i].Samples))];
        // Every trial stands for as many missing traces, however many it scores.
        Recovery[] Score(Panel[] estimates) =>
            [
                .. estimates
                    .Select((estimate, i) => Recovery.Of(truths[i].Samples.Values, estimate.Values))
                    .Select(score => new Recovery(score.SignalEnergy / score.Samples, score.ErrorEnergy / score.Samples, 1)),
            ];

        var guides = gathers is not null && model.GatherWeight > 0 ? Within(gathers) : null;
        var restored = new Panel[trials.Length];
        var meter = work.Start("Checking", trials.Length, "windows");
        work.For(trials.Length, i =>
        {
            restored[i] = trials[i].Restore(set, model, truths[i].Stations, guides?[i]);
            meter.Advance(1);
        });
        var table = new TrustTable(Score(restored), (_, method) => Score(Within(method.OnlyPass)));
        ExpectedQuality Of(string name, int missing, int[] chosen) =>
            table.Of(name, missing, chosen, isLowerBound: 2 * chosen.Count(i => trials[i].IsHarder) > chosen.Length);
        int[] all = [.. Enumerable.Range(0, trials.Length)];
        var regions = all.GroupBy(i => trials[i].Like).OrderBy(region => region.Key);
        return new(
            Of("whole file", survey.MissingTraces, all),
            [
                .. regions.Select(region =>
                    Of($"the gaps about trace {region.Key + 1}", set.Missing.Length * region.Count() / trials.Length, [.. region])
                ),
            ]
        );
    }

    // A trace without an estimate stays zero.
    private static Panel Collect(IReadOnlyDictionary<int, float[]> estimates, int[] traces, Panel like)
    {
        var panel = like.Blank();
        foreach (var (i, trace) in traces.Index())
        {
            estimates.GetValueOrDefault(trace)?.CopyTo(panel[i]);
        }
        return panel;
    }
}
