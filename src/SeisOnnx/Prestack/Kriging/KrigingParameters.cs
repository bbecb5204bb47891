using System.Text.Json.Serialization;

namespace SeisOnnx.Prestack;

/// <summary>The shape of the events that are flattened before they are interpolated.</summary>
internal enum MoveoutKind
{
    None,

    /// <summary>Straight in offset, as surface waves and refractions are.</summary>
    Linear,

    /// <summary>Hyperbolic, as reflections are.</summary>
    Normal,
}

/// <summary>What is assumed of a survey's waves. Cross-validation chooses it, by how well hidden live traces come back.</summary>
/// <param name="Moveout">What is taken out first.</param>
/// <param name="OffsetWeight">How many metres of midpoint a metre of offset counts for. The less, the longer the windows are in offset.</param>
/// <param name="Support">The live traces in a window.</param>
/// <param name="Reciprocal">Whether a trace is like the one with its source and receiver exchanged.</param>
/// <param name="StationShare">The share of the signal that is peculiar to a trace's shot, and the same again to its receiver: statics and coupling.</param>
/// <remarks>A stage's settings leave out whatever is false, and these flags are true when they are absent. So they are always written.</remarks>
internal sealed record KrigingParameters(
    MoveoutKind Moveout,
    double OffsetWeight,
    int Support,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] bool Reciprocal = true,
    double StationShare = 0
)
{
    /// <summary>A usual share on land.</summary>
    public const double RoughStations = 0.06;

    /// <summary>Whether the first arrivals near the source are taken for <see cref="DirectWaves"/>, and not for reflections.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    public bool HasDirectWaves { get; init; } = true;

    /// <summary>Whether the survey's statics are taken out, if it has any.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Statics { get; init; }

    /// <summary>Whether the strengths of its shots and receivers are, if they differ.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StationGains { get; init; }

    /// <summary>Whether dips change so slowly with time that four time windows can share a covariance, and not only two. It halves the work.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SteadyDips { get; init; }

    /// <summary>What usually suits events of one shape.</summary>
    public static KrigingParameters For(MoveoutKind moveout, bool areal) =>
        moveout == MoveoutKind.Normal
            ? new(moveout, areal ? 0.1 : 0.2, areal ? 304 : 160)
            : new(moveout, 0.7, areal ? 304 : 160, StationShare: RoughStations);

    public override string ToString() =>
        Moveout switch
        {
            MoveoutKind.Normal => "normal moveout",
            MoveoutKind.Linear => "linear moveout",
            _ => "no moveout",
        };
}
