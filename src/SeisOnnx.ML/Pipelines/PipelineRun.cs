using SeisOnnx.Files;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pass that is done, with its rows' plan and the file that it wrote.</summary>
internal sealed record FinishedPass(Pass Pass, RowPlan Plan, PassOutcome Outcome, TraceFile Output);

/// <summary>
/// Takes one survey through every pass of a pipeline. Each pass but the last writes a file that the next reads, as if they were commands
/// in a row. Making one refuses what can be refused before the long work.
/// </summary>
internal sealed class PipelineRun : IDisposable
{
    private readonly Pipeline _pipeline;
    private readonly Survey _original;
    private readonly string _output;
    private readonly string? _format;
    private readonly Division _division;
    private readonly Work _work;
    private readonly Dictionary<string, string> _identity;
    private readonly Lazy<PassFolder> _folder;
    private readonly List<FinishedPass> _finished = [];
    private readonly List<IDisposable> _opened = [];
    private RowSource _rows;
    private bool _complete;

    /// <param name="pipeline">As <see cref="Pipeline.For(Survey, Action{string})"/> gives it.</param>
    /// <param name="survey">The input.</param>
    /// <param name="output">The file to write.</param>
    /// <param name="format">Its sample format, if not the input's.</param>
    /// <param name="division">All of the job, one shard, or the merge.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public PipelineRun(Pipeline pipeline, Survey survey, string output, string? format, Division division, Work work)
    {
        _pipeline = pipeline;
        _original = survey;
        _output = output;
        _format = format;
        _division = division;
        _work = work;
        OutputFile.Require(output, Reads);
        OutputLayout.Choose(survey.File, output, format, []);

        // No pass changes the geometry, so the input shows whether the later ones will take what they are given.
        List<KeyValuePair<string, string>> contents = [];
        foreach (var later in pipeline.Passes.Skip(1))
        {
            using var trial = RowsOf(later, survey);
            contents.AddRange(trial.Supplements.SelectMany(supplement => supplement.Identity));
        }
        _rows = RowsOf(pipeline.Passes[0], survey);
        contents.AddRange(_rows.Supplements.SelectMany(supplement => supplement.Identity));

        _identity = new() { ["the input's content"] = _rows.Survey.Fingerprint, [ConditionSupplement.Content] = "" };
        foreach (var (key, value) in contents.Concat(pipeline.Identity(survey.Options)))
        {
            _identity[key] = value;
        }
        if (pipeline.Passes.Count > 1)
        {
            _identity["the sample format between passes"] = FormatBetween ?? "";
        }
        _folder = new(() => new PassFolder(output, _identity));
    }

    /// <summary>Every pass, once <see cref="Complete"/> has returned.</summary>
    public IReadOnlyList<FinishedPass> Passes => _finished;

    /// <summary>What the passes did together.</summary>
    public PassOutcome Outcome => _finished.Select(pass => pass.Outcome).Aggregate((earlier, later) => later.After(earlier));

    private string[] Reads => [_original.Path, .. _pipeline.Files];

    // The input's own format keeps the bits of untouched traces. Whoever asks for another one does not want that format's rounding.
    private string? FormatBetween =>
        _format is null || SampleFormats.Parse(_format) == _original.File.Layout.Codec.Format ? null
        : _original.File.Layout.Codec.Format.IsWide() ? SampleFormat.Float64.Name()
        : SampleFormat.Ieee.Name();

    /// <summary>Does this shard's panels of the last pass, after the earlier passes.</summary>
    public PartSummary Shard(SurveyRunner runner)
    {
        FinishEarlierPasses(runner);
        return runner.RunShard(_rows, Outline(_output), _division, _work);
    }

    /// <summary>Does all that is left, or merges the shards' parts, and writes the output.</summary>
    public ProcessingResult Complete(SurveyRunner runner)
    {
        FinishEarlierPasses(runner);
        using var saver = new SurveySaver(_rows.Plan.Saved, _output, _format, Reads);
        var outcome = runner.Run(_rows, Outline(_output), saver, _division, _work);
        _complete = true;
        _finished.Add(new(_rows.Pass, _rows.Plan, outcome, Kept(saver.OpenOutput())));
        return Outcome.Result;
    }

    public void Dispose()
    {
        _rows.Dispose();
        _opened.ForEach(file => file.Dispose());
        if (!_folder.IsValueCreated || _division.Shard is not null)
        {
            return;
        }
        bool worthKeeping = _finished.Count > 0 || Directory.Exists(new PartsFolder(_folder.Value.FileOf(0)).Path);
        if (_complete || !worthKeeping || _division.IsStreamed)
        {
            _folder.Value.Delete();
        }
        else
        {
            _division.Log?.Invoke($"The earlier passes are kept in {_folder.Value.Path}, and the same command goes on from there.");
        }
    }

    private void FinishEarlierPasses(SurveyRunner runner)
    {
        for (int pass = 0; pass < _pipeline.Passes.Count - 1; pass++)
        {
            string path = _folder.Value.FileOf(pass);
            var outcome = _folder.Value.Finished(pass);
            _division.Log?.Invoke(
                $"Pass {pass + 1} of {_pipeline.Passes.Count}{(outcome is null ? "" : " is done already")}: {string.Join(", ", _rows.Pass.Steps.Select(step => step.Name))}."
            );
            outcome ??= PassFolder.Make(runner, _rows, Outline(path), FormatBetween, _division, _work);

            if (_pipeline.Passes[pass + 1].Steps is [PrestackStep { FollowsGathers: true }])
            {
                // The next pass fills the gaps that this one warns of.
                outcome = outcome with
                {
                    Result = outcome.Result with { Warnings = [.. outcome.Result.Warnings.Except(_rows.Plan.GapWarnings(outcome.States))] },
                };
            }

            var reading = _original.Options with { FillGaps = false, Upsample = 1 };
            var result = Kept(Survey.Scan(WrittenFile.Open(_rows.Survey.File, path, FormatBetween), reading, _work));
            _finished.Add(new(_rows.Pass, _rows.Plan, outcome, result.File));
            _rows.Dispose();
            _rows = RowsOf(PrestackPasses.Settle(_pipeline.Passes[pass + 1], _pipeline, result, _output, _division, _work), result);
        }
    }

    private RowSource RowsOf(Pass pass, Survey survey) => new(pass, survey, _original, _pipeline.Settings.Condition, _work);

    private JobOutline Outline(string output) => SurveyRunner.Outline(_rows, output, _identity, Reads);

    private T Kept<T>(T file)
        where T : IDisposable
    {
        _opened.Add(file);
        return file;
    }
}
