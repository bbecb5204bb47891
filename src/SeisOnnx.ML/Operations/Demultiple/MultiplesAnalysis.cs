using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>What stands between a marine line as it was recorded and the model that predicts its multiples.</summary>
internal sealed record MultiplesAnalysis : Analysis
{
    /// <summary>The power of time by which the data was multiplied, less 0.5 if its waves spread in three dimensions.</summary>
    [Range(-2.0, 4.0)]
    public double? GainPower { get; init; }

    [JsonInclude]
    internal Calibration? Calibration { get; init; }
}
