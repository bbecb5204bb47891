using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>The keys that place a trace in its survey.</summary>
internal record struct TraceKeys(int Shot, int Channel, int Cdp, int Offset, int Inline, int Crossline, int Chosen);

/// <summary>The header fields that are needed only while a file is being opened, as they are stored.</summary>
internal struct TraceMarks
{
    public int LineSequence;
    public int SourcePoint;
    public int CdpX;
    public int CdpY;
    public short Delay;
    public short TimeScalar;
    public short Weighting;
    public short Units;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TraceMarks Read(ReadOnlySpan<byte> header, bool big) =>
        new()
        {
            LineSequence = Word(header, TraceHeader.LineSequence.Byte, big),
            SourcePoint = Word(header, TraceHeader.SourcePoint.Byte, big),
            CdpX = Word(header, TraceHeader.CdpX.Byte, big),
            CdpY = Word(header, TraceHeader.CdpY.Byte, big),
            Delay = HalfWord(header, TraceHeader.DelayMilliseconds.Byte, big),
            TimeScalar = HalfWord(header, TraceHeader.TimeScalar.Byte, big),
            Weighting = HalfWord(header, TraceHeader.Weighting.Byte, big),
            Units = HalfWord(header, TraceHeader.CoordinateUnits.Byte, big),
        };

    /// <summary>The four-byte integer at a position. Every header passes through here, and this is faster than a <see cref="HeaderField"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Word(ReadOnlySpan<byte> header, int position, bool big)
    {
        int value = BitConverter.ToInt32(header[(position - 1)..]);
        return big ? BinaryPrimitives.ReverseEndianness(value) : value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static short HalfWord(ReadOnlySpan<byte> header, int position, bool big)
    {
        short value = BitConverter.ToInt16(header[(position - 1)..]);
        return big ? BinaryPrimitives.ReverseEndianness(value) : value;
    }
}
