using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.Modelling.Surveys;

namespace SeisOnnx.Benchmarks;

internal static class CleaningBenchmarks
{
    /// <summary>Each section and gather is taken for a shot at 4 ms, with channels 12.5 m apart.</summary>
    public static void Quality(Bench bench)
    {
        List<string> shots = [];
        foreach (string path in bench.Surveys())
        {
            using var survey = Survey.Open(path);
            if (survey.Geometry.Grids is [{ IsCube: false }])
            {
                var window = survey.Whole(0);
                var line = survey.Read(window with { Traces = Geometry.Extent.Whole(Math.Min(240, window.Traces.Count)) });
                var settings = new SurveySettings
                {
                    Receivers = new()
                    {
                        X = new()
                        {
                            First = 25,
                            Step = 12.5,
                            Count = line.Traces,
                        },
                    },
                    Samples = line.Samples,
                };
                shots.Add(bench.WriteShots($"shot-{shots.Count}.sgy", settings, _ => line));
            }
        }
        double Snr(string truth, string estimate)
        {
            using Survey first = Survey.Open(truth),
                second = Survey.Open(estimate);
            return Math.Min(60, Comparison.Of(first, second).Whole.SnrDb);
        }
        string[] Row(string kinds)
        {
            var scores = shots
                .Select(
                    (shot, seed) =>
                    {
                        string noisy = kinds == "" ? shot : bench.At("noisy.sgy");
                        if (kinds != "")
                        {
                            new ProcessingJob(
                                Pipeline.Load(
                                    "contaminate",
                                    $"stages.contaminate.kinds=[{kinds}]",
                                    "stages.contaminate.level=2",
                                    $"stages.contaminate.seed={seed}"
                                ),
                                shot,
                                noisy
                            ).Run();
                        }
                        new ProcessingJob(Pipeline.Load("clean"), noisy, bench.At("out.sgy")) { Device = "cpu" }.Run();
                        return (Before: Snr(shot, noisy), After: Snr(shot, bench.At("out.sgy")));
                    }
                )
                .ToArray();
            return
            [
                kinds == "" ? "Nothing" : kinds,
                $"{Bench.Median(scores.Select(s => s.Before)):F1}",
                $"{Bench.Median(scores.Select(s => s.After)):F1}",
                $"{scores.Min(s => s.After):F1}",
            ];
        }
        Bench.Table(
            $"SNR in dB, up to 60, on {shots.Count} sections and gathers",
            ["Added", "Median before", "Median after", "Lowest after"],
            ((string[])["swell", "hum", "spikes", "channels", "ground-roll", "swell, hum, spikes, channels", ""]).Select(Row)
        );
    }

    public static void Speed(Bench bench)
    {
        string[] Row(string name, string verb, string input)
        {
            using var survey = Survey.Open(input);
            double memory = 0;
            double seconds = Bench.Seconds(() =>
                memory = Bench.Python(["peak-memory", .. Bench.Tool, verb, input, bench.At("out.sgy"), "--device", "cpu"])
            );
            return [name, $"`{verb}`", $"{seconds:F1}", $"{(double)survey.Traces * survey.Samples / seconds / 1e6:F2}", $"{memory:F0}"];
        }
        string Noisy(string shots)
        {
            new ProcessingJob(Pipeline.Load("contaminate"), shots, bench.At("noisy.sgy")).Run();
            return bench.At("noisy.sgy");
        }
        string Shots(int count) => PrestackBenchmarks.Write(bench, PrestackBenchmarks.Streamer(count), dead: 0);
        string quiet = Shots(300);
        Bench.Table(
            "Shots of 120 x 800 samples",
            ["File", "Verb", "Seconds", "Million samples a second", "Peak memory (MiB)"],
            [
                Row("300 shots with swell, hum, spikes and bad channels", "enhance", Noisy(quiet)),
                Row("The same", "clean", bench.At("noisy.sgy")),
                Row("300 shots with nothing to remove", "clean", quiet),
                Row("30 noisy shots", "clean", Noisy(Shots(30))),
            ]
        );
    }
}
