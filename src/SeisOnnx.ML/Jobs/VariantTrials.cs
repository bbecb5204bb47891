using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Parts;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Jobs;

/// <summary>Runs pipelines on some traces of one open survey, as their jobs would, through a temporary folder that it deletes.</summary>
internal sealed class VariantTrials(PreviewJob job, Survey survey, Work work) : IDisposable
{
    private readonly SurveyRunner _runner = new(Device.Parse(job.Device));
    private readonly Dictionary<string, (IReadOnlyList<Step> Steps, List<string> Warnings)> _analysed = [];
    private readonly string _folder = Directory.CreateTempSubdirectory("seisonnx-preview-").FullName + Path.DirectorySeparatorChar;

    /// <summary>Where the networks ran.</summary>
    public Device Device => _runner.Devices.Find(device => device.IsGpu) ?? Device.Cpu;

    /// <summary>How many times the input was analysed.</summary>
    public int Analyses => _analysed.Values.Count(known => known.Steps.Any(step => step.Found is not null));

    /// <summary>The first variant that was tried, with all its analyses.</summary>
    public Pipeline? First { get; private set; }

    /// <summary>How much a pipeline changes each of some gathers, which hold the given traces.</summary>
    public double[] Changes(Pipeline pipeline, string traces, TraceGrid[] gathers) =>
        Run(Analysed(pipeline).Pipeline.WithTraces(traces), null, run => Read(run, gathers).Select(gather => gather.Size).ToArray());

    public VariantResult Try(PreviewVariant variant, PreviewChoice choice)
    {
        var (pipeline, notes) = Analysed(variant.Pipeline);
        bool regrids = pipeline.Effects.HasFlag(Effects.Regrids);
        VariantResult Measure(PipelineRun run)
        {
            First ??= run.Pipeline;
            GatherChange[] gathers = [.. regrids ? ReadNew(run, choice) : Read(run, choice.Lines)];
            bool subtracts = !regrids && pipeline.Effects.Subtracts() && run.Selected!.Any(trace => survey.Index.States[trace].HasData());
            StepReport[] checks = subtracts ? [.. run.Passes.Where(pass => pass.Pass.Effects.Subtracts()).SelectMany(Checks)] : [];
            var warnings = notes.Concat(run.Outcome.Result.Warnings).Concat(checks.SelectMany(check => check.Warnings));
            return new(variant)
            {
                Gathers = gathers,
                RemovedDb = subtracts ? GatherChange.RemovedDb(gathers) : null,
                SignalSurvival = checks.SelectMany(check => check.Findings).Min(SurvivalIn),
                Warnings = [.. warnings.Select(WithoutFolder).Distinct()],
            };
        }
        return Run(choice.Apply(pipeline), regrids ? choice : null, Measure);
    }

    public void Dispose()
    {
        _runner.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static double? SurvivalIn(object finding) =>
        finding switch
        {
            SurvivalFindings survival => survival.Share,
            MultiplesCheck { PrimarySurvival: var share } when double.IsFinite(share) => share,
            _ => null,
        };

    // Any setting of a stage may feed its analysis. The strength cannot feed the first pass's, and later passes are analysed as they run.
    private (Pipeline Pipeline, List<string> Warnings) Analysed(Pipeline pipeline)
    {
        var plain = (pipeline.Settings.Strength == 1 ? pipeline : pipeline.WithStrength(1)).WithTraces("1");
        string settings = $"{string.Join('\n', plain.Identity(survey.Options))}\n{pipeline.Settings.Condition}";
        if (!_analysed.TryGetValue(settings, out var known))
        {
            List<string> warnings = [];
            var suited = pipeline.For(survey, warnings.Add);
            suited.Require(survey, work, firstPass: 1);
            _analysed[settings] = known = (new Analyser(survey, null, work).First(suited).Steps, warnings);
        }
        return (pipeline.With(known.Steps), known.Warnings);
    }

    private T Run<T>(Pipeline pipeline, PreviewChoice? limits, Func<PipelineRun, T> read)
    {
        try
        {
            var division = new Division { IsStreamed = true, Log = job.Log };
            using var run = new PipelineRun(pipeline, survey, _folder + "the output", job.Format, division, work);
            limits?.Require(1, run.Selected?.Length ?? 0);
            run.Complete(_runner);
            return read(run);
        }
        catch (InputException error) when (error.Message.Contains(_folder, StringComparison.Ordinal))
        {
            throw new InputException(WithoutFolder(error.Message), error);
        }
    }

    private string WithoutFolder(string message) => message.Replace(_folder, "", StringComparison.Ordinal);

    private IEnumerable<StepReport> Checks(FinishedPass pass)
    {
        var named = Device.Parse(job.Device);
        return pass.Reports.Select(report => report.Check(named, work)).Append(SignalSurvival.Of(pass, named, work)).OfType<StepReport>();
    }

    private IEnumerable<GatherChange> Read(PipelineRun run, TraceGrid[] gathers) =>
        Preview.Of(survey, gathers).Select(window => GatherChange.Of(window, survey, run.Passes[^1].Output, run.Outcome.States));

    // New traces have no input, so each is shown against the recorded trace that is nearest in midpoint and offset.
    private IEnumerable<GatherChange> ReadNew(PipelineRun run, PreviewChoice choice)
    {
        // The run closes the file.
        var made = Survey.Scan(run.Written!, new() { GatherBy = "none" }, work);
        var numbers = run.Passes[^1].Plan.NumberGathers();
        var gathers = Excerpts.Gathers(
            made,
            Enumerable.Range(0, made.Traces),
            numbers with
            {
                Of = trace => numbers.Of(run.Selected![trace]),
            }
        );
        choice.Require(gathers.Length, made.Traces);

        var recorded = PrestackSurvey.Of(survey).Sets[0];
        var origin = recorded.Stations[recorded.Live[0]].Midpoint;
        Place PlaceOf(Stations trace) =>
            new(
                new Vector2((float)(trace.Midpoint - origin).Real, (float)(trace.Midpoint - origin).Imaginary),
                new Vector3((float)trace.Offset.Magnitude, 0, 0)
            );
        var tree = new KdTree([.. recorded.Live], trace => PlaceOf(recorded.Stations[trace]));
        foreach (var window in Preview.Of(made, gathers))
        {
            int[] nearest = [.. window.Grid.Members.Select(trace => tree.Nearest(PlaceOf(made.Table.Stations[trace]), 1)[0].Trace)];
            bool[] filled = [.. window.Grid.Members.Select(trace => made.Index.States[trace].HasData())];
            yield return GatherChange.Of(window, recorded.Read(nearest).Samples.Keep(filled), window.Read(made.File, made.Index.States));
        }
    }
}
