using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>Which events of a survey's CMP gathers are multiples.</summary>
internal sealed record RadonAnalysis : Analysis
{
    /// <summary>The offset at which moveouts are measured. The farthest is taken unless it is given.</summary>
    [Range(1.0, 1e6)]
    public double? ReferenceOffsetMetres { get; init; }

    /// <summary>An event that NMO leaves later than this at the reference offset is a multiple.</summary>
    [Range(0.001, 10_000.0)]
    public double? CutMs { get; init; }

    /// <summary>The largest such moveout that is modelled.</summary>
    [Range(0.001, 20_000.0)]
    public double? MostMoveoutMs { get; init; }

    /// <summary>The sea floor's time where the water is shallowest. Nothing changes before twice this. With zero, all times are worked on.</summary>
    [Range(0.0, 20_000.0)]
    public double? SeaFloorMs { get; init; }

    /// <summary>Those of the step's file, placed on this survey.</summary>
    [JsonInclude]
    internal Velocities[]? Velocities { get; init; }

    /// <summary>Warnings, each of which goes on from the file's name.</summary>
    [JsonInclude]
    internal string[] Doubts { get; init; } = [];
}
