using System.Numerics;
using SeisOnnx.Metrics;
using SeisOnnx.Modelling;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Benchmarks;

internal static class PrestackBenchmarks
{
    private const int Samples = 800;

    /// <summary>On the shipped marine survey, and on the files of the data folder's subfolder "prestack", if it has one.</summary>
    public static void Quality(Bench bench)
    {
        string[] methods = ["linear", "wiener", "network", "prestack"];
        Simulation.Run("marine", bench.At("marine.sgy"));
        double Score(string complete, string method)
        {
            Bench.Start([.. Bench.Tool, "interpolate", bench.At("holed.sgy"), bench.At("out.sgy"), "--method", method]);
            using Survey truth = Survey.Open(complete),
                holed = Survey.Open(bench.At("holed.sgy")),
                restored = Survey.Open(bench.At("out.sgy"));
            return Comparison.Of(truth, restored, holed).Removed!.Value.SnrDb;
        }
        string[] Row(string complete, string mask)
        {
            Bench.Start([.. Bench.Tool, "mask", complete, bench.At("holed.sgy"), "--pattern", mask]);
            return [Path.GetFileNameWithoutExtension(complete), $"`{mask}`", .. methods.Select(method => $"{Score(complete, method):F1}")];
        }
        Bench.Table(
            "SNR in dB on the removed traces of prestack lines",
            ["Line", "Mask", .. methods.Select(method => $"`{method}`")],
            from complete in bench.Files("prestack").Prepend(bench.At("marine.sgy"))
            from mask in (string[])["random:0.5", "regular:2", "gaps:8:40", "gathers:2"]
            select Row(complete, mask)
        );
    }

    public static void Speed(Bench bench) => Speed(bench, longLine: true);

    /// <summary>The same without the line of 500 shots, which takes half of the time.</summary>
    public static void ShortSpeed(Bench bench) => Speed(bench, longLine: false);

    private static void Speed(Bench bench, bool longLine)
    {
        double stacked = 0;
        string[] Row(string name, string input, params string[] verb)
        {
            using var survey = Survey.Open(input);
            double memory = 0;
            double Seconds(string[] tool) =>
                Bench.Seconds(() => memory = Bench.Python(["peak-memory", .. tool, verb[0], input, bench.At("out.sgy"), .. verb[1..]]));
            // The stack is only the measure of the others.
            double? before = stacked > 0 && Bench.Yardstick != Bench.Tool ? Seconds(Bench.Yardstick) : null;
            double seconds = Seconds(Bench.Tool);
            double rate = (double)survey.Traces * survey.Samples / seconds;
            stacked = stacked == 0 ? rate : stacked;
            return
            [
                name,
                $"`{verb[0]}`",
                $"{seconds:F1}",
                $"{before / seconds:F1}",
                $"{rate / 1e6:F2}",
                $"{rate / stacked:F2}",
                $"{memory:F0}",
            ];
        }
        string[] interpolate = ["interpolate", "--device", "cpu"];
        Bench.Table(
            "Traces of 800 samples, half of them dead",
            [
                "Survey",
                "Verb",
                "Seconds",
                "Times as fast as the yardstick",
                "Million samples a second",
                "Of the stack's rate",
                "Peak memory (MiB)",
            ],
            [
                Row("A stacked line of 24,000 traces", bench.WriteSegy([24_000], Samples, 0.5), interpolate),
                Row("A streamer line, 50 shots x 120", Write(bench, Streamer(50)), interpolate),
                Row("The same", bench.At("prestack.sgy"), "regularise"),
                .. longLine ? [Row("A streamer line, 500 shots x 120", Write(bench, Streamer(500)), interpolate)] : (string[][])[],
                Row("A land 3D survey, 48 shots x 192", Write(bench, Land()), interpolate),
            ]
        );
    }

    public static SurveySettings Streamer(int shots) =>
        new()
        {
            Sources = new()
            {
                X = new() { First = 2000, Count = shots },
            },
            Receivers = new()
            {
                Towed = true,
                X = new()
                {
                    First = -1600,
                    Step = 12.5,
                    Count = 120,
                },
            },
            Samples = Samples,
        };

    private static SurveySettings Land() =>
        new()
        {
            Sources = new()
            {
                X = new()
                {
                    First = 162.5,
                    Step = 150,
                    Count = 4,
                },
                Y = new() { First = 112.5, Count = 12 },
            },
            Receivers = new()
            {
                X = new() { Count = 32 },
                Y = new() { Step = 100, Count = 6 },
            },
            Samples = Samples,
        };

    /// <summary>Forty reflections from gently folded layers, with noise.</summary>
    public static string Write(Bench bench, SurveySettings survey, double dead = 0.5)
    {
        var wavelet = new Wavelet(new SeededRandom(1), 0.1);
        Panel Shoot(int shot)
        {
            var (record, random) = (survey.BlankRecord(), new SeededRandom(2, shot));
            var source = new Complex(survey.Sources.At(shot).X, survey.Sources.At(shot).Y);
            for (int trace = 0; trace < record.Count; trace++)
            {
                var receiver =
                    new Complex(survey.Receivers.At(trace).X, survey.Receivers.At(trace).Y) + (survey.Receivers.Towed ? source : 0);
                var midpoint = (source + receiver) / 2;
                for (int layer = 0; layer < 40; layer++)
                {
                    double vertical =
                        0.25 + 0.072 * layer + 0.02 * Math.Sin((midpoint.Real + 0.6 * midpoint.Imaginary) / 400 + 0.2 * layer);
                    double time = double.Hypot(vertical, (receiver - source).Magnitude / (1500 + 450 * vertical));
                    wavelet.Add(record[trace], time / survey.Interval, MathF.Sin(2.4f * layer + 1));
                }
            }
            Imperfections.AddNoise(random, record, 0.1);
            return record.Keep([.. Enumerable.Range(0, record.Count).Select(_ => !random.Chance(dead))]);
        }
        return bench.WriteShots("prestack.sgy", survey, Shoot);
    }
}
