using System.Diagnostics;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Parts;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Jobs;

/// <summary>One file through one pipeline, with the extras that were asked for. Everything that can be refused is refused before the long work.</summary>
internal sealed record Job(Pipeline Pipeline, string Input, string Output)
{
    public ReadOptions Reading { get; init; } = new();

    public string? Format { get; init; }

    public string Device { get; init; } = "auto";

    public bool Check { get; init; }

    public AdaptBudget? Adapt { get; init; }

    public string? Truth { get; init; }

    public string? Report { get; init; }

    public string? Picture { get; init; }

    /// <summary>A file for the input less the output.</summary>
    public string? Removed { get; init; }

    public string? SaveModel { get; init; }

    public Division Division { get; init; } = Division.Whole;

    public Footprint Footprint =>
        new(
            Output,
            [.. new[] { Input, Truth }.OfType<string>(), .. Pipeline.Files],
            [.. new[] { Output, Removed, Report, SaveModel }.OfType<string>()]
        );

    /// <summary>The checks that cost nothing and touch nothing.</summary>
    public void Require(bool split)
    {
        if (split && Adapt is not null)
        {
            throw new InputException(
                "--adapt does not go with shards, as each would learn another model. Adapt first with --save-model FILE.onnx, then pass --model."
            );
        }
        ML.Models.Device.Wanted(Device);
        var (_, reads, writes) = Footprint;
        foreach (var (i, path) in writes.Index())
        {
            OutputFile.Require(path, reads.Where(File.Exists).Concat(writes.Take(i)));
        }
        foreach (string path in reads)
        {
            InputFile.Open(path).Dispose();
        }
    }

    /// <param name="terminal">For notes and warnings.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="runner">One that has the network loaded, if this is one job of many.</param>
    public Result Run(Terminal terminal, Work work, SurveyRunner? runner = null)
    {
        var clock = Stopwatch.StartNew();
        Require(!Division.IsWhole);
        // A merge runs no network, and seldom has a GPU.
        var job = Division.Merged > 0 ? this with { Device = "cpu" } : this;
        using var own = runner is null ? new SurveyRunner(job.Device) : null;
        var parts = new PartsFolder(Output);
        try
        {
            return job.Process(terminal, Division.IsWhole ? work : work with { Index = new SharedIndex(parts) }, runner ?? own!)
                .Fields(("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
        }
        catch (InputException) when (Division.Shard is not null && parts.LatestCount() == 0)
        {
            parts.Delete();
            throw;
        }
    }

    private Result Process(Terminal terminal, Work work, SurveyRunner runner)
    {
        var device = ML.Models.Device.Choose(Device);
        int earlierWarnings = terminal.Warnings.Count;
        foreach (string path in Division.Shard is null ? Footprint.Writes : [])
        {
            new OutputFile(path).Dispose();
        }
        using var survey = Survey.Open(Input, Reading, work);
        using var truth = Truth is null || Division.Shard is not null ? null : Survey.Open(Truth, work: work with { Index = null });
        terminal.Warn(survey.Warnings);
        survey.RequireLiveTraces();
        truth?.RequireSizeOf(survey);
        truth?.RequireLiveTraces();
        using var rows = RowSource.For(Pipeline, survey, work);
        OutputLayout.Choose(survey.File, Output, Format, []);
        terminal.Note(
            $"Found {survey.Description}; {survey.MissingTraces:N0} traces are missing."
                + (Pipeline.Model is null || Division.Merged > 0 ? "" : $"\nDevice: {device}.")
        );
        var result = new Result()
            .Add(
                "Input",
                $"{Input}: {survey.Description}",
                ("input", Input),
                ("traces", survey.Traces),
                ("geometry", survey.Geometry.Kind.ToString().ToLowerInvariant())
            )
            .Fields(("device", Pipeline.Model is not null && device.Gpu is { } gpu ? $"cuda:{gpu}" : "cpu"));
        if (Division.Shard is not null)
        {
            return result.AddPart(runner.RunShard(Pipeline, rows, Output, Division, work), Output);
        }

        using var saver = new SurveySaver(rows.Survey, Output, Format);
        using var removed = Removed is null ? null : new DifferenceWriter(survey, Removed, Format);
        result.Add("Output", Output, ("output", Output));
        var pipeline = Adapted(survey, rows, result, work);
        var trust = Check ? QualityCheck.Run(survey, pipeline, Device, work) : null;
        var done = runner.Run(pipeline, rows, saver, Division, work);
        terminal.Warn(done.Warnings);
        result.AddProcessing(survey, done);
        if (rows.Multiples is { } line)
        {
            result.AddLine(line);
        }
        if (trust is not null)
        {
            result.AddTrust(survey, trust);
        }

        // The output is in place, so what little remains is finished even if interrupted.
        work = work with { Cancellation = default, Index = null };
        if (truth is not null)
        {
            using var written = Survey.Scan(saver.OpenOutput(), new ReadOptions { GatherBy = "none" }, work);
            result.AddComparison(Comparison.Of(truth, written, pipeline.Restores ? survey : null, work));
        }
        if (removed is not null)
        {
            using var written = saver.OpenOutput();
            terminal.Warn(removed.Write(written, work));
            result.Add("Removed", Removed!, ("multiples", Removed));
        }
        if (SaveModel is not null)
        {
            OutputFile.WriteAll(SaveModel, pipeline.Model!.Bytes());
            result.Add("Model", SaveModel, ("savedModel", SaveModel));
        }
        if (Report is not null)
        {
            new JobReport(this with { Pipeline = pipeline }, device).Write(
                survey,
                rows,
                saver,
                truth,
                result,
                trust,
                [.. terminal.Warnings.Skip(earlierWarnings)]
            );
            result.Add("Report", Report, ("report", Report));
        }
        return result;
    }

    private Pipeline Adapted(Survey survey, RowSource rows, Result result, Work work)
    {
        if (Adapt is not { } budget)
        {
            return Pipeline;
        }
        var outcome = Pipeline.Demultiples
            ? MultipleAdapter.Adapt(rows.Survey, Pipeline, budget, Device, work)
            : Adapter.Adapt(survey, Pipeline, budget, Device, work);
        result.AddAdaptation(outcome);
        return outcome.Pipeline;
    }
}
