using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.ML;
using SeisOnnx.Training;

namespace Catalog;

/// <summary>What the tool's verbs do, from C#.</summary>
internal static class Jobs
{
    /// <summary>seisonnx interpolate holed.sgy restored.sgy --check --report restored.html</summary>
    public static void CheckAndReport(string holed, string folder)
    {
        var job = new ProcessingJob(Pipeline.Load("wiener"), holed, Path.Combine(folder, "restored.sgy"))
        {
            Check = true,
            Report = Path.Combine(folder, "restored.html"),
        };
        JobResult result = job.Run();
        Console.WriteLine($"Restored {result.Processing!.RestoredTraces} traces; expect {result.Trust!.Overall.SnrDb:F1} dB.");
    }

    /// <summary>seisonnx interpolate holed.sgy adapted.sgy --adapt-steps 2 --save-model survey.onnx</summary>
    public static void Adapt(string holed, string folder)
    {
        using var survey = Survey.Open(holed);
        Adaptation outcome = Pipeline.Load("interpolate").Adapt(survey, new AdaptOptions { Steps = 2 });
        outcome.SaveModel(Path.Combine(folder, "survey.onnx"));
        outcome.Pipeline.Run(survey, Path.Combine(folder, "adapted-job.sgy"));
        Console.WriteLine($"Adapting took {outcome.BeforeSnrDb:F2} dB to {outcome.AfterSnrDb:F2}.");
    }

    /// <summary>seisonnx demultiple shots.sgy primaries.sgy --method srme --multiples removed.sgy, with --shard 1/2, --shard 2/2 and merge</summary>
    public static void DemultipleInShards(string shots, string folder)
    {
        var job = new ProcessingJob(Pipeline.Load("srme"), shots, Path.Combine(folder, "primaries.sgy"))
        {
            Removed = Path.Combine(folder, "removed.sgy"),
        };
        job.RunShard(1, count: 2);
        job.RunShard(2, count: 2);
        Console.WriteLine(job.Merge(count: 2));
    }

    /// <summary>seisonnx regularise shots.sgy regular.sgy</summary>
    public static void Regularise(string shots, string folder) =>
        Console.WriteLine(new RegularisationJob(shots, Path.Combine(folder, "regular.sgy")).Run());

    /// <summary>Restores shots across gathers as a chain. The windows hold what was learnt of the survey, and the chain keeps it when it is saved.</summary>
    public static void RestoreAcrossGathers(MLContext ml, string shots, string folder)
    {
        using var complete = Survey.Open(shots);
        Pipeline.Load("mask").Run(complete, Path.Combine(folder, "holed-shots.sgy"));
        using var holed = Survey.Open(Path.Combine(folder, "holed-shots.sgy"));
        PrestackWindows windows = ml.Data.LoadAcrossGathers(holed);
        ITransformer model = ml.Transforms.InterpolateAcrossGathers(windows).Fit(windows.Rows);
        ProcessingResult result = ml.Data.SaveAcrossGathers(
            model.Transform(windows.Rows),
            windows,
            Path.Combine(folder, "restored-shots.sgy")
        );
        Console.WriteLine($"Restored {result.RestoredTraces} traces with {windows}.");
    }

    /// <summary>seisonnx devices --device cpu</summary>
    public static void CheckDevice()
    {
        DeviceCheck check = DeviceCheck.Run(DeviceCheck.Names()[0]);
        Console.WriteLine($"{check.Name}: {check.Fault ?? "correct"}, {check.SamplesPerSecond:N0} samples a second.");
    }

    /// <summary>seisonnx run frequency-slices, on one 3D shot in memory: 12 lines of 16 receivers, of which every fifth is dead.</summary>
    public static void RestoreSlices(MLContext ml)
    {
        float Wave(int trace, int sample) => trace % 5 == 2 ? 0 : MathF.Sin(0.2f * sample - 0.3f * (trace % 16) - 0.1f * (trace / 16));
        var shot = new SurveyPanel
        {
            SampleInterval = 0.004,
            Shape = [12, 16, 64],
            Samples = [.. Enumerable.Range(0, 12 * 16 * 64).Select(i => Wave(i / 64, i % 64))],
        };
        IDataView rows = ml.Data.LoadFromEnumerable([shot]);
        var chain = ml
            .Transforms.NormalizeAmplitudes()
            .Append(ml.Transforms.InterpolateLinear())
            .Append(ml.Transforms.InterpolateSlicesInHertz(lowHz: 5, highHz: 10))
            // The next band, 10 to 15 Hz, is given in cycles a sample, which needs no sample interval.
            .Append(ml.Transforms.InterpolateSlices(low: 0.04, high: 0.06))
            .Append(ml.Transforms.RestoreAmplitudes());
        SeismicPanel restored = ml.Data.CreateEnumerable<SeismicPanel>(chain.Fit(rows).Transform(rows), reuseRowObject: false).Single();
        Console.WriteLine($"Restored {restored.States.Count(state => state == 4)} receivers.");
    }

    /// <summary>Rows of a file, with and without their time and place.</summary>
    public static void ShowRows(MLContext ml, string path)
    {
        Console.WriteLine($"{ml.Data.LoadFromSegy(path).GetRowCount()} rows.");
        using var survey = Survey.Open(path);
        SurveyPanel first = ml.Data.CreateEnumerable<SurveyPanel>(ml.Data.LoadWithGeometry(survey), reuseRowObject: false).First();
        Console.WriteLine(
            $"The first has samples {first.SampleInterval} s apart from {first.Delay} s, and its source at x = {first.Sources[0]} m."
        );
    }
}
