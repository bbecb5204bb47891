using SeisOnnx.Metrics;
using SeisOnnx.ML.Operations;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Benchmarks;

internal static class EnhancementBenchmarks
{
    public static void Quality(Bench bench)
    {
        Panel[] truths =
        [
            .. bench
                .Surveys()
                .Select(path =>
                {
                    using var survey = Survey.Open(path);
                    var truth = survey.Read(survey.Whole(0));
                    Amplitudes.Normalize(truth, [.. Enumerable.Repeat(true, truth.Count)]);
                    return truth;
                }),
        ];
        (string Name, NoiseKind Kind, double Level, double Corner)[] cases =
        [
            ("White noise at 6 dB", NoiseKind.White, 0.5, 0),
            ("White noise at 0 dB", NoiseKind.White, 1, 0),
            ("Coloured noise at 6 dB", NoiseKind.Coloured, 0.5, 0),
            ("Erratic noise at 6 dB", NoiseKind.Erratic, 0.5, 0),
            ("Low-pass at 0.8 of the mean frequency, white noise at 6 dB", NoiseKind.White, 0.5, 0.8),
            ("The same at the mean frequency", NoiseKind.White, 0.5, 1),
            ("The same at 1.3 times it", NoiseKind.White, 0.5, 1.3),
            ("The same at twice it", NoiseKind.White, 0.5, 2),
        ];
        Bench.Table(
            "Mean SNR in dB against the surveys as they were",
            ["Degradation", "Model", "Input", "Its Wiener filter", "Result", "Gain: worst survey"],
            cases.Select(kind =>
            {
                var scores = truths
                    .Select(
                        (truth, i) =>
                        {
                            double corner = kind.Corner * TraceFilter.MeanFrequency(truth);
                            var signal =
                                corner > 0 ? TraceFilter.Apply(truth, frequency => TraceFilter.LowPass(frequency, corner, 4)) : truth;
                            var seen = AddedNoise.For(new SeededRandom(7, i), signal, kind.Kind, kind.Level).Combine(1, signal, 1);
                            var filter = (corner > 0 ? InputScheme.CornerGuided : InputScheme.Denoising)
                                .Prepare(new(seen, [.. Enumerable.Repeat(true, seen.Count)]), new Work())
                                .Bases[0];
                            return (
                                Input: Snr(truth, seen),
                                Filter: Snr(truth, filter),
                                Result: Snr(truth, Enhance(bench, seen, corner > 0 ? "enhance" : "denoise"))
                            );
                        }
                    )
                    .ToArray();
                return (string[])
                    [
                        kind.Name,
                        kind.Corner > 0 ? "`enhance`" : "`denoise`",
                        $"{scores.Average(s => s.Input):F2}",
                        $"{scores.Average(s => s.Filter):F2}",
                        $"{scores.Average(s => s.Result):F2}",
                        Bench.Signed(scores.Min(s => s.Result - s.Filter)),
                    ];
            })
        );
        double[] clean =
        [
            .. Enumerable
                .Range(1, 8)
                .Select(seed =>
                {
                    var image = EarthImage.Of(
                        EarthModel.Create(
                            new()
                            {
                                Seed = seed,
                                Breadth = seed > 6 ? 400 : 0,
                                Layers = 40,
                                Thrusts = 4,
                                Salt = seed % 2,
                            },
                            new Work()
                        ),
                        0.05 + 0.01 * seed
                    );
                    return Snr(image, Enhance(bench, image, "denoise"));
                }),
        ];
        double[] field = [.. truths.Select(truth => Snr(truth, Enhance(bench, truth, "denoise")))];
        Bench.Table(
            "`--denoise-only` with nothing added: the output's SNR against the input, in dB",
            ["Data", "Median", "Lowest"],
            [
                ["Six sections and two cubes of seeded earths with four thrusts", $"{Bench.Median(clean):F1}", $"{clean.Min():F1}"],
                ["The surveys, which have noise of their own", $"{Bench.Median(field):F1}", $"{field.Min():F1}"],
            ]
        );
    }

    public static void Speed(Bench bench)
    {
        string line = bench.WriteSegy([20_000], 800, 0);
        Bench.Table(
            "A section of 20,000 x 800 samples",
            ["Run", "Seconds", "Million samples a second"],
            (
                (string[][])
                    [
                        [],
                        ["--denoise-only"],
                    ]
            ).Select(options =>
            {
                double seconds = Bench.Seconds(() =>
                    Bench.Start([.. Bench.Tool, "enhance", line, bench.At("out.sgy"), "--device", "cpu", .. options])
                );
                return (string[])[$"`{string.Join(' ', options.Prepend("enhance"))}`", $"{seconds:F1}", $"{16 / seconds:F2}"];
            })
        );
    }

    public static void Memory(Bench bench) =>
        Bench.Table(
            "`enhance` on cubes of 400 samples",
            ["Traces", "Peak memory (MiB)"],
            ((int[])[100, 317]).Select(side =>
                (string[])
                    [
                        $"{side} x {side}",
                        $"{Bench.Python(["peak-memory", .. Bench.Tool, "enhance", bench.WriteSegy([side, side], 400, 0), bench.At("out.sgy"), "--device", "cpu"]):F0}",
                    ]
            )
        );

    private static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    private static Panel Enhance(Bench bench, Panel data, string model)
    {
        using (var survey = Survey.Open(bench.WriteArray("in.npy", data, data.Shape[..^1], _ => false)))
        {
            ShippedPipelines.For(ModelTask.Enhance, model).Run(survey, bench.At("out.npy"), device: "cpu");
        }
        using var result = Survey.Open(bench.At("out.npy"));
        return result.Read(result.Whole(0));
    }
}
