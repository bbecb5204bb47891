using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.Regularisation;

/// <summary>A header field that can order traces.</summary>
internal sealed record TraceKey(string Name, Func<TraceKeys, long> Of, Func<ReadOptions, HeaderField> Field)
{
    public static TraceKey Shot { get; } = new("shot", keys => keys.Shot, _ => TraceHeader.Shot);

    public static TraceKey Channel { get; } = new("channel", keys => keys.Channel, _ => TraceHeader.Channel);

    public static TraceKey Cdp { get; } = new("CDP", keys => keys.Cdp, _ => TraceHeader.Cdp);

    public static TraceKey Offset { get; } = new("offset", keys => keys.Offset, _ => TraceHeader.Offset);

    public static TraceKey Inline { get; } =
        new("inline", keys => keys.Inline, options => TraceHeader.At(options.InlineByte, "--inline-byte"));

    public static TraceKey Crossline { get; } =
        new("crossline", keys => keys.Crossline, options => TraceHeader.At(options.CrosslineByte, "--crossline-byte"));

    /// <summary>The keys that count things, unlike the offset, which measures.</summary>
    public static IReadOnlyList<TraceKey> Numbers { get; } = [Shot, Channel, Cdp, Inline, Crossline];
}
