using System.Globalization;
using SeisOnnx.ML;

namespace SeisOnnx.Benchmarks;

internal static class PreviewBenchmarks
{
    /// <summary>Three shots with three variants, beside the whole job. The line has 1,000 MB, unless SEISONNX_PREVIEW_MB says otherwise.</summary>
    public static void Speed(Bench bench)
    {
        string size = Environment.GetEnvironmentVariable("SEISONNX_PREVIEW_MB") ?? "1000";
        if (!double.TryParse(size, CultureInfo.InvariantCulture, out double megabytes) || megabytes is not (>= 2 and <= 100_000))
        {
            throw new InputException($"SEISONNX_PREVIEW_MB is '{size}'. Give a number from 2 to 100000.");
        }
        var record = PrestackBenchmarks.Streamer(1).BlankRecord();
        int shots = (int)Math.Ceiling(1e6 * megabytes / (record.Count * (240 + 4 * record.Samples)));
        string quiet = PrestackBenchmarks.Write(bench, PrestackBenchmarks.Streamer(shots), dead: 0);
        string line = bench.At("noisy.sgy");
        new ProcessingJob(Pipeline.Load("contaminate"), quiet, line).Run();
        File.Delete(quiet);

        double Seconds(params string[] command) => Bench.Seconds(() => Bench.Start([.. Bench.Tool, .. command]));
        double index = Seconds("info", line);
        double preview = Seconds(
            "preview",
            $"--gathers={shots / 4},{shots / 2},{3 * shots / 4}",
            "--vary=strength=0.5,0.75,1",
            $"--report={bench.At("page.html")}",
            "--",
            "clean",
            line,
            "--device=cpu"
        );
        double whole = Seconds("clean", line, bench.At("out.sgy"), "--device=cpu");
        string[] Row(string name, double seconds) => [name, $"{seconds:F1}", $"{100 * seconds / whole:F1}%"];
        Bench.Table(
            $"A line of {new FileInfo(line).Length / 1e6:N0} MB: {shots:N0} noisy shots of {record.Count} x {record.Samples} samples",
            ["Command", "Seconds", "Share of the whole job"],
            [Row("`clean`", whole), Row("`preview` of three shots at three strengths", preview), Row("`info`, which only indexes", index)]
        );
        File.Delete(line);
        File.Delete(bench.At("out.sgy"));
    }
}
