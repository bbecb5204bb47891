using System.Globalization;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Waves;

namespace SeisOnnx.Benchmarks;

internal static class WaveBenchmarks
{
    public static void Kernel(Bench bench)
    {
        // The scratch folder may not allow programs to run.
        string program = Path.Combine(AppContext.BaseDirectory, "reference-stencil");
        Bench.Start("gcc", "-O3", "-march=native", "-fopenmp", Path.Combine(AppContext.BaseDirectory, "reference.c"), "-o", program);
        EarthSettings[] earths =
        [
            new() { Width = 13_000, Depth = 2800 },
            new()
            {
                Width = 1200,
                Breadth = 1200,
                Depth = 900,
            },
        ];
        Bench.Table(
            "Million cell updates a second in one shot, on every core",
            ["Grid, with its edges", "SeisOnnx", "C", "Ratio"],
            earths.Select(settings =>
            {
                var earth = EarthModel.Create(settings, new Work());
                var medium = new Medium(earth, Medium.StableStep(earth), freeSurface: false);
                var (field, work, steps) = (new Wavefield(medium), new Work(), 1_000_000_000 / medium.Cells);
                field.Pressure.Span[medium.Cells / 2 + medium.Z.Count / 2] = 1;
                double ours =
                        (double)medium.Cells
                        * steps
                        / Bench.Seconds(() => Enumerable.Range(0, steps).ToList().ForEach(_ => field.Advance(work)), 5),
                    theirs = Bench.Median(
                        Enumerable
                            .Range(0, 5)
                            .Select(_ =>
                                double.Parse(
                                    Bench.Start(program, $"{medium.Y.Count}", $"{medium.X.Count}", $"{medium.Z.Count}", $"{steps}"),
                                    CultureInfo.InvariantCulture
                                )
                            )
                    );
                return (string[])
                    [
                        $"{(medium.IsCube ? $"{medium.Y.Count} x " : "")}{medium.X.Count:N0} x {medium.Z.Count}",
                        $"{ours / 1e6:N0}",
                        $"{theirs / 1e6:N0}",
                        $"{ours / theirs:F2}",
                    ];
            })
        );
    }
}
