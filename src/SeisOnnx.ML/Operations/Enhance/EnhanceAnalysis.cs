using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.Enhancement;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>The band of an image, for a network that widens it.</summary>
internal sealed record EnhanceAnalysis : Analysis
{
    /// <summary>The frequency at which the low-pass to undo halves the amplitude.</summary>
    [Range(1e-3, 1e6)]
    public double? CornerHz { get; init; }

    /// <summary>In cycles a sample, for each section, cube or gather that is cut into several panels, so that they are all sharpened alike.</summary>
    [JsonInclude]
    internal Dictionary<int, double>? CornersByGrid { get; init; }

    internal static EnhanceAnalysis ByGrid(Survey survey, Func<double[], double> findCorner, Work work)
    {
        Dictionary<int, double> corners = [];
        foreach (var panels in survey.Windows().GroupBy(window => window.Grid).Where(grid => grid.Count() > 1))
        {
            var random = new SeededRandom(0);
            var sampled = panels.OrderBy(_ => random.Uniform()).Take(BandEdgeStage.SampledPanels);
            corners[panels.Key] = findCorner(BandEdge.Sampled(survey, [.. sampled], work));
        }
        return new() { CornersByGrid = corners.Count > 0 ? corners : null };
    }
}
