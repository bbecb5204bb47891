using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.Models;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Rows that are ready together: their windows' numbers, and what makes each, which any thread may call.</summary>
internal sealed record RowBatch(IReadOnlyList<int> Items, Func<PanelWindow, SeismicPanel> Row);

/// <summary>The rows that a pipeline needs of a survey. Making one refuses whatever about the survey does not suit the pipeline.</summary>
internal sealed class RowSource : IDisposable
{
    // Enough of a survey to tell its spectrum.
    private const int SampledPanels = 24;

    private readonly Pipeline _pipeline;
    private readonly ConditionVolume? _condition;

    private RowSource(Pipeline pipeline, Survey survey, Work work)
    {
        survey.RequireLiveTraces();
        bool slices = pipeline.Settings.Stages.Any(stage => stage.Slices is not null);
        (_pipeline, Survey) = (pipeline, slices ? ReceiverGrids.Of(survey) : survey);
        if (slices || pipeline.Settings.Stages.Any(stage => stage.Degrade is { LowPass: > 0 }))
        {
            survey.RequireInterval();
        }
        if (
            pipeline.Models.FirstOrDefault(model => model.Info.Dimensions == 3) is { } solid
            && !survey.Geometry.Grids.All(grid => grid.IsCube)
        )
        {
            throw new InputException(
                $"{solid.Name} is a 3D model, and {survey.Path} holds {survey.Description}. Give it a cube, or use a 2D model."
            );
        }
        if (pipeline.Demultiples)
        {
            (var line, Survey) = LineGeometry.Of(survey);
            Multiples = pipeline.Settings.Stages[0].Prediction is { } method ? new(line, method) : null;
        }
        Windows =
        [
            .. (slices || pipeline.Demultiples ? Survey.Geometry.Grids.Select((_, grid) => Survey.Whole(grid)) : Survey.Windows()).Where(
                NeedsWork
            ),
        ];

        var conditional = pipeline.Models.FirstOrDefault(model => model.Info.Inputs.Guide is Guide.Classes or Guide.Probability);
        _condition = (conditional, pipeline.Settings.Condition) switch
        {
            (null, null) => null,
            (null, { } path) => throw new InputException(
                $"{path} would not be used: {pipeline.Model?.Name ?? "the pipeline"} takes no condition. Drop --condition, or name a conditional model with --model."
            ),
            ({ } model, null) => throw new InputException(
                $"{model.Name} needs {model.Info.Inputs.Guide.InWords()}. Pass them with --condition FILE."
            ),
            ({ } model, { } path) => new ConditionVolume(path, survey, model.Info.Inputs.Guide, work),
        };
    }

    /// <summary>The survey, arranged as the rows are.</summary>
    public Survey Survey { get; }

    public IReadOnlyList<PanelWindow> Windows { get; }

    /// <summary>The marine line, if the pipeline predicts multiples.</summary>
    public LineMultiples? Multiples { get; }

    public static RowSource For(Pipeline pipeline, Survey survey, Work work) => new(pipeline, survey, work);

    /// <summary>What the rows are made of.</summary>
    public Dictionary<string, string> Identity() =>
        new() { ["the input's content"] = Survey.Index.Fingerprint, ["the condition's content"] = _condition?.Fingerprint ?? "" };

    /// <summary>The rows of the windows with the given numbers.</summary>
    public IEnumerable<RowBatch> Batches(IReadOnlyList<int> items, Work work)
    {
        if (Multiples is not null)
        {
            // Each shot is one window, with the same number.
            return Multiples
                .Estimate(work, items)
                .Select(part => new RowBatch([.. part.Keys], window => Row(window, part[window.Grid], 0)));
        }
        var edges = BandEdges([.. items.Select(item => Windows[item].Grid)], work);
        return [new(items, window => Row(window, _condition?.Read(window), edges.GetValueOrDefault(window.Grid)))];
    }

    public void Dispose() => _condition?.Dispose();

    private SeismicPanel Row(PanelWindow window, Panel? guide, double edge)
    {
        var row = SeismicPanel.Of(Survey.Read(window), Survey.StatesOf(window), window);
        (row.Guide, row.BandEdge) = (guide?.Values ?? [], edge);
        return row;
    }

    // One edge for each section, cube or gather that is cut into several panels, so that they are all sharpened alike.
    private Dictionary<int, double> BandEdges(HashSet<int> grids, Work work)
    {
        if (
            !_pipeline.Models.Any(model => model.Info.Inputs == InputScheme.Sharpening)
            || _pipeline.Settings.Stages.Any(stage => stage.Degrade is not null)
        )
        {
            return [];
        }
        return Windows
            .GroupBy(window => window.Grid)
            .Where(grid => grids.Contains(grid.Key) && grid.Count() > 1)
            .ToDictionary(
                grid => grid.Key,
                grid =>
                {
                    var random = new SeededRandom(0);
                    return BandEdge.Of(Survey, [.. grid.OrderBy(_ => random.Uniform()).Take(SampledPanels)], work);
                }
            );
    }

    private bool NeedsWork(PanelWindow window) =>
        _pipeline.Spoils
        || _pipeline.Enhances
        || _pipeline.Demultiples
        || Survey.Geometry.Grids[window.Grid].Duplicates is not null
        || Survey
            .StatesOf(window)
            .Index()
            .Any(trace => trace.Item is TraceState.Missing or TraceState.Damaged && window.CoreHolds(trace.Index));
}
