using Microsoft.ML;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML;

/// <summary>The names of an app's own columns. Set either <see cref="Shape"/> or <see cref="SamplesPerTrace"/>.</summary>
/// <param name="Samples">A vector of floats: trace after trace, with zeros or NaN for the missing ones.</param>
public sealed record PanelColumns(string Samples)
{
    /// <summary>A vector of integers: traces and samples, or inlines, crosslines and samples.</summary>
    public string? Shape { get; init; }

    /// <summary>The length of a trace, for rows that are gathers or lines and have no column for their shape.</summary>
    public int SamplesPerTrace { get; init; }

    /// <summary>A vector of floats for <see cref="SeismicPanel.Guide"/>, if a stage needs one.</summary>
    public string? Guide { get; init; }
}

/// <summary>Lets the stages work on rows that are not of the class <see cref="SeismicPanel"/>.</summary>
public static class PanelColumnsCatalog
{
    /// <summary>Makes the columns of <see cref="SeismicPanel"/> from an app's own. The stages leave their result in <c>Samples</c>, which stock <c>CopyColumns</c> can rename.</summary>
    /// <exception cref="ArgumentException">Both or neither of the shape and the samples in a trace are given.</exception>
    public static IEstimator<ITransformer> MapToPanels(this TransformsCatalog catalog, PanelColumns columns)
    {
        if (columns.Shape is null == columns.SamplesPerTrace <= 0)
        {
            throw new ArgumentException("Set either Shape or a positive SamplesPerTrace.", nameof(columns));
        }
        (string Ours, string Theirs)[] given =
        [
            .. new[]
            {
                (nameof(SeismicPanel.Samples), columns.Samples),
                (nameof(SeismicPanel.Shape), columns.Shape!),
                (nameof(SeismicPanel.Guide), columns.Guide!),
            }.Where(column => column.Item2 is not null),
        ];
        // By way of other names, because the app's columns may be called what ours are.
        IEstimator<ITransformer>[] steps =
        [
            .. given.Select(column => catalog.CopyColumns(BlankPanelStage.Prefix + column.Ours, column.Theirs)),
            new BlankPanelStage().Estimator(catalog),
            .. given.Select(column => catalog.CopyColumns(column.Ours, BlankPanelStage.Prefix + column.Ours)),
            .. columns.Shape is null
                ? [new ShapeStage().Estimator(catalog, new StageSettings { Samples = columns.SamplesPerTrace })]
                : (IEstimator<ITransformer>[])[],
        ];
        return steps.Aggregate((chain, next) => chain.Append(next));
    }
}
