using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each shot of a 2D marine line, or for each gather that is worked on alone, numbered as the line's shots are.</summary>
internal sealed record MarinePlan(MarineLine Line, Survey Survey, IReadOnlyList<PanelWindow> Windows) : RowPlan(Survey, Windows)
{
    /// <summary>What estimates its multiples, if they are predicted along the line.</summary>
    public LinePrediction? Prediction { get; init; }

    /// <summary>Whether its rows are neighbouring shots, and not just a list of gathers.</summary>
    public bool IsLine { get; private init; }

    /// <summary>For a row, a zero-offset time and an offset, when a primary arrives, in seconds; or null if there is no better guess than a marine one.</summary>
    public Func<int, double, double, double>? PrimaryTime { get; init; }

    /// <exception cref="InputException">The survey is no line.</exception>
    public static MarinePlan Of(Survey survey) => Of(LineGeometry.Of(survey), isLine: true);

    /// <summary>Shots, cables or CMP gathers.</summary>
    public static MarinePlan OfGathers(Survey survey) => Of(new GatherGeometry(new(survey)).Fullest(), isLine: false);

    public static MarinePlan OfMidpoints(Survey survey) => Of(new GatherGeometry(new(survey)).Midpoints(), isLine: false);

    /// <summary>Why a survey's multiples are better predicted within each gather than along a line, or null if they are not.</summary>
    public static string? WhyNoLine(Survey survey)
    {
        var geometry = new LineGeometry(new(survey));
        return geometry.Obstacle ?? LineGeometry.Weakness(geometry.Arrange().Line);
    }

    /// <summary>The number of rows that have live traces, but too few for a method.</summary>
    public int CountUnsuited(Func<MarineGather, bool> suits) =>
        Line.Shots.Count(shot => shot.Live.Contains(true) && !suits(new(new(1, 0, 0), shot.Offsets, shot.Live, Line.Interval)));

    private static MarinePlan Of((MarineLine Line, Survey Shots) arranged, bool isLine) =>
        new(arranged.Line, arranged.Shots, Gathers(arranged.Shots).Windows) { IsLine = isLine };
}
