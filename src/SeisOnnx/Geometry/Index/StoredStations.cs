using System.Numerics;
using System.Runtime.CompilerServices;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>A trace's source and receiver as its header holds them, with the scalar of all its coordinates.</summary>
internal struct StoredStations
{
    public int SourceX;
    public int SourceY;
    public int GroupX;
    public int GroupY;
    public short Scalar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static StoredStations Read(ReadOnlySpan<byte> header, bool big) =>
        new()
        {
            SourceX = TraceMarks.Word(header, TraceHeader.SourceX.Byte, big),
            SourceY = TraceMarks.Word(header, TraceHeader.SourceY.Byte, big),
            GroupX = TraceMarks.Word(header, TraceHeader.GroupX.Byte, big),
            GroupY = TraceMarks.Word(header, TraceHeader.GroupY.Byte, big),
            Scalar = TraceMarks.HalfWord(header, TraceHeader.CoordinateScalar.Byte, big),
        };

    /// <summary>In the file's own units.</summary>
    public readonly Stations Scaled()
    {
        double factor = TraceHeader.Factor(Scalar);
        return new(factor * new Complex(SourceX, SourceY), factor * new Complex(GroupX, GroupY));
    }
}
