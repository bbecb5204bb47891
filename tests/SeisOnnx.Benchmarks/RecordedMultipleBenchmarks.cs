using System.Text.Json.Nodes;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Multiples;

namespace SeisOnnx.Benchmarks;

/// <summary>Demultiple on recorded gathers, which have no true primaries, and the speed of the Radon transform.</summary>
internal static class RecordedMultipleBenchmarks
{
    private const double Interval = 0.004;

    // The published arrays have no headers, so their offsets and their sea floor's time stand here.
    private static readonly Recorded[] Gathers =
    [
        new("Mississippi Canyon, one shot", "mississippi-shots.npy", Skip: 119, Count: 119, First: 100, Step: 26.67, SeaFloor: 1.88),
        new("Viking Graben, one shot", "viking-shot-gather.npy", Skip: 0, Count: 120, First: 262, Step: 25, SeaFloor: 0.49),
        new("Viking Graben, one CMP gather", "viking-cmp807-gather.npy", Skip: 0, Count: 60, First: 262, Step: 50, SeaFloor: 0.49),
        new("Yilmaz's record 30, one shot", "oz30-gather.su", Skip: 0, Count: 96, First: 2605, Step: -25, SeaFloor: 1.3),
        new("Gulf of Mexico, one CMP gather after NMO", "gom-gather.su", Skip: 0, Count: 92, First: 20.7, Step: 53.34, SeaFloor: 1.88)
        {
            Flattened = true,
        },
    ];

    public static void Quality(Bench bench) =>
        Bench.Table(
            "`demultiple` on recorded gathers, from the data folder's `marine`",
            ["Gather", "Method", "Sea floor found, in ms", "Fall along its first multiple, in dB", "Survival of an added primary"],
            from gather in Gathers
            from path in bench.Files("marine")
            where Path.GetFileName(path) == gather.File
            select Score(bench, gather, path)
        );

    /// <summary>One core each. NumPy's side makes the same Toeplitz matrices, and solves them by Cholesky's method in single precision.</summary>
    public static void RadonSpeed(Bench bench) =>
        Bench.Table(
            "The Radon transform's solves for 640 frequencies, in milliseconds on one core",
            ["Traces x moveouts", "SeisOnnx", "NumPy", "Times as fast"],
            (((int Traces, int Moveouts)[])[(48, 64), (96, 112), (240, 200)]).Select(size =>
            {
                var random = new SeededRandom(1);
                var gather = new Panel(
                    1,
                    size.Traces,
                    1500,
                    [.. Enumerable.Range(0, size.Traces * 1500).Select(_ => (float)random.Normal())]
                );
                double[] squares = [.. Enumerable.Range(1, size.Traces).Select(trace => Math.Pow((double)trace / size.Traces, 2))];
                double Once()
                {
                    var spectra = new TraceSpectra(size.Traces, 2048, 640 / 2048.0).Analyse(gather);
                    var axis = new MoveoutAxis(-0.5 * size.Moveouts, 2.5, size.Moveouts);
                    return Bench.Seconds(() => new ParabolicRadon(squares, axis).KeepBeyond(spectra, _ => 25));
                }
                double own = Bench.Median(Enumerable.Range(0, 9).Select(_ => Once()));
                double numpy = Bench.Python("radon", $"{size.Traces}", $"{size.Moveouts}");
                return (string[])[$"{size.Traces} x {size.Moveouts}", $"{1000 * own:F1}", $"{1000 * numpy:F0}", $"{numpy / own:F1}"];
            })
        );

    private static string[] Score(Bench bench, Recorded gather, string path)
    {
        var data = Read(path, gather.Skip, gather.Count);
        var survey = SurveySettings.Load("marine", []);
        survey = survey with
        {
            Sources = new() { X = new() { First = 10_000 } },
            Receivers = new()
            {
                X = new()
                {
                    First = gather.First,
                    Step = gather.Step,
                    Count = gather.Count,
                },
                Towed = true,
            },
            Interval = Interval,
            Samples = data.Samples,
        };
        (Panel Output, JsonNode Json) Demultiple(Panel traces)
        {
            string[] method = gather.Flattened ? ["--method", "radon", "--gather-by", "none"] : [];
            string input = bench.WriteShots("gather.sgy", survey, _ => traces);
            string json = Bench.Start([.. Bench.Tool, "demultiple", input, bench.At("out.sgy"), "--json", .. method]);
            return (Read(bench.At("out.sgy"), 0, gather.Count), JsonNode.Parse(json)!);
        }
        var band = gather.Band(data.Samples);
        double Energy(Panel traces) => traces.Values.Zip(band.Values, (value, inside) => (double)inside * value * value).Sum();
        var primary = gather.Primary(data.Samples, height: 2 * Math.Sqrt(Energy(data) / band.Values.Sum()));
        var (plain, found) = Demultiple(data);
        var change = Demultiple(data.Copy().Combine(1, primary, 1)).Output.Minus(plain);
        double survival =
            change.Values.Zip(primary.Values, (a, b) => (double)a * b).Sum() / primary.Values.Sum(value => (double)value * value);
        return
        [
            gather.Name,
            gather.Flattened ? "`radon`" : "default",
            $"{(double?)found["seaFloorMs"] ?? (double)found["radonStartMs"]! / 2:N0}",
            $"{10 * Math.Log10(Energy(data) / Energy(plain)):F1}",
            $"{100 * survival:F0}%",
        ];
    }

    private static Panel Read(string path, int skip, int count)
    {
        using var survey = Survey.Open(path);
        return new(1, count, survey.Samples, [.. Enumerable.Range(skip, count).SelectMany(trace => survey.ReadTrace(trace))]);
    }

    /// <summary>Some traces of a file, with their offsets in metres and the sea floor's time in seconds.</summary>
    private sealed record Recorded(string Name, string File, int Skip, int Count, double First, double Step, double SeaFloor)
    {
        public bool Flattened { get; init; }

        // Long enough for the sea floor's ringing, and clear of the next multiple.
        private double Length => Math.Min(0.4, SeaFloor / 3);

        /// <summary>One along the first multiple: out to twice the water's depth but 1,500 m at most, or after NMO at every offset.</summary>
        public Panel Band(int samples) => Of(samples, (offset, time) =>
            {
                double multiple = Flattened
                    ? 2 * SeaFloor + 0.5 * Math.Pow(offset / (First + Step * (Count - 1)), 2)
                    : double.Hypot(2 * SeaFloor, offset / 1500);
                bool near = Flattened || offset < 1500 * Math.Min(1, SeaFloor);
                return near && time - multiple > -0.15 * Length && time - multiple < 0.85 * Length ? 1 : 0;
            });

        /// <summary>A 25 Hz reflection at 2,300 m/s, or a flat one, which crosses that band.</summary>
        public Panel Primary(int samples, double height) => Of(samples, (offset, time) =>
            {
                double square = Math.Pow(Math.PI * 25 * (time - double.Hypot(2 * SeaFloor + Length / 2, Flattened ? 0 : offset / 2300)), 2);
                return square > 30 ? 0 : height * (1 - 2 * square) * Math.Exp(-square);
            });

        private Panel Of(int samples, Func<double, double, double> value) =>
            new(
                1,
                Count,
                samples,
                [.. Enumerable.Range(0, Count * samples).Select(i => (float)value(First + Step * (i / samples), i % samples * Interval))]
            );
    }
}
