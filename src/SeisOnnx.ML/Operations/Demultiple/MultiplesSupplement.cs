using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives each shot its estimated multiples as its guide, one aperture of the line at a time.</summary>
internal sealed class MultiplesSupplement(LinePrediction prediction) : Supplement
{
    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) =>
        prediction
            .Estimate(work, rows.Items)
            .Select(shots => (rows with { Items = [.. shots.Keys] }).Adding((window, row) => row.Guide = shots[window.Grid].Values));
}
