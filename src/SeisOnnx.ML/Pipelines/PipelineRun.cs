using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>
/// Takes one survey through every pass of a pipeline: each is analysed, cut into rows and run. Each but the last writes a file that the
/// next reads, as if they were commands in a row. Making one analyses the first pass.
/// </summary>
internal sealed class PipelineRun : IDisposable
{
    private readonly Survey _input;
    private readonly string _output;
    private readonly string? _format;
    private readonly Division _division;
    private readonly Work _work;
    private readonly Analyser _analyser;
    private readonly PassFolder _folder;
    private readonly List<FinishedPass> _finished = [];
    private readonly List<RowSource> _rows = [];
    private readonly List<IDisposable> _opened = [];
    private readonly List<string> _laterWarnings = [];
    private Survey _original;
    private PassOutcome? _outcome;
    private string? _begunPass;
    private bool _complete;

    /// <param name="pipeline">As <see cref="Pipeline.For(Survey, Action{string})"/> gives it.</param>
    /// <param name="survey">The input.</param>
    /// <param name="output">The file to write.</param>
    /// <param name="format">Its sample format, if not the input's.</param>
    /// <param name="division">All of the job, one shard, or the merge.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public PipelineRun(Pipeline pipeline, Survey survey, string output, string? format, Division division, Work work)
    {
        Pipeline = pipeline;
        _input = _original = survey;
        _output = output;
        _format = format;
        _division = division;
        _work = work;
        _folder = new(output);
        _analyser = new(survey, new(output, division), work);
        OutputFile.Require(output, Reads);
        OutputLayout.Choose(survey.File, output, format, []);
        pipeline.Require(survey, work, firstPass: 1);
        if (!pipeline.Effects.HasFlag(Effects.Regrids))
        {
            Selected = pipeline.Settings.Selection?.In(survey.Path, survey.Traces, () => GatherNumbers.In(survey));
        }
        Pipeline = _analyser.First(pipeline);
        PlanNext(survey);
    }

    /// <summary>The pipeline as it runs, with the analyses that have been made so far.</summary>
    public Pipeline Pipeline { get; private set; }

    /// <summary>Every pass, once <see cref="Complete"/> has returned.</summary>
    public IReadOnlyList<FinishedPass> Passes => _finished;

    /// <summary>What the passes did together, once <see cref="Complete"/> has returned.</summary>
    public PassOutcome Outcome => _outcome!;

    /// <summary>The only traces that are written, if not all are. New traces are chosen once they have been planned.</summary>
    public int[]? Selected { get; private set; }

    /// <summary>The output, once <see cref="Complete"/> has returned.</summary>
    public TraceFile? Written { get; private set; }

    /// <summary>Its uncertainty, if that was written, by the numbers that the traces have without a selection.</summary>
    public TraceFile? Uncertainty { get; private set; }

    private RowSource Rows => _rows[^1];

    private string[] Reads => [_input.Path, .. Pipeline.Files];

    // The input's own format keeps the bits of untouched traces. Whoever asks for another one does not want that format's rounding.
    private string? FormatBetween =>
        _format is null || SampleFormats.Parse(_format) == _input.File.Layout.Codec.Format ? null
        : _input.File.Layout.Codec.Format.IsWide() ? SampleFormat.Float64.Name()
        : SampleFormat.Ieee.Name();

    /// <summary>Does this shard's rows of the last pass, after the earlier passes.</summary>
    public PartSummary Shard(SurveyRunner runner)
    {
        FinishEarlierPasses(runner);
        return runner.RunShard(Rows, Outline(_output), _division, _work);
    }

    /// <summary>Does all that is left, or merges the shards' parts, and writes the output, and its uncertainty if a file is named for that.</summary>
    public ProcessingResult Complete(SurveyRunner runner, string? uncertainty = null)
    {
        FinishEarlierPasses(runner);
        string? history = Pipeline.Settings.History
            ? ProcessingHistory.Of(Pipeline, _division.Command.Count > 0 ? _division.Command[0] : null)
            : null;
        var earlier = Rows.Pass.Effects.HasFlag(Effects.Regrids) ? [] : _outcome?.States ?? [];
        using var saver = Rows.Plan.OpenSaver(
            new(_output, _format)
            {
                OtherInputs = Reads,
                Selected = Selected,
                History = history,
                Uncertainty = uncertainty,
                RestoredEarlier = Enumerable.Range(0, earlier.Length).Where(trace => earlier[trace] == TraceState.Restored),
            }
        );
        var outcome = runner.Run(Rows, Outline(_output), saver, _division, _work);
        _complete = true;
        Written = Kept(saver.OpenOutput());
        TraceFile Whole(TraceFile written) => Selected is null ? written : new OverlaidFile(Rows.Plan.Template, written, Selected);
        Uncertainty = saver.OpenUncertainty() is { } deviations ? Whole(Kept(deviations)) : null;
        Finish(outcome, Whole(Written));
        return Outcome.Result;
    }

    public void Dispose()
    {
        _rows.ForEach(rows => rows.Dispose());
        _opened.ForEach(file => file.Dispose());
        if (_begunPass is null || _division.Shard is not null)
        {
            return;
        }
        bool worthKeeping = _finished.Count > 0 || Directory.Exists(new PartsFolder(_begunPass).Path);
        if (_complete || !worthKeeping || _division.IsStreamed)
        {
            _folder.Delete();
        }
        else
        {
            _division.Log?.Invoke($"The earlier passes are kept in {_folder.Path}, and the same command goes on from there.");
        }
    }

    private void FinishEarlierPasses(SurveyRunner runner)
    {
        for (int pass = 0; pass < Pipeline.Passes.Count - 1; pass++)
        {
            string path = _begunPass = _folder.FileOf(pass, Identity());
            var outcome = PassFolder.Finished(path, _division);
            string steps = string.Join(", ", Rows.Pass.Steps.Select(step => step.Name));
            _division.Log?.Invoke($"Pass {pass + 1} of {Pipeline.Passes.Count}{(outcome is null ? "" : " is done already")}: {steps}.");
            outcome ??= PassFolder.Make(runner, Rows, Outline(path), FormatBetween, _division, _work);
            bool regridded = Rows.Pass.Effects.HasFlag(Effects.Regrids);
            var reading = regridded ? _input.Options.ForCompanion() : _input.Options with { FillGaps = false, Upsample = 1 };
            var result = Kept(Survey.Scan(WrittenFile.Open(Rows.Plan.Template, path, FormatBetween), reading, _work));
            Finish(outcome, result.File);
            if (regridded)
            {
                _original = result;
                Pipeline = Pipeline.For(result, _laterWarnings.Add, pass + 1);
            }
            Pipeline = _analyser.Later(Pipeline, pass + 1, Pipeline.InputOf(pass + 1, result, _original));
            PlanNext(result);
        }
    }

    // With a selection, the last pass does only its rows. The passes before are done whole, as a later analysis may read any of their traces.
    private void PlanNext(Survey survey)
    {
        int pass = _rows.Count;
        _rows.Add(new(Pipeline.Passes[pass], Pipeline.InputOf(pass, survey, _original), _work));
        if (Pipeline.Settings.Selection is not { } selection)
        {
            return;
        }
        if (pass == Pipeline.Passes.Count - 1)
        {
            Rows.KeepTo(Selected ??= selection.In(_output, Rows.Plan.Template.Layout.Traces, Rows.Plan.NumberGathers));
        }
        else if (Pipeline.Passes is [_, { Steps: [{ Earlier: not null }] } last])
        {
            // That one is analysed already, and reads no more than its rows.
            using var later = new RowSource(last, Pipeline.InputOf(1, survey, survey), _work);
            later.KeepTo(Selected!);
            Rows.KeepTo([.. later.Windows.SelectMany(later.Survey.TracesOf).Union(Selected!).Order()]);
        }
    }

    private void Finish(PassOutcome outcome, TraceFile output)
    {
        var done = new FinishedPass(Rows, output, outcome.States, outcome.Notes);
        _finished.Add(done);
        // The gaps of a pass that the next one completes are that one's to name.
        bool completed = Pipeline.Passes.ElementAtOrDefault(_finished.Count)?.Steps[0].Earlier is not null;
        string[] warnings =
        [
            .. _laterWarnings,
            .. done.Pass.Effects.HasFlag(Effects.FillsMissing) && !completed ? done.Plan.GapWarnings(Judged(done.States)) : [],
            .. done.Reports.SelectMany(report => report.Warnings),
            .. outcome.Result.Warnings,
        ];
        outcome = outcome with { Result = outcome.Result with { Warnings = warnings } };
        _outcome = _outcome is null
            ? outcome
            : outcome.After(_outcome, !done.Pass.Effects.HasFlag(Effects.Regrids), _complete ? Selected : null);
    }

    // A missing trace that was not asked for is no gap to warn of.
    private TraceState[] Judged(TraceState[] states)
    {
        bool IsUnwanted(int trace) => _complete && Selected is not null && Array.BinarySearch(Selected, trace) < 0;
        return [.. states.Select((state, trace) => state == TraceState.Missing && IsUnwanted(trace) ? TraceState.Live : state)];
    }

    // All that the present pass's result depends on.
    private Dictionary<string, string> Identity()
    {
        Dictionary<string, string> identity = new()
        {
            [Pipeline.InputContent] = _rows[0].Survey.Fingerprint,
            [Pipeline.ConditionContent] = "",
        };
        foreach (var (key, value) in _rows.SelectMany(rows => rows.Identity).Concat(Pipeline.Identity(_input.Options)))
        {
            identity[key] = value;
        }
        if (Pipeline.Passes.Count > 1)
        {
            identity["the sample format between passes"] = FormatBetween ?? "";
        }
        return identity;
    }

    private JobOutline Outline(string output) => SurveyRunner.Outline(Rows, output, Identity(), Reads);

    private T Kept<T>(T file)
        where T : IDisposable
    {
        _opened.Add(file);
        return file;
    }
}
