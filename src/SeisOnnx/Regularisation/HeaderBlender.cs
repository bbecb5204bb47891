using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Regularisation;

/// <summary>Makes the header of a created trace from the recorded traces around it: the nearest one's, with every measure interpolated.</summary>
internal sealed class HeaderBlender(TraceLayout layout, ReadOptions options)
{
    private readonly bool _big = layout.Codec.BigEndian;

    // Each field that varies smoothly along a line, with its scalar if it has one.
    private readonly (HeaderField Field, HeaderField? Scalar)[] _fields =
    [
        .. new[]
        {
            TraceHeader.SourceX,
            TraceHeader.SourceY,
            TraceHeader.GroupX,
            TraceHeader.GroupY,
            TraceHeader.CdpX,
            TraceHeader.CdpY,
        }.Select(field => (field, (HeaderField?)TraceHeader.CoordinateScalar)),
        .. Enumerable.Range(0, 7).Select(i => (new HeaderField(41 + 4 * i), (HeaderField?)TraceHeader.ElevationScalar)),
        (TraceHeader.ShotPoint, TraceHeader.ShotPointScalar),
        // Uphole times, statics and mute times.
        .. ((int[])[95, 97, 99, 101, 103, 111, 113]).Select(position => (new HeaderField(position, 2), (HeaderField?)null)),
        .. TraceKey
            .Numbers.Select(key => key.Field(options))
            .Concat([TraceHeader.FileSequence, TraceHeader.SourcePoint, TraceHeader.CdpTrace, TraceHeader.Offset])
            .Select(field => (field, (HeaderField?)null)),
    ];

    public void Blend(IReadOnlyList<(byte[] Header, double Weight)> parts, Span<byte> header)
    {
        parts.MaxBy(part => part.Weight).Header.CopyTo(header);
        foreach (var (field, scalar) in _fields)
        {
            double Factor(ReadOnlySpan<byte> from) => scalar is { } known ? TraceHeader.Factor(known.Read(from, _big)) : 1;
            // Equal fields are copied, which also leaves alone whatever else a file keeps in these bytes.
            if (
                parts.Any(part =>
                    field.Read(part.Header, _big) != field.Read(parts[0].Header, _big) || Factor(part.Header) != Factor(parts[0].Header)
                )
            )
            {
                double value = parts.Sum(part => part.Weight * field.Read(part.Header, _big) * Factor(part.Header)) / Factor(header);
                field.Write(header, _big, int.CreateSaturating(Math.Floor(value + 0.5 + 1e-6)));
            }
        }
        TraceHeader.Identification.Write(header, _big, TraceHeader.DeadCode);

        // Revision 2's first extension repeats elevations, coordinates and the offset as doubles, which override the integers.
        foreach (int position in HasExtension(header) ? [.. Enumerable.Range(0, 12).Select(i => 33 + 8 * i), 161, 169] : (int[])[])
        {
            var field = new HeaderField(TraceHeader.Bytes + position, 8);
            field.Write(
                header,
                _big,
                BitConverter.DoubleToInt64Bits(
                    parts.Sum(part => part.Weight * BitConverter.Int64BitsToDouble(field.Read(part.Header, _big)))
                )
            );
        }
    }

    /// <summary>Makes the extension's long copies of the sequence, shot and CDP numbers agree with the main header.</summary>
    public void Align(Span<byte> header)
    {
        HeaderField[] originals = HasExtension(header)
            ? [TraceHeader.LineSequence, TraceHeader.FileSequence, TraceHeader.Shot, TraceHeader.Cdp]
            : [];
        for (int i = 0; i < originals.Length; i++)
        {
            var copy = new HeaderField(TraceHeader.Bytes + 1 + 8 * i, 8);
            if (copy.Read(header, _big) != 0 && originals[i].Read(header, _big) is not 0 and var value)
            {
                copy.Write(header, _big, value);
            }
        }
    }

    private static bool HasExtension(ReadOnlySpan<byte> header) =>
        header.Length >= 2 * TraceHeader.Bytes && TextHeader.Lines(header.Slice(2 * TraceHeader.Bytes - 8, 8)) is ["SEG00001"];
}
