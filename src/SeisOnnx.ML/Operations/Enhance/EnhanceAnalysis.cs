using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.Enhancement;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>The band of an image, for a network that widens it.</summary>
internal sealed record EnhanceAnalysis : Analysis
{
    /// <summary>The frequency at which the low-pass to undo halves the amplitude. A lower one sharpens more.</summary>
    [Range(1e-3, 1e6)]
    public double? CornerHz { get; init; }

    /// <summary>The same for a file that states no sample interval, where the Nyquist frequency is 0.5. It counts only without cornerHz.</summary>
    [Range(1e-4, 10.0)]
    public double? CornerCyclesPerSample { get; init; }

    /// <summary>For the networks of releases 0.1 and 0.2: in cycles a sample, for each section, cube or gather that is cut into several panels.</summary>
    [JsonInclude]
    internal Dictionary<int, double>? CornersByGrid { get; init; }

    /// <summary>One corner for the whole survey.</summary>
    internal static EnhanceAnalysis Of(Survey survey, Work work)
    {
        double corner = BandCorner.Of(survey, work);
        return survey.SampleIntervalMicroseconds > 0
            ? new() { CornerHz = Math.Round(corner * 1e6) / survey.SampleIntervalMicroseconds }
            : new() { CornerCyclesPerSample = corner };
    }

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

    /// <summary>The corner for a grid of a survey in cycles a sample, or zero if each row is to judge its own.</summary>
    internal double CornerIn(Survey survey, int grid) =>
        CornerHz * (survey.SampleIntervalMicroseconds / 1e6) ?? CornerCyclesPerSample ?? CornersByGrid?.GetValueOrDefault(grid) ?? 0;
}
