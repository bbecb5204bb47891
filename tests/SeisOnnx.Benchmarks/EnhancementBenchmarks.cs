using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;

namespace SeisOnnx.Benchmarks;

internal static class EnhancementBenchmarks
{
    private static readonly Case[] Cases =
    [
        new("Noise in the signal's band after a three-trace mix, at 3 dB", Stacked(StackNoise.Mixed(0.707f)), 0.707),
        new("The same limited to dips of 3 samples a trace", Stacked(StackNoise.DipLimited(3)), 0.707),
        new("The same lightly mixed, and uneven in time and space", Stacked(StackNoise.Mixed(0.55f), unevenness: 0.5), 0.707),
        new("White noise at 6 dB", Independent(NoiseKind.White), 0.5),
        new("Erratic noise at 6 dB", Independent(NoiseKind.Erratic), 0.5),
        new("Low-pass at the mean frequency, white noise at 6 dB", Independent(NoiseKind.White), 0.5, Corner: 1),
        new("The same at 1.3 times it", Independent(NoiseKind.White), 0.5, Corner: 1.3),
        new("The same at twice it", Independent(NoiseKind.White), 0.5, Corner: 2),
    ];

    private delegate Panel NoiseFor(SeededRandom random, Panel signal);

    public static void Quality(Bench bench)
    {
        Panel[] truths = [.. bench.Surveys().Select(Middle)];
        Bench.Table(
            "Mean SNR in dB against a window of each survey as it was",
            [
                "Degradation",
                "Input",
                "Local Wiener filter",
                "`denoise` or `enhance`",
                "`denoise-field` or `enhance-field`",
                "Gain over the filter: worst survey",
                "Most lost to the integers",
            ],
            Cases.Select(kind =>
            {
                double[][] scores = [.. truths.Select((truth, i) => Scores(bench, truth, kind, new SeededRandom(7, i)))];
                return (string[])
                    [
                        kind.Name,
                        .. Enumerable.Range(0, 4).Select(column => $"{scores.Average(score => score[column]):F2}"),
                        Bench.Signed(scores.Min(score => score[3] - score[1])),
                        kind.Corner > 0 ? "" : $"{scores.Max(score => score[4] - score[3]):F2}",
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
                    return Snr(image, Enhance(bench, image, EnhancementModels.Denoiser));
                }),
        ];
        double[] field = [.. truths.Select(truth => Snr(truth, Enhance(bench, truth, EnhancementModels.Denoiser)))];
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
                        ["--model", "enhance"],
                        ["--model", "denoise"],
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

    // At most 240 traces by 400 samples, or of a cube 16 lines of 64 by 200.
    private static Panel Middle(string path)
    {
        static Extent Centred(Extent axis, int most)
        {
            int count = Math.Min(axis.Count, most);
            return Extent.Whole(count).Moved(axis.Start + (axis.Count - count) / 2);
        }
        using var survey = Survey.Open(path);
        var whole = survey.Whole(0);
        bool cube = whole.Lines.Count > 1;
        var truth = survey.Read(
            whole with
            {
                Lines = Centred(whole.Lines, 16),
                Traces = Centred(whole.Traces, cube ? 64 : 240),
                Samples = Centred(whole.Samples, cube ? 200 : 400),
            }
        );
        Amplitudes.Normalize(truth, [.. Enumerable.Repeat(true, truth.Count)]);
        return truth;
    }

    private static NoiseFor Independent(NoiseKind kind) => (random, signal) => AddedNoise.For(random, signal, kind, 1);

    private static NoiseFor Stacked(StackNoise.Response form, double unevenness = 0) =>
        (random, signal) =>
        {
            var noise = StackNoise.Shaped(random, signal, StackNoise.ColourOf(signal), form);
            StackNoise.MakeUneven(random, noise, unevenness);
            return noise;
        };

    // Of the input, the Wiener filter, the network that corrects that filter, and the default network as the tool runs it and in float32.
    private static double[] Scores(Bench bench, Panel truth, Case kind, SeededRandom random)
    {
        double corner = kind.Corner * TraceFilter.MeanFrequency(truth);
        bool blurred = corner > 0;
        var signal = blurred ? TraceFilter.Apply(truth, frequency => TraceFilter.LowPass(frequency, corner, 4)) : truth;
        var seen = kind.Noise(random, signal);
        seen.Combine((float)kind.Level * Imperfections.Rms(signal) / Imperfections.Rms(seen), signal, 1);
        var recording = new Recording(seen, [.. Enumerable.Repeat(true, seen.Count)]);
        Panel[] results =
        [
            seen,
            (blurred ? InputScheme.CornerGuided : InputScheme.Denoising).Prepare(recording, new Work()).Bases[0],
            Enhance(bench, seen, blurred ? "enhance" : "denoise"),
            Enhance(bench, seen, blurred ? EnhancementModels.Sharpener : EnhancementModels.Denoiser),
            blurred ? seen : Enhance(bench, seen, EnhancementModels.Denoiser, int8: false),
        ];
        return Array.ConvertAll(results, result => Snr(truth, result));
    }

    private static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    private static Panel Enhance(Bench bench, Panel data, string model, bool int8 = true)
    {
        var pipeline = Pipeline.Load("enhance", $"stages.generator.model={model}", $"stages.generator.float32={(int8 ? "false" : "true")}");
        new ProcessingJob(pipeline, bench.WriteArray("in.npy", data, data.Shape[..^1], _ => false), bench.At("out.npy"))
        {
            Device = "cpu",
        }.Run();
        using var result = Survey.Open(bench.At("out.npy"));
        return result.Read(result.Whole(0));
    }

    /// <param name="Name">Its row's heading.</param>
    /// <param name="Noise">Draws the noise, at any level.</param>
    /// <param name="Level">The noise's RMS over the signal's.</param>
    /// <param name="Corner">That of the low-pass over the mean frequency, or zero for none.</param>
    private sealed record Case(string Name, NoiseFor Noise, double Level, double Corner = 0);
}
