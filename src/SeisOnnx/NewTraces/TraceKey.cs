using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A number that can order traces. Line numbers that were counted from coordinates have no field.</summary>
internal sealed record TraceKey(string Name, Func<TraceKeys, long> Of, Func<TraceIndex, HeaderField?> Field)
{
    public static TraceKey Shot { get; } = new("shot", keys => keys.Shot, _ => TraceHeader.Shot);

    public static TraceKey Channel { get; } = new("channel", keys => keys.Channel, _ => TraceHeader.Channel);

    public static TraceKey Cdp { get; } = new("CDP", keys => keys.Cdp, _ => TraceHeader.Cdp);

    public static TraceKey Offset { get; } = new("offset", keys => keys.Offset, _ => TraceHeader.Offset);

    public static TraceKey Inline { get; } = new("inline", keys => keys.Inline, index => index.InlineField);

    public static TraceKey Crossline { get; } = new("crossline", keys => keys.Crossline, index => index.CrosslineField);

    /// <summary>The keys that count things, unlike the offset, which measures.</summary>
    public static IReadOnlyList<TraceKey> Numbers { get; } = [Shot, Channel, Cdp, Inline, Crossline];
}
