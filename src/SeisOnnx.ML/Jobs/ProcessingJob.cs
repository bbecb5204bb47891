using SeisOnnx.Files;
using SeisOnnx.ML.Jobs;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;
using SeisOnnx.Reports;

namespace SeisOnnx.ML;

/// <summary>
/// One file through one pipeline, with all that the tool's processing verbs can add. Whatever can be refused is refused before the long work,
/// with an <see cref="InputException"/>. A long job that is cancelled or killed keeps its results beside the output, and the same call resumes.
/// </summary>
/// <param name="Pipeline">The stages.</param>
/// <param name="Input">A SEG-Y, SU or NumPy file.</param>
/// <param name="Output">The file to write. It appears whole or not at all.</param>
public sealed record ProcessingJob(Pipeline Pipeline, string Input, string Output)
{
    /// <summary>How the input is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The output's sample format, such as "ieee", if not the input's.</summary>
    public string? Format { get; init; }

    /// <summary>"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</summary>
    public string Device { get; init; } = "auto";

    /// <summary>
    /// Whether to test the result. Restoring gives a <see cref="QualityCheck"/>, removing multiples a <see cref="MultiplesCheck"/>, and
    /// cleaning or enhancing <see cref="SurvivalFindings"/>. This and the files to write default to the pipeline's keys of the same names.
    /// </summary>
    public bool Check
    {
        get => field || Pipeline.Settings.Check;
        init;
    }

    /// <summary>A file to score the result against.</summary>
    public string? Truth { get; init; }

    /// <summary>An HTML page to write, with pictures and scores.</summary>
    public string? Report { get; init; }

    /// <summary>A file to write with what was removed: the input less the output.</summary>
    public string? Removed
    {
        get => field ?? Pipeline.Settings.Removed;
        init;
    }

    /// <summary>
    /// A file to write with the standard deviation of each restored sample's error. It is laid out like the output, in floats, and is zero
    /// on recorded traces. Asking for it does not change the output.
    /// </summary>
    public string? Uncertainty
    {
        get => field ?? Pipeline.Settings.Uncertainty;
        init;
    }

    /// <summary>A YAML file to write with what the stages found of the survey, for <see cref="Pipeline.WithAnalysis"/>.</summary>
    public string? SaveAnalysis
    {
        get => field ?? Pipeline.Settings.SaveAnalysis;
        init;
    }

    /// <summary>A JSON file to write with the numbers of the restored, replaced and reversed traces.</summary>
    public string? TraceList
    {
        get => field ?? Pipeline.Settings.TraceList;
        init;
    }

    /// <summary>Receives notes on what was found and where the network runs.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Receives each warning as soon as it is known.</summary>
    internal Action<IEnumerable<string>>? Warn { get; init; }

    /// <summary>An SVG file for the report's first picture.</summary>
    internal string? Picture { get; init; }

    /// <summary>Gives the pipeline a better model before it runs, and says so in the result. That needs Torch, which this assembly never loads.</summary>
    internal Func<ProcessingJob, Survey, Result, Work, Pipeline>? Adapt { get; init; }

    /// <summary>An ONNX file for the model that was used.</summary>
    internal string? SaveModel { get; init; }

    internal Division Division { get; init; } = Division.Whole;

    internal string[] Reads => [.. new[] { Input, Truth }.OfType<string>(), .. Pipeline.Files];

    internal string[] Writes => [.. new[] { Output, Removed, Uncertainty, Report, SaveAnalysis, TraceList, SaveModel }.OfType<string>()];

    /// <summary>Does the whole job.</summary>
    /// <param name="work">Threads, progress and cancellation.</param>
    public JobResult Run(Work? work = null) => JobRun.Execute(this, work ?? new Work());

    /// <summary>Does one share of the job, and keeps it in a part beside the output. The shares may run at once, on any machines that share the disk.</summary>
    /// <param name="number">Which share, from 1.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public JobResult RunShard(int number, int count, Work? work = null) =>
        (this with { Division = new() { Shard = ShardOf(number, count) } }).Run(work);

    /// <summary>Joins the parts of every share into what <see cref="Run"/> would have written.</summary>
    /// <param name="count">How many shares there were.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public JobResult Merge(int count, Work? work = null) => (this with { Division = new() { Merged = ShardOf(1, count).Count } }).Run(work);

    /// <summary>The checks that cost nothing and touch nothing.</summary>
    internal void Require(bool split)
    {
        if (split && Adapt is not null)
        {
            throw new InputException(
                "--adapt does not go with shards, as each would learn another model. Adapt first with --save-model FILE.onnx, then pass --model."
            );
        }
        if (Removed is not null && Pipeline.Effects.HasFlag(Effects.Regrids))
        {
            throw new InputException(
                $"{Removed} cannot hold the input less the output, as 'regularise' makes other traces. Drop --removed."
            );
        }
        if (Truth is not null && Pipeline.Settings.Selection is not null)
        {
            throw new InputException("--truth scores a whole file, so it does not go with --gathers or --traces. Drop one.");
        }
        Devices.Device.Parse(Device);
        string[] writes = Writes;
        foreach (var (i, path) in writes.Index())
        {
            OutputFile.Require(path, Reads.Where(File.Exists).Concat(writes.Take(i)));
        }
        foreach (string path in Reads)
        {
            InputFile.Open(path).Dispose();
        }
    }

    private static Shard ShardOf(int number, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Shard.Most);
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, count);
        return new(number, count);
    }
}
