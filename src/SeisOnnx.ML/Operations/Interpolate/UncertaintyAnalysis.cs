using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>How the uncertainty of traces that are restored within panels fits a survey.</summary>
internal sealed record UncertaintyAnalysis : Analysis
{
    /// <summary>What every standard deviation is multiplied by, as the errors of hidden traces suggest.</summary>
    [Range(0.01, 100.0)]
    public double? Factor { get; init; }

    /// <summary>How many traces were hidden to find that, or null if it was given.</summary>
    [JsonInclude]
    internal int? HiddenTraces { get; init; }
}

/// <summary>Says what the deviations were calibrated on.</summary>
internal sealed class UncertaintyReport(UncertaintyAnalysis analysis) : StepReport
{
    public override void Describe(Result result) =>
        result.Add(
            "Error bars",
            analysis.HiddenTraces switch
            {
                null => $"scaled by {analysis.Factor:F2}, as the analysis says",
                0 => "not calibrated, as the file has too few traces to hide",
                var hidden => $"scaled by {analysis.Factor:F2}, to fit the errors of {hidden:N0} hidden traces",
            },
            ("uncertaintyFactor", analysis.Factor)
        );
}
