namespace SeisOnnx.Geometry;

internal enum TraceState : byte
{
    Live,

    /// <summary>Flagged dead or dummy, constant, or without any sample other than zeros and nulls.</summary>
    Missing,

    /// <summary>Live, but with some NaN, infinite or null samples.</summary>
    Damaged,

    /// <summary>A place in a cube's grid that has no trace.</summary>
    Absent,

    /// <summary>It was missing, and now holds an estimate.</summary>
    Restored,

    /// <summary>It was recorded, and every sample has been remade.</summary>
    Changed,
}

internal static class TraceStates
{
    public static bool HasData(this TraceState state) => state is not (TraceState.Missing or TraceState.Absent);

    /// <summary>The state after a step that remakes every sample that there is.</summary>
    public static TraceState Changed(this TraceState state) => state is TraceState.Live or TraceState.Damaged ? TraceState.Changed : state;
}

/// <summary>What is odd about a trace's stored samples.</summary>
internal enum TraceTraits : byte
{
    None,

    /// <summary>Some or all of them are a null value.</summary>
    HasNulls,

    /// <summary>They are all one number other than zero.</summary>
    Constant,
}
