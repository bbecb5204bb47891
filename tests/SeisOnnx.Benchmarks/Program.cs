// Measures every figure in docs/results.md and prints it as Markdown. Run it on an idle machine.
using SeisOnnx;
using SeisOnnx.Benchmarks;

int at = Array.IndexOf(args, "--data");
string? folder = at >= 0 && at + 1 < args.Length ? args[at + 1] : null;
if (args is ["--train-uncertainty", var weights, ..] && folder is not null)
{
    SeisOnnx.Benchmarks.UncertaintyTraining.ErrorTrainer.Train(folder, weights);
    return 0;
}
using var bench = new Bench(folder);
Dictionary<string, Action<Bench>> parts = new()
{
    ["quality"] = QualityBenchmarks.Methods,
    ["gruzinov"] = QualityBenchmarks.Gruzinov,
    ["check"] = QualityBenchmarks.Check,
    ["uncertainty"] = UncertaintyBenchmarks.Cover,
    ["uncertainty-prestack"] = UncertaintyBenchmarks.CoverAcrossGathers,
    ["uncertainty-speed"] = UncertaintyBenchmarks.Speed,
    ["adapt"] = QualityBenchmarks.Adapt,
    ["speed"] = SpeedBenchmarks.Interpolation,
    ["start"] = SpeedBenchmarks.Start,
    ["chain"] = SpeedBenchmarks.Chain,
    ["feed"] = FeedBenchmarks.OneCore,
    ["training"] = SpeedBenchmarks.Training,
    ["drawing"] = DrawingBenchmarks.OneCore,
    ["scale"] = FileBenchmarks.Scale,
    ["convert"] = FileBenchmarks.Convert,
    ["shards"] = FileBenchmarks.Shards,
    ["prestack"] = PrestackBenchmarks.Quality,
    ["prestack-speed"] = PrestackBenchmarks.Speed,
    ["prestack-speed-short"] = PrestackBenchmarks.ShortSpeed,
    ["clean"] = CleaningBenchmarks.Quality,
    ["clean-speed"] = CleaningBenchmarks.Speed,
    ["preview"] = PreviewBenchmarks.Speed,
    ["waves"] = WaveBenchmarks.Kernel,
    ["enhance"] = EnhancementBenchmarks.Quality,
    ["enhance-speed"] = EnhancementBenchmarks.Speed,
    ["enhance-memory"] = EnhancementBenchmarks.Memory,
    ["demultiple"] = MultipleBenchmarks.Quality,
    ["demultiple-recorded"] = RecordedMultipleBenchmarks.Quality,
    ["radon-speed"] = RecordedMultipleBenchmarks.RadonSpeed,
    ["demultiple-adapt"] = MultipleBenchmarks.Adapted,
    ["demultiple-speed"] = MultipleBenchmarks.Speed,
    ["demultiple-memory"] = MultipleBenchmarks.Memory,
    ["learn"] = LearningBenchmarks.Processes,
    ["learn-decimation"] = LearningBenchmarks.Decimation,
    ["apply-speed"] = LearningBenchmarks.Speed,
    ["product"] = MultipleBenchmarks.Product,
};
try
{
    string[] names = [.. args.Where((_, i) => at < 0 || (i != at && i != at + 1))];
    Array.ForEach([.. names.Length > 0 ? names.Select(name => Spelling.Choose(name, "benchmark", parts)) : parts.Values], part =>
        part(bench)
    );
    return 0;
}
catch (InputException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
