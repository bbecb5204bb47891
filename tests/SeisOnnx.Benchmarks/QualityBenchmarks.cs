using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Training;

namespace SeisOnnx.Benchmarks;

/// <summary>How well each method restores traces that are removed from complete surveys.</summary>
internal static class QualityBenchmarks
{
    private static readonly string[] Classical = ["linear", "cubic", "pocs", "wiener"];
    private static readonly string[] UsualMasks = ["random:0.5", "regular:2", "gaps:8:40"];

    public static void Methods(Bench bench)
    {
        string[] methods = [.. Classical, "dncnn", "interpolate"],
            surveys = bench.Surveys();
        string[] masks = ["random:0.02", "random:0.5", "random:0.9", "regular:2", "gaps:8:40", "gaps:16:60"];
        var runs = (
            from mask in masks
            from survey in surveys
            let scores = Masked(bench, survey, mask, (truth, holed) =>
                methods.Select(method => Restore(bench, truth, holed, Pipeline.Load(method))).ToArray()
            )
            where scores[0].Scores.Removed!.Value.Samples > 0
            let snr = scores.Select(score => score.Scores.Removed!.Value.SnrDb).ToArray()
            select (
                Mask: mask,
                Survey: survey,
                Snr: snr,
                Gain: snr[^1] - snr[..Classical.Length].Max(),
                Speed: scores.Select(score => score.SamplesPerSecond).ToArray()
            )
        ).ToArray();
        string[] headings = [.. Classical, "DnCNN", "default", "gain: mean", "median", "worst"];
        IEnumerable<string[]> Rows(IEnumerable<IGrouping<string, int>> groups) =>
            groups.Select(group =>
                (string[])
                    [
                        group.Key,
                        .. methods.Select((_, m) => $"{group.Average(i => runs[i].Snr[m]):F2}"),
                        .. new[]
                        {
                            group.Average(i => runs[i].Gain),
                            Bench.Median(group.Select(i => runs[i].Gain)),
                            group.Min(i => runs[i].Gain),
                        }.Select(Bench.Signed),
                    ]
            );
        var all = Enumerable.Range(0, runs.Length);
        Bench.Table(
            "SNR on removed traces (dB), by mask",
            ["Mask", .. headings],
            [
                .. Rows(all.GroupBy(i => $"`{runs[i].Mask}`")),
                .. Rows(all.GroupBy(_ => "All")),
                [
                    "Million samples a second",
                    .. methods.Select((_, m) => $"{Bench.Median(runs.Select(run => run.Speed[m])) / 1e6:0.0#}"),
                    "",
                    "",
                    "",
                ],
            ]
        );
        Bench.Table(
            "SNR on removed traces (dB), by survey",
            ["Survey", .. headings],
            Rows(all.GroupBy(i => Path.GetFileNameWithoutExtension(runs[i].Survey)))
        );
    }

    /// <summary>Gruzinov's experiment: RMSE over whole sections, each scaled to [-1, 1].</summary>
    public static void Gruzinov(Bench bench)
    {
        string[] sections = bench.Surveys().Where(path => path.Contains("section", StringComparison.Ordinal)).ToArray()
            is { Length: > 0 } named
            ? named
            : bench.Surveys();
        string[] masks = ["regular:4", "regular:3", "regular:2", "random:0.2", "random:0.3", "random:0.4", "random:0.5"];
        Bench.Table(
            $"Gruzinov's experiment: whole-section RMSE, mean of {sections.Length} sections",
            ["Mask", "Input", "Cubic", "DnCNN", "Default"],
            masks.Select(mask =>
            {
                double[][] errors =
                [
                    .. sections.Select(section =>
                        Masked(bench, section, mask, (truth, holed) =>
                            ((string[])["cubic", "dncnn", "interpolate"])
                                .Select(method => Restore(bench, truth, holed, Pipeline.Load(method)).Scores)
                                .Prepend(Comparison.Of(truth, holed))
                                .Select(scores => scores.Whole.Rmse / Math.Max(-truth.Index.Minimum, truth.Index.Maximum))
                                .ToArray()
                        )
                    ),
                ];
                return (string[])[$"`{mask}`", .. Enumerable.Range(0, 4).Select(column => $"{errors.Average(row => row[column]):F4}")];
            })
        );
    }

    public static void Check(Bench bench) =>
        Bench.Table(
            "Likely minus true SNR (dB)",
            ["Mask", "Median size", "Most hopeful", "Most gloomy", "With a lower bound", "Highest bound"],
            UsualMasks.Select(mask =>
            {
                var runs = bench
                    .Surveys()
                    .Select(survey => Masked(bench, survey, mask, (truth, holed) =>
                        {
                            var expected = QualityCheck.Run(holed, Pipeline.Load("interpolate")).Overall;
                            double snr = Snr(bench, truth, holed, Pipeline.Load("interpolate"));
                            return (
                                Miss: (expected.LikelySnrDb ?? expected.SnrDb) - snr,
                                Bound: expected.SnrDb - snr,
                                expected.IsLowerBound
                            );
                        }))
                    .ToArray();
                return (string[])
                    [
                        $"`{mask}`",
                        $"{Bench.Median(runs.Select(run => Math.Abs(run.Miss))):F2}",
                        Bench.Signed(runs.Max(run => run.Miss)),
                        Bench.Signed(runs.Min(run => run.Miss)),
                        $"{runs.Count(run => run.IsLowerBound)} of {runs.Length}",
                        runs.Any(run => run.IsLowerBound) ? Bench.Signed(runs.Where(run => run.IsLowerBound).Max(run => run.Bound)) : "",
                    ];
            })
        );

    /// <summary>A minute for each of the first six lines or gathers, which take the usual masks in turn.</summary>
    public static void Adapt(Bench bench) =>
        Bench.Table(
            "Adapting for up to 60 seconds",
            ["Survey", "Mask", "Steps", "Kept", "Before (dB)", "Gain (dB)"],
            bench
                .Surveys()
                .Where(path => !path.Contains("cube", StringComparison.Ordinal))
                .Take(6)
                .Select((survey, i) => Masked(bench, survey, UsualMasks[i % UsualMasks.Length], (truth, holed) =>
                        {
                            var outcome = Pipeline.Load("interpolate").Adapt(holed, new AdaptOptions { Device = "cpu" });
                            double before = Snr(bench, truth, holed, Pipeline.Load("interpolate"));
                            return (string[])
                                [
                                    Path.GetFileNameWithoutExtension(survey),
                                    $"`{UsualMasks[i % UsualMasks.Length]}`",
                                    $"{outcome.Steps}",
                                    outcome.Kept ? "yes" : "no",
                                    $"{before:F2}",
                                    Bench.Signed(Snr(bench, truth, holed, outcome.Pipeline) - before),
                                ];
                        }))
        );

    private static T Masked<T>(Bench bench, string path, string mask, Func<Survey, Survey, T> measure)
    {
        using var truth = Survey.Open(path);
        Pipeline.Load("mask", $"stages.mask.pattern={mask}", "stages.mask.seed=1").Run(truth, bench.At("holed"));
        using var holed = Survey.Open(bench.At("holed"));
        return measure(truth, holed);
    }

    private static double Snr(Bench bench, Survey truth, Survey holed, Pipeline pipeline) =>
        Restore(bench, truth, holed, pipeline).Scores.Removed!.Value.SnrDb;

    private static (Comparison Scores, double SamplesPerSecond) Restore(Bench bench, Survey truth, Survey holed, Pipeline pipeline)
    {
        double seconds = Bench.Seconds(() => pipeline.RunAsTool(holed, bench.At("restored"), "cpu", new Work()));
        using var restored = Survey.Open(bench.At("restored"));
        return (Comparison.Of(truth, restored, holed), (double)holed.Traces * holed.Samples / seconds);
    }
}
