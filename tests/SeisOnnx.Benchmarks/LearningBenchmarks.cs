using System.Text.Json.Nodes;
using SeisOnnx.Metrics;
using SeisOnnx.Modelling.Surveys;

namespace SeisOnnx.Benchmarks;

internal static class LearningBenchmarks
{
    private const int Shots = 120;
    private const string Minutes = "1";

    private static readonly SurveySettings Line = SurveySettings.Load("marine", [$"sources.x.count={Shots}", "earth.width=4600"]);

    /// <summary>Teaches the tool's own methods from every tenth gather, and scores the rest against the method's own result.</summary>
    public static void Processes(Bench bench)
    {
        string line = WriteLine(bench, "line.sgy", _ => null);
        File.WriteAllText(bench.At("velocity.txt"), "0.3 1500\n0.7 1720\n1.2 1950\n1.8 2150\n");
        string[] Row(string name, string[] method, int gathers, string[] reading, bool guided)
        {
            double whole = Timed(["demultiple", line, bench.At("whole.sgy"), .. method]).Seconds;
            string tenth = string.Join(',', Enumerable.Range(0, gathers / 10).Select(i => 10 * i + 5));
            double examples = Timed(["demultiple", line, bench.At("target.sgy"), .. method, "--gathers", tenth]).Seconds;
            string[] guide = guided ? ["--guide", bench.At("guide.sgy")] : [];
            double guiding = guided
                ? Timed(["demultiple", line, bench.At("out.sgy"), "--method", "srme", "--multiples", guide[1]]).Seconds
                : 0;
            var learnt = Timed(["learn", line, bench.At("target.sgy"), bench.At("flow.onnx"), "--minutes", Minutes, .. guide, .. reading]);
            double applying = Timed(["apply", bench.At("flow.onnx"), line, bench.At("out.sgy"), .. guide, .. reading]).Seconds;
            return
            [
                name,
                $"{Snr(bench.At("whole.sgy"), line):F1}",
                $"{(double)learnt.Json["baselineSnrDb"]!:F1}",
                $"{(double)learnt.Json["expectedSnrDb"]!:F1}",
                $"{Snr(bench.At("whole.sgy"), bench.At("out.sgy")):F1}",
                $"{whole:F0}",
                $"{examples:F0} + {learnt.Seconds:F0}",
                guided ? $"{guiding:F0} + {applying:F0}" : $"{applying:F0}",
                $"{whole - examples - learnt.Seconds - guiding - applying:F0}",
            ];
        }
        Bench.Table(
            $"`learn` from every tenth gather of {Shots} shots",
            [
                "Process",
                "Input, dB",
                "Filter",
                "Expected",
                "Whole line",
                "The process, s",
                "Examples and learning",
                "Guide and applying",
                "Saved",
            ],
            [
                Row("`epsi`, guided by `srme`", ["--method", "epsi"], Shots, [], guided: true),
                Row(
                    "`radon`",
                    ["--method", "radon", "--velocity", bench.At("velocity.txt"), "--gather-by", "cdp"],
                    4 * Shots + 92,
                    ["--gather-by", "cdp"],
                    guided: false
                ),
            ]
        );
    }

    /// <summary>Every tenth shot is complete, and the rest keep one trace in four, which aliases them.</summary>
    public static void Decimation(Bench bench)
    {
        string truth = WriteLine(bench, "line.sgy", _ => null);
        string holed = WriteLine(bench, "holed.sgy", shot => shot % 10 == 5 ? null : channel => channel % 4 == 0);
        Timed(["learn", holed, bench.At("flow.onnx"), "--minutes", Minutes]);
        string[] Row(string name, params string[] command) =>
            Timed([.. command, holed, bench.At("out.sgy"), "--truth", truth]) is var (json, seconds)
                ? [name, $"{(double)json["removedSnrDb"]!:F1}", $"{seconds:F0}"]
                : [];
        Bench.Table(
            "SNR of the restored traces",
            ["Run", "dB", "Seconds"],
            [
                Row("`interpolate`, with coordinates", "interpolate"),
                Row("`interpolate` without them, or with `--method network`", "interpolate", "--method", "network"),
                Row("`learn` and `apply`", "apply", bench.At("flow.onnx")),
                Row(
                    "The learnt model with coordinates: `interpolate --method prestack --model`",
                    "interpolate",
                    "--method",
                    "prestack",
                    "--model",
                    bench.At("flow.onnx")
                ),
            ]
        );
    }

    public static void Speed(Bench bench)
    {
        const int Samples = 800;
        // Speed does not depend on the weights, so one step will do, with the network that five minutes get.
        string examples = bench.WriteSegy([400], Samples, 0);
        Timed(["enhance", examples, bench.At("target.sgy"), "--denoise-only"]);
        Timed(["learn", examples, bench.At("target.sgy"), bench.At("flow.onnx"), "--steps", "1", "--set", "network.channels=[32, 48, 64]"]);
        string[] Row(string name, int traces, double dead, params string[] command)
        {
            string[] whole = [.. Bench.Tool, .. command, bench.WriteSegy([traces], Samples, dead), bench.At("out.sgy"), "--device", "cpu"];
            double peak = 0;
            double seconds = Bench.Seconds(() => peak = Bench.Python(["peak-memory", .. whole]));
            return [name, $"{traces:N0}", $"{traces * Samples / seconds / 1e6:F1}", $"{peak:N0}"];
        }
        Bench.Table(
            "A line with traces of 800 samples",
            ["Run", "Traces", "Million samples a second", "Peak MiB"],
            [
                Row("`interpolate --model interpolate-fast`, half dead", 40_000, 0.5, "interpolate", "--model", "interpolate-fast"),
                Row("`apply`", 40_000, 0, "apply", bench.At("flow.onnx")),
                Row("`apply`", 160_000, 0, "apply", bench.At("flow.onnx")),
            ]
        );
    }

    private static string WriteLine(Bench bench, string name, Func<int, Func<int, bool>?> kept)
    {
        var shots = ShotCache.Get(Line, [.. Enumerable.Range(0, Shots)], "the survey", new Work());
        return bench.WriteShots(name, Line, shot =>
            kept(shot) is { } keeps ? shots[shot].Keep([.. Enumerable.Range(0, shots[shot].Count).Select(keeps)]) : shots[shot]
        );
    }

    private static (JsonNode Json, double Seconds) Timed(string[] command)
    {
        string json = "";
        double seconds = Bench.Seconds(() => json = Bench.Start([.. Bench.Tool, .. command, "--json", "--device", "cpu"]));
        return (JsonNode.Parse(json)!, seconds);
    }

    // With every trace at the input's level, as learn scores.
    private static double Snr(string truth, string estimate)
    {
        using Survey one = Survey.Open(truth),
            other = Survey.Open(estimate),
            input = Survey.Open(Path.Combine(Path.GetDirectoryName(truth)!, "line.sgy"));
        Recovery Evened(int trace)
        {
            double energy = Recovery.Of(input.ReadTrace(trace), input.ReadTrace(trace)).SignalEnergy;
            var score = Recovery.Of(one.ReadTrace(trace), other.ReadTrace(trace));
            return new(score.SignalEnergy / energy, score.ErrorEnergy / energy, score.Samples);
        }
        return Recovery.Sum(Enumerable.Range(0, one.Traces).Select(Evened)).SnrDb;
    }
}
