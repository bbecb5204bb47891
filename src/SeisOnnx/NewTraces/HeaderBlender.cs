using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>A header, and its share in a new one. The shares add up to one.</summary>
internal readonly record struct HeaderPart(byte[] Header, double Weight);

/// <summary>Makes a header from those of the traces around it: the nearest one's, with every measure interpolated.</summary>
internal sealed class HeaderBlender(TraceLayout layout, TraceIndex index)
{
    private static readonly HeaderField[] Elevations = [.. Enumerable.Range(0, 7).Select(i => new HeaderField(41 + 4 * i))];

    // Uphole times, statics and mute times.
    private static readonly HeaderField[] Times = [.. ((int[])[95, 97, 99, 101, 103, 111, 113]).Select(at => new HeaderField(at, 2))];

    // The extension's elevations and depths, and its offset.
    private static readonly int[] WideLengths = [33, 41, 49, 57, 65, 73, 81, 89, 129];

    private readonly bool _big = layout.Codec.BigEndian;

    // Line numbers come last, as a file may keep them in the bytes of any other field.
    private readonly HeaderField[] _numbers =
    [
        TraceHeader.FileSequence,
        TraceHeader.SourcePoint,
        TraceHeader.CdpTrace,
        .. TraceKey.Numbers.Select(key => key.Field(index)).OfType<HeaderField>(),
    ];

    public void Blend(HeaderPart[] parts, Span<byte> header)
    {
        parts.MaxBy(part => part.Weight).Header.CopyTo(header);
        foreach (var point in HeaderPoint.All)
        {
            BlendPoint(point, parts, header);
        }
        foreach (var field in Elevations)
        {
            BlendField(field, parts, header, TraceHeader.ElevationScalar);
        }
        foreach (var field in Times)
        {
            BlendField(field, parts, header);
        }
        BlendField(TraceHeader.ShotPoint, parts, header, TraceHeader.ShotPointScalar);
        bool measured = BlendOffset(parts, header);
        foreach (var field in _numbers)
        {
            BlendField(field, parts, header);
        }
        if (TraceExtension.IsIn(header))
        {
            foreach (int position in WideLengths)
            {
                BlendWide(TraceExtension.Wide(position), parts, header, default);
            }
            if (measured)
            {
                TraceExtension.Wide(129).Write(header, _big, 0);
            }
            TraceExtension.LastTrace.Write(header, _big, 0);
        }
    }

    /// <summary>Interpolates one point, under the header's own scalar.</summary>
    public void BlendPoint(HeaderPoint point, HeaderPart[] parts, Span<byte> header)
    {
        var scale = CoordinateScale.Of(header, _big);
        BlendField(point.X, parts, header, TraceHeader.CoordinateScalar, scale);
        BlendField(point.Y, parts, header, TraceHeader.CoordinateScalar, scale);
        if (TraceExtension.IsIn(header))
        {
            BlendWide(TraceExtension.Wide(point.Extension), parts, header, scale);
            BlendWide(TraceExtension.Wide(point.Extension + 8), parts, header, scale);
        }
    }

    /// <summary>
    /// Interpolates the offset. An unsigned one does not vary evenly where the spread passes the source, so there it is measured between
    /// the header's coordinates instead, and the result is true.
    /// </summary>
    public bool BlendOffset(HeaderPart[] parts, Span<byte> header)
    {
        BlendField(TraceHeader.Offset, parts, header);
        if (CoordinateScale.Of(header, _big).IsAngle || OffsetIsDistance(header))
        {
            return false;
        }
        foreach (var part in parts)
        {
            if (!OffsetIsDistance(part.Header))
            {
                return false;
            }
        }
        int sign = TraceHeader.Offset.Read(header, _big) < 0 ? -1 : 1;
        TraceHeader.Offset.Write(header, _big, sign * (long)Math.Round(Distance(header)));
        return true;
    }

    public void BlendField(
        HeaderField field,
        HeaderPart[] parts,
        Span<byte> header,
        HeaderField? scalar = null,
        CoordinateScale scale = default
    )
    {
        double Factor(ReadOnlySpan<byte> from) => scalar is { } known ? TraceHeader.Factor(known.Read(from, _big)) : 1;
        double factor = Factor(header);
        long first = field.Read(parts[0].Header, _big);
        bool equal = true;
        Span<(double, double)> values = stackalloc (double, double)[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            long stored = field.Read(parts[i].Header, _big);
            equal &= stored == first && Factor(parts[i].Header) == factor;
            values[i] = (stored * Factor(parts[i].Header), parts[i].Weight);
        }
        // Equal fields are copied, which also leaves alone whatever else a file keeps in these bytes.
        if (equal)
        {
            parts[0].Header.AsSpan(field.Byte - 1, field.Size).CopyTo(header[(field.Byte - 1)..]);
            return;
        }
        field.Write(header, _big, int.CreateSaturating(Math.Floor(scale.Mean(values, factor) / factor + 0.5 + 1e-6)));
    }

    /// <summary>Makes the extension's long copies of the sequence, shot and CDP numbers agree with the main header.</summary>
    public void Align(Span<byte> header)
    {
        HeaderField[] originals = TraceExtension.IsIn(header)
            ? [TraceHeader.LineSequence, TraceHeader.FileSequence, TraceHeader.Shot, TraceHeader.Cdp]
            : [];
        for (int i = 0; i < originals.Length; i++)
        {
            var copy = TraceExtension.Wide(1 + 8 * i);
            if (copy.Read(header, _big) != 0 && originals[i].Read(header, _big) is not 0 and var value)
            {
                copy.Write(header, _big, value);
            }
        }
    }

    private void BlendWide(HeaderField field, HeaderPart[] parts, Span<byte> header, CoordinateScale scale)
    {
        Span<(double, double)> values = stackalloc (double, double)[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            // A trace without the extension's values leaves the main header to speak for the new one.
            if (TraceHeader.IsBlank(parts[i].Header.AsSpan(TraceHeader.Bytes + 32, 104)) && field.Read(parts[i].Header, _big) == 0)
            {
                field.Write(header, _big, 0);
                return;
            }
            values[i] = (BitConverter.Int64BitsToDouble(field.Read(parts[i].Header, _big)), parts[i].Weight);
        }
        field.Write(header, _big, BitConverter.DoubleToInt64Bits(scale.Mean(values, 0)));
    }

    private double Distance(ReadOnlySpan<byte> header) =>
        (HeaderPoint.Receiver.Read(header, _big) - HeaderPoint.Source.Read(header, _big)).Magnitude;

    // Offsets and coordinates are both rounded, often to whole metres.
    private bool OffsetIsDistance(ReadOnlySpan<byte> header) =>
        Math.Abs(Math.Abs(TraceHeader.Offset.Read(header, _big)) - Distance(header)) <= 2 + 0.002 * Distance(header);
}
