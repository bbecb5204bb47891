using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Multiples;
using SeisOnnx.Numerics;
using SeisOnnx.Training.Data;

namespace SeisOnnx.Benchmarks;

internal static class MultipleBenchmarks
{
    private static readonly string[] Methods = ["srme", "epsi", "network"];

    private static readonly SurveySettings Towed = SurveySettings.Load("marine", []);

    public static void Quality(Bench bench)
    {
        var stations = new Modelling.Surveys.Positions
        {
            First = 200,
            Step = 12.5,
            Count = 128,
        };
        var spread = Towed with
        {
            Earth = Towed.Earth with { Seed = 2, Width = 2000 },
            Sources = Towed.Sources with { X = stations },
            Receivers = new() { X = stations },
        };
        (string Name, SurveySettings Survey, double Noise)[] lines =
        [
            ("Fixed spread", spread, 0),
            ("Towed streamer", Towed, 0),
            ("Towed streamer, noise at -20 dB", Towed, 0.1),
            ("Towed streamer, no free surface", Towed with { Surface = Surface.Absorbing }, 0),
            ("Towed streamer, ghosts without multiples", Towed with { Surface = Surface.Ghosts }, 0),
        ];
        Bench.Table(
            "SNR of the primaries in dB, without the direct wave",
            ["Line", "Input", .. Methods],
            lines.Select(line =>
                (string[])
                    [line.Name, .. Scores(bench, line.Survey, line.Noise, [.. Methods.Select(method => (string[])["--method", method])])]
            )
        );
    }

    public static void Adapted(Bench bench)
    {
        Bench.Table(
            "SNR of the primaries in dB after adapting",
            ["Line", "Input", "`--adapt-steps 300`"],
            [
                [
                    "Towed streamer, noise at -20 dB",
                    .. Scores(
                        bench,
                        Towed,
                        0.1,
                        [
                            ["--adapt-steps", "300"],
                        ]
                    ),
                ],
            ]
        );
    }

    public static void Speed(Bench bench)
    {
        const int Stations = 201;
        string line = FlatLine(bench, Stations, Stations, towed: false);
        double Seconds(string[] tool, string method) =>
            Bench.Seconds(() => Bench.Start([.. tool, "demultiple", line, bench.At("out.sgy"), "--method", method, "--device", "cpu"]));
        double yardstick = Seconds(Bench.Yardstick, "network");
        Bench.Table(
            "`demultiple` on 201 x 201 x 1,024 samples",
            ["Method", "Seconds", "Milliseconds a shot", "Times the yardstick's default"],
            Methods.Select(method =>
            {
                double seconds = Seconds(Bench.Tool, method);
                return (string[])[$"`{method}`", $"{seconds:F1}", $"{1000 * seconds / Stations:F0}", $"{seconds / yardstick:F2}"];
            })
        );
    }

    public static void Product(Bench bench) =>
        Bench.Table(
            "Products of complex 32-bit matrices in GFLOP/s, on every core",
            ["Size", "SeisOnnx", "NumPy"],
            ((int[])[201, 401]).Select(size =>
            {
                // As the convolution does it: 32 shots at a time, and each thread its own frequency.
                (int bands, int count) = (2 * Spread.BundlesOf(size), 64);
                using Complex16Array a = new(count, size * bands),
                    b = new(count, size * bands),
                    c = new(count, size * bands);
                void Multiply() => new Work().For(count, f =>
                    {
                        for (int row = 0; row < size; row += 32)
                        {
                            ComplexProduct.Multiply(
                                a[f][(row * bands)..],
                                bands,
                                b[f],
                                c[f][(row * bands)..],
                                Math.Min(32, size - row),
                                size,
                                bands
                            );
                        }
                    });
                new Work().For(count, f => Array.ForEach([a, b], matrix => Complex16.Values(matrix[f]).Fill(0.5f)));
                double flops = 8.0 * count * size * size * size;
                return (string[])
                    [
                        $"{size} x {size}",
                        $"{flops / Bench.Seconds(Multiply, 7) / 1e9:F0}",
                        $"{flops / Bench.Python("product", $"{size}", $"{count}") / 1e9:F0}",
                    ];
            })
        );

    /// <summary>Memory does not depend on the iterations, so there are few.</summary>
    public static void Memory(Bench bench)
    {
        (string Name, int Shots, int Channels, bool Towed, string Pipeline, string Change)[] runs =
        [
            ("401 x 401 x 1,024", 401, 401, false, "demultiple", "stages.srme.iterations=1"),
            ("401 x 401 x 1,024", 401, 401, false, "epsi", "stages.epsi.iterations=1"),
            ("A streamer over 950 stations, 400 x 120 x 1,024", 400, 120, true, "demultiple", "stages.srme.iterations=1"),
        ];
        Bench.Table(
            "Peak memory, with noise up to the Nyquist frequency",
            ["Line", "Pipeline", "MiB"],
            runs.Select(run =>
                (string[])
                    [
                        run.Name,
                        $"`{run.Pipeline}`",
                        $"{Bench.Python(["peak-memory", .. Bench.Tool, "run", run.Pipeline, "--input", FlatLine(bench, run.Shots, run.Channels, run.Towed), "--output", bench.At("out.sgy"), "--set", run.Change, "--device", "cpu"]):N0}",
                    ]
            )
        );
    }

    private static IEnumerable<string> Scores(Bench bench, SurveySettings survey, double noise, string[][] runs)
    {
        int[] all = [.. Enumerable.Range(0, survey.Sources.Count)];
        Panel[] data = ShotCache.Get(survey, all, "the survey", new Work()),
            truth = ShotCache.Get(
                survey.Surface == Surface.Free ? survey with { Surface = Surface.Ghosts } : survey,
                all,
                "the survey",
                new Work()
            );
        // The noise is in the truth too: it is not demultiple's to remove.
        foreach (int shot in all)
        {
            var added = Degradation.Apply(data[shot], PanelWindow.Whole(data[shot]), 0, noise, 0, shot).Minus(data[shot]);
            (data[shot], truth[shot]) = (data[shot].Combine(1, added, 1), truth[shot].Combine(1, added, 1));
        }
        string input = bench.WriteShots("line.sgy", survey, shot => data[shot]);
        List<Panel[]> results = [Array.ConvertAll(data, shot => shot.Copy())];
        foreach (string[] options in runs)
        {
            Bench.Start([.. Bench.Tool, "demultiple", input, bench.At("out.sgy"), .. options]);
            using var output = Survey.Open(bench.At("out.sgy"));
            results.Add(Array.ConvertAll(all, shot => output.Read(output.Whole(shot))));
        }
        MultipleExamples.MuteDirectWave(MultipleExamples.Line(survey, data), [truth, .. results]);
        return results.Select(result =>
            Recovery.Sum(all.Select(shot => Recovery.Of(truth[shot].Values, result[shot].Values))).SnrDb is var snr && double.IsFinite(snr)
                ? $"{snr:F1}"
                : "exact"
        );
    }

    // Over flat layers, one modelled shot gives every trace of a line.
    private static string FlatLine(Bench bench, int shots, int channels, bool towed)
    {
        var one = Towed with
        {
            Earth = Towed.Earth with { Width = 5400, Depth = 2400, Folds = 0 },
            Sources = Towed.Sources with { X = new() { First = 100 } },
            Receivers = new()
            {
                X = new()
                {
                    First = 100,
                    Step = 12.5,
                    Count = 416,
                },
            },
            Samples = 1024,
        };
        var record = ShotCache.Get(one, [0], "the survey", new Work())[0];
        var survey = one with
        {
            Sources = new()
            {
                X = new() { Step = towed ? 25 : 12.5, Count = shots },
            },
            Receivers = new()
            {
                X = new()
                {
                    First = towed ? 50 : 0,
                    Step = 12.5,
                    Count = channels,
                },
                Towed = towed,
            },
        };
        return bench.WriteShots("line.sgy", survey, shot =>
        {
            var traces = record.Take([.. Enumerable.Range(0, channels).Select(channel => towed ? channel + 4 : Math.Abs(channel - shot))]);
            return Degradation.Apply(traces, PanelWindow.Whole(traces), 0, 0.01, 0, shot);
        });
    }
}
