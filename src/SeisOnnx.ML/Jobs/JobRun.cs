using System.Diagnostics;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Compatibility;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Jobs;

/// <summary>Carries out a <see cref="ProcessingJob"/>: opens, adapts, checks, processes, and then scores and reports.</summary>
internal sealed class JobRun
{
    private readonly ProcessingJob _job;
    private readonly Division _division;
    private readonly SurveyRunner _runner;
    private readonly JobResult _result = new();
    private readonly List<string> _warnings = [];

    private JobRun(ProcessingJob job, SurveyRunner runner)
    {
        _job = job;
        _division = job.Division with { Log = job.Division.Log ?? job.Log };
        _runner = runner;
        _result.Warnings = _warnings;
    }

    private Result Summary => _result.Summary;

    /// <param name="job">What to do.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="shared">A runner that has the networks loaded, if this is one job of many.</param>
    public static JobResult Execute(ProcessingJob job, Work work, SurveyRunner? shared = null)
    {
        var clock = Stopwatch.StartNew();
        job = job.Uncertainty is null ? job : job with { Pipeline = job.Pipeline.WithUncertainty() };
        job.Require(split: !job.Division.IsWhole);
        // A merge seldom has a GPU, and runs a network only to check.
        job = job.Division.Merged > 0 ? job with { Device = Device.Cpu.Name } : job;
        var named = Device.Parse(job.Device);
        DeviceChooser.Require(named);
        using var own = shared is null ? new SurveyRunner(named) : null;
        var parts = new PartsFolder(job.Output);
        var loading = job.Pipeline.Passes.Any(pass => pass.Networks.Any()) ? Sessions.LoadAhead() : Task.CompletedTask;
        try
        {
            var run = new JobRun(job, shared ?? own!);
            run.Process(job.Division.IsWhole ? work : work with { Index = new SharedIndex(parts) });
            run.Summary.Fields(("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
            return run._result;
        }
        catch (InputException) when (job.Division.Shard is not null && parts.LatestCount() == 0)
        {
            parts.Delete();
            throw;
        }
        finally
        {
            loading.Wait();
        }
    }

    private void Process(Work work)
    {
        bool isShard = _division.Shard is not null;
        foreach (string path in isShard ? [] : _job.Writes)
        {
            new OutputFile(path).Dispose();
        }
        var asked = OldJobs.AsBegun(_job.Pipeline, _job.Output, _division.Log);
        using var survey = asked.Open(_job.Input, _job.Reading, work);
        using var truth =
            _job.Truth is null || isShard ? null : Survey.Open(_job.Truth, survey.Options.ForCompanion(), work with { Index = null });
        Warn(survey.Warnings);
        var pipeline = asked.For(survey, warning => Warn([warning]));
        if (!pipeline.Effects.HasFlag(Effects.Regrids))
        {
            truth?.RequireSizeOf(survey);
        }
        truth?.RequireLiveTraces();
        _job.Log?.Invoke($"Found {survey.Description}; {survey.MissingTraces:N0} traces are missing.");
        Summary.AddInput(_job.Input, survey).Fields(("device", _result.Device));
        _runner.Devices.Clear();
        if (!isShard)
        {
            Summary.Add("Output", _job.Output, ("output", _job.Output));
        }
        var adapted = OldAuditions.Inherit(Adapt(pipeline, survey, work), survey, _job.Output);
        using var run = new PipelineRun(adapted, survey, _job.Output, _job.Format, _division, work);
        using var removed = _job.Removed is null || isShard ? null : new DifferenceWriter(survey, run.Selected, _job.Removed, _job.Format);
        if (isShard)
        {
            _result.Part = run.Shard(_runner);
            NameDevice();
            return;
        }

        bool restores = run.Pipeline.Passes[0].Effects.HasFlag(Effects.FillsMissing);
        _result.Trust = _job.Check && restores ? QualityCheck.Run(survey, run.Pipeline, Device.Parse(_job.Device), work) : null;
        _result.Processing = run.Complete(_runner, _job.Uncertainty);
        NameDevice();
        Warn(_result.Processing.Warnings);
        Summary.AddProcessing(survey, _result.Processing);
        if (run.Selected is { } selected)
        {
            Summary.Add(
                "Selection",
                $"{run.Pipeline.Settings.Selection}: {selected.Length:N0} traces were written",
                ("writtenTraces", selected.Length)
            );
        }
        if (run.Pipeline.Settings.Strength is not 1 and var strength)
        {
            Summary.Add("Strength", $"{strength}", ("strength", strength));
        }
        if (_job.Uncertainty is { } uncertainty)
        {
            Summary.Add("Uncertainty", uncertainty, ("uncertainty", uncertainty));
        }
        run.Passes.SelectMany(pass => pass.Reports).ToList().ForEach(_result.Add);
        if (_result.Trust is { } trust)
        {
            Summary.AddTrust(survey, trust);
        }

        // The output is in place, so what little remains is finished even if interrupted.
        WriteBeside(run, survey, truth, removed, work with { Cancellation = default, Index = null });
    }

    private void WriteBeside(PipelineRun run, Survey survey, Survey? truth, DifferenceWriter? removed, Work work)
    {
        if (_job.Check)
        {
            Check(run.Passes, work);
        }
        if (truth is not null)
        {
            Score(
                truth,
                run,
                (run.Pipeline.Effects & (Effects.FillsMissing | Effects.Regrids)) == Effects.FillsMissing ? survey : null,
                work
            );
        }
        if (removed is not null)
        {
            Warn(removed.Write(run.Written!, work));
            Summary.Add("Removed", _job.Removed!, ("removed", _job.Removed), (run.Pipeline.Effects.FieldOfRemoved(), _job.Removed));
        }
        if (_job.SaveAnalysis is { } analysis)
        {
            AnalysisFile.Save(analysis, run.Pipeline, _job.Reads);
            Summary.Add("Analysis", analysis, ("analysis", analysis));
        }
        if (_job.TraceList is { } list)
        {
            TraceList.Write(list, run.Outcome, run.Selected, _job.Reads);
            Summary.Add("Trace list", list, ("traceList", list));
        }
        if (_job.SaveModel is { } model)
        {
            OutputFile.WriteAll(model, run.Pipeline.Model!.Bytes());
            Summary.Add("Model", model, ("savedModel", model));
        }
        if (_job.Report is { } report)
        {
            new JobReport(_job with { Pipeline = run.Pipeline }, _runner.Devices, run.Selected).Write(
                survey,
                run.Passes,
                run.Uncertainty,
                truth,
                _result
            );
            Summary.Add("Report", report, ("report", report));
        }
    }

    private Pipeline Adapt(Pipeline pipeline, Survey survey, Work work)
    {
        if (_job.Adapt is null)
        {
            return pipeline;
        }
        OutputLayout.Choose(survey.File, _job.Output, _job.Format, []);
        pipeline.Require(survey, work, firstPass: 0);
        return _job.Adapt(_job with { Pipeline = pipeline }, survey, Summary, work);
    }

    private void Check(IReadOnlyList<FinishedPass> passes, Work work)
    {
        var device = Device.Parse(_job.Device);
        IEnumerable<StepReport?> Checks(FinishedPass pass) =>
            pass.Reports.Select(report => report.Check(device, work)).Append(SignalSurvival.Of(pass, device, work));
        StepReport[] checks = [.. passes.SelectMany(Checks).OfType<StepReport>()];
        foreach (var check in checks)
        {
            _result.Add(check);
            Warn([.. check.Warnings]);
        }
        if (checks.Length == 0 && _result.Trust is null)
        {
            Warn(["Nothing was checked: there is a check for stages that subtract something, and for a first pass that restores traces."]);
        }
    }

    private void Score(Survey truth, PipelineRun run, Survey? holed, Work work)
    {
        // A survey closes its file, so it gets one of its own.
        var file = WrittenFile.Open(run.Passes[^1].Plan.Template, _job.Output, run.Written!.Layout);
        using var output = Survey.Scan(file, new ReadOptions { GatherBy = "none" }, work);
        _result.Scores = Comparison.Of(truth, output, holed, work);
        Summary.AddComparison(_result.Scores);
    }

    private void NameDevice()
    {
        _result.Device = (_runner.Devices.Find(device => device.IsGpu) ?? Device.Cpu).Name;
        Summary.Fields(("device", _result.Device));
    }

    private void Warn(IReadOnlyList<string> warnings)
    {
        _warnings.AddRange(warnings);
        _job.Warn?.Invoke(warnings);
    }
}
