using System.Numerics;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A pair of coordinates in a trace header, and their position in revision 2's extension.</summary>
internal sealed record HeaderPoint(HeaderField X, HeaderField Y, int Extension)
{
    public static HeaderPoint Source { get; } = new(TraceHeader.SourceX, TraceHeader.SourceY, 97);

    public static HeaderPoint Receiver { get; } = new(TraceHeader.GroupX, TraceHeader.GroupY, 113);

    public static HeaderPoint Midpoint { get; } = new(TraceHeader.CdpX, TraceHeader.CdpY, 161);

    public static IReadOnlyList<HeaderPoint> All { get; } = [Source, Receiver, Midpoint];

    /// <summary>The point as x + iy, with the scalar applied.</summary>
    public Complex Read(ReadOnlySpan<byte> header, bool big) =>
        TraceHeader.Factor(TraceHeader.CoordinateScalar.Read(header, big)) * new Complex(X.Read(header, big), Y.Read(header, big));
}
