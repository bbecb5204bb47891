using SeisOnnx.Files;

namespace SeisOnnx.Benchmarks;

internal static class FileBenchmarks
{
    public static void Scale(Bench bench)
    {
        (string Name, int[] Shape, double Dead)[] surveys =
        [
            ("Line", [10_000], 0.5),
            ("Line", [100_000], 0.5),
            ("Cube", [100, 100], 0.5),
            ("Cube", [316, 317], 0.5),
            ("Line", [100_000], 0.0002),
            ("Line", [100_000], 0),
        ];
        Bench.Table(
            "`interpolate` on traces of 800 samples",
            ["Survey", "Traces", "Dead", "Seconds", "Peak memory (MiB)"],
            surveys.Select(survey =>
            {
                string input = bench.WriteSegy(survey.Shape, 800, survey.Dead);
                double memory = 0,
                    seconds = Bench.Seconds(() =>
                        memory = Bench.Python(["peak-memory", .. Bench.Tool, "interpolate", input, bench.At("out.sgy"), "--device", "cpu"])
                    );
                return (string[])
                    [
                        survey.Name,
                        string.Join(" x ", survey.Shape.Select(size => $"{size:N0}")),
                        $"{100 * survey.Dead:0.##}%",
                        $"{seconds:F1}",
                        $"{memory:F0}",
                    ];
            })
        );
    }

    public static void Shards(Bench bench)
    {
        string input = bench.WriteSegy([100_000], 800, 0.5),
            output = bench.At("out.sgy");
        double Shard(string which) =>
            Bench.Seconds(() => Bench.Start([.. Bench.Tool, "interpolate", input, output, "--device", "cpu", "--shard", which]));
        // With more shards than panels, the last has none: it only starts, and makes or reads the index.
        double indexing = Shard("9999/9999"),
            starting = Shard("9999/9999");
        double[] shards = [.. Parts.Shard.All(4).Select(shard => Shard($"{shard}"))];
        double Megabytes(string pattern) => new DirectoryInfo(output + ".parts").GetFiles(pattern).Sum(file => file.Length) / 1e6;
        (double parts, double index) = (Megabytes("*.part"), Megabytes("*.index"));
        Bench.Table(
            $"`interpolate` in four shards, on a line of {new FileInfo(input).Length / 1e6:N0} MB with half its traces dead",
            ["Step", "Seconds", "MB written"],
            [
                ["Starting, and making the index", $"{indexing:F2}", $"{index:F1}"],
                ["Starting, and reading the index", $"{starting:F2}", ""],
                ["One shard, on average", $"{shards.Average():F1}", $"{parts / 4:F0}"],
                [
                    "The merge",
                    $"{Bench.Seconds(() => Bench.Start([.. Bench.Tool, "merge", output])):F2}",
                    $"{new FileInfo(output).Length / 1e6:F0}",
                ],
            ]
        );
    }

    public static void Convert(Bench bench)
    {
        string input = bench.WriteSegy([44_872], 1500, 0),
            output = bench.At("out.npy");
        double Fresh(Action convert) =>
            Bench.Median(
                Enumerable
                    .Range(0, 5)
                    .Select(_ =>
                    {
                        File.Delete(output);
                        return Bench.Seconds(convert);
                    })
            );
        double process = Fresh(() => Bench.Start([.. Bench.Tool, "convert", input, output])),
            call = Fresh(() => Conversion.Convert(input, output)),
            segyio = Fresh(() => Bench.Python("convert", input, output));
        Bench.Table(
            "280 MB of IBM SEG-Y to `.npy`, in a memory-backed folder",
            ["Converter", "Seconds", "Times as fast"],
            [
                ["segyio and NumPy", $"{segyio:F2}", "1.0"],
                ["`seisonnx convert`", $"{process:F2}", $"{segyio / process:F1}"],
                ["`Conversion.Convert`, in a running program", $"{call:F2}", $"{segyio / call:F1}"],
            ]
        );
    }
}
