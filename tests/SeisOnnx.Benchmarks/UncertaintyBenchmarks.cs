using SeisOnnx.Geometry;
using SeisOnnx.ML;
using SeisOnnx.Modelling;

namespace SeisOnnx.Benchmarks;

/// <summary>How honest the standard deviations of restored samples are, and what they cost.</summary>
internal static class UncertaintyBenchmarks
{
    // Nine in ten of a normal distribution lie within so many standard deviations.
    private const double Interval = 1.645;

    public static void Cover(Bench bench) =>
        Cover(bench, "within panels", bench.Surveys(), ["random:0.5", "regular:2", "gaps:8:40", "square:0.1"]);

    /// <summary>On the files of the data folder's subfolder "prestack", or else on the shipped marine survey.</summary>
    public static void CoverAcrossGathers(Bench bench)
    {
        string[] lines = [.. bench.Files("prestack")];
        if (lines.Length == 0)
        {
            lines = [bench.At("marine.sgy")];
            Simulation.Run("marine", lines[0]);
        }
        Cover(bench, "across gathers", lines, ["random:0.5", "regular:2", "gaps:8:40", "gathers:2"]);
    }

    public static void Speed(Bench bench)
    {
        string[] Row(string name, int[] shape, int samples)
        {
            string[] command =
            [
                .. Bench.Tool,
                "interpolate",
                bench.WriteSegy(shape, samples, dead: 0.5),
                bench.At("out.sgy"),
                "--device",
                "cpu",
            ];
            double plain = Bench.Seconds(() => Bench.Start(command), repeats: 3);
            double uncertain = Bench.Seconds(() => Bench.Start([.. command, "--uncertainty", bench.At("sigma.sgy")]), repeats: 3);
            return [name, $"{plain:F1}", $"{uncertain:F1}", $"{100 * (uncertain / plain - 1):F0}%"];
        }
        Bench.Table(
            "The cost of --uncertainty, with half the traces dead",
            ["Survey", "Seconds without", "Seconds with", "More"],
            [Row("A line of 12,000 traces of 800 samples", [12_000], 800), Row("A cube of 120 x 120 x 400", [120, 120], 400)]
        );
    }

    private static void Cover(Bench bench, string where, string[] surveys, string[] masks) =>
        Bench.Table(
            $"True samples within the 90% interval, {where}",
            ["Mask", "Mean", "Lowest", "Highest"],
            masks.Select(mask =>
            {
                double[] shares = Array.ConvertAll(surveys, survey => 100 * ShareWithin(bench, survey, mask));
                return (string[])[$"`{mask}`", $"{shares.Average():F1}%", $"{shares.Min():F1}%", $"{shares.Max():F1}%"];
            })
        );

    // Muted samples are left out.
    private static double ShareWithin(Bench bench, string complete, string mask)
    {
        using var truth = Survey.Open(complete);
        Pipeline.Load("mask", $"stages.mask.pattern={mask}", "stages.mask.seed=1").Run(truth, bench.At("holed"));
        new ProcessingJob(Pipeline.Interpolate(), bench.At("holed"), bench.At("restored"))
        {
            Uncertainty = bench.At("sigma"),
            Device = "cpu",
        }.Run();
        using var holed = Survey.Open(bench.At("holed"));
        int[] removed = [.. Enumerable.Range(0, holed.Traces).Where(trace => holed.Index.States[trace] == TraceState.Missing)];
        float[] Samples(string path)
        {
            using var file = Survey.OpenValues(path, Work.Serial, new Files.ReadOptions { GatherBy = "none" });
            return file.ReadStored(file.Whole(0) with { Traces = Extent.Whole(removed.Length) }, removed).Values;
        }
        return Samples(complete)
            .Zip(Samples(bench.At("restored")), Samples(bench.At("sigma")))
            .Where(sample => sample.First != 0)
            .Average(sample => Math.Abs(sample.First - sample.Second) < Interval * sample.Third ? 1.0 : 0);
    }
}
