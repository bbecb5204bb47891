using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each shot of a 2D marine line, numbered as the line's shots are.</summary>
internal sealed record MarinePlan(MarineLine Line, Survey Survey, IReadOnlyList<PanelWindow> Windows) : RowPlan(Survey, Windows)
{
    /// <summary>What estimates its multiples, if a step of the pass does.</summary>
    public LinePrediction? Prediction { get; init; }

    public static MarinePlan Of(Survey survey)
    {
        var (line, shots) = LineGeometry.Of(survey);
        return new(line, shots, Gathers(shots).Windows);
    }
}
