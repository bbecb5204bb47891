using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;

namespace SeisOnnx.ML.Operations;

/// <summary>What stands between marine data as it was recorded and the model that predicts its multiples.</summary>
internal sealed record MultiplesAnalysis : Analysis
{
    /// <summary>When the sea floor's reflection first peaks at zero offset, where the water is shallowest. Nothing changes before its multiple.</summary>
    [Range(1.0, 20_000.0)]
    public double? SeaFloorMs { get; init; }

    /// <summary>The same where the water is deepest. A gather that is worked on alone looks for its own floor between the two.</summary>
    [Range(1.0, 20_000.0)]
    public double? DeepestSeaFloorMs { get; init; }

    /// <summary>How long after the shot the wavelet peaks. It is part of the sea floor's time, and not of the water layer's period.</summary>
    [Range(0.0, 1000.0)]
    public double? WaveletDelayMs { get; init; }

    /// <summary>The power of time by which the data was multiplied, less 0.5 if its waves spread in three dimensions.</summary>
    [Range(-2.0, 4.0)]
    public double? GainPower { get; init; }

    /// <summary>For a line: where the signal's band ends. The prediction is made on samples that are just fine enough for it.</summary>
    [Range(1.0, 1e6)]
    public double? HighestHz { get; init; }

    /// <summary>For a line: the power of the obliquity factor. Data with both ghosts has -1, and deghosted data 1.</summary>
    [Range(-1, 1)]
    public int? Obliquity { get; init; }

    /// <summary>For a streamer line: whether the traces at its ends may stand for those that were not shot beyond them.</summary>
    public bool? ExtendsBeyondEnds { get; init; }

    /// <summary>For a line: whether the decay of the sea floor's reflection with offset, and its curve, are used to make the near offsets.</summary>
    public bool? FollowsSeaFloor { get; init; }

    [JsonInclude]
    internal Calibration? Calibration { get; init; }

    /// <summary>Why each gather is worked on alone, as the end of a sentence about the file; or null for a line.</summary>
    [JsonInclude]
    internal string? WhyNoLine { get; init; }

    /// <summary>Whether the sea floor's multiple was found at twice its time.</summary>
    [JsonInclude]
    internal bool SeaFloorConfirmed { get; init; }

    /// <summary>Warnings, each of which goes on from the file's name.</summary>
    [JsonInclude]
    internal string[] Doubts { get; init; } = [];

    internal SeaFloor? SeaFloor =>
        SeaFloorMs is { } time
            ? new(time / 1000, Math.Max(time, DeepestSeaFloorMs ?? 0) / 1000, Math.Min(time, WaveletDelayMs ?? 0) / 1000)
            : null;

    /// <summary>With the gain that suits SRME within a survey's gathers.</summary>
    internal MultiplesAnalysis WithinGathers(SurveyInspection inspection) =>
        this with
        {
            GainPower = GainPower ?? GatherSrme.FindGainPower(Numerics.Subsample.Evenly(inspection.Gathers, 2), SeaFloor!),
        };

    /// <summary>With a line's calibration.</summary>
    internal MultiplesAnalysis Calibrated(MarineLine line, Work work)
    {
        var given = new CalibrationChoices
        {
            GainPower = GainPower,
            Obliquity = Obliquity,
            ExtendsBeyondEnds = ExtendsBeyondEnds,
            FollowsSeaFloor = FollowsSeaFloor,
        };
        var calibration = CalibrationSearch.Of(line, given, work);
        return this with
        {
            Calibration = calibration,
            GainPower = calibration.GainPower,
            Obliquity = calibration.Obliquity,
            ExtendsBeyondEnds = calibration.ExtendsBeyondEnds,
            FollowsSeaFloor = calibration.SeaFloor is not null,
        };
    }
}
