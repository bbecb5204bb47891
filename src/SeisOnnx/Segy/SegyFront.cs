using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>The text and binary headers of an output.</summary>
internal static class SegyFront
{
    private const int ByteOrderMark = 0x01020304;

    /// <summary>A count for a two-byte field, or zero if it does not fit.</summary>
    public static long Short(double value) => value <= ushort.MaxValue ? (long)Math.Round(value) : 0;

    /// <summary>The input's headers, changed only where they would no longer describe the output.</summary>
    public static byte[] Update(byte[] front, TraceLayout input, TraceLayout output, Action<string> warn)
    {
        bool big = output.Codec.BigEndian;
        bool swapped = input.Codec.BigEndian != big;
        bool relabelled = SegyReadings.Label(front, input.Codec.BigEndian) != output.Codec.Format;
        if (swapped)
        {
            HeaderOrder.SwapFront(front, input.Codec.BigEndian, output.HeaderBytes / TraceHeader.Bytes - 1);
        }
        BinaryHeader.Format.Write(front, big, (int)output.Codec.Format);
        if (output is { Salvaged: true, Revision: 2 })
        {
            Recount(front, output);
            BinaryHeader.Trailers.Write(front, big, 0);
        }
        if (output.Revision < 2 && ((relabelled && !IsOfRevision1(output.Codec.Format)) || (swapped && !big)))
        {
            RaiseRevision(front, output, warn);
        }
        else if (swapped && output.Revision == 2)
        {
            BinaryHeader.ByteOrderMark.Write(front, big, ByteOrderMark);
        }
        return front;
    }

    /// <summary>Corrects revision 2's count of traces, if the file gives one.</summary>
    public static void Recount(byte[] front, TraceLayout layout)
    {
        if (layout.Revision == 2 && BinaryHeader.Traces.Read(front, layout.Codec.BigEndian) != 0)
        {
            BinaryHeader.Traces.Write(front, layout.Codec.BigEndian, layout.Traces);
        }
    }

    /// <summary>Headers for traces that had none: revision 1 where that can describe them, else revision 2.</summary>
    public static byte[] Create(TraceLayout layout, string title)
    {
        bool big = layout.Codec.BigEndian;
        byte[] front = new byte[BinaryHeader.End];
        TextHeader.Create(title, "CDP AT BYTE 21, INLINE AT BYTE 189, CROSSLINE AT BYTE 193").CopyTo(front, 0);
        BinaryHeader.Interval.Write(front, big, Short(layout.IntervalMicroseconds));
        BinaryHeader.Samples.Write(front, big, Short(layout.Samples));
        BinaryHeader.Format.Write(front, big, (int)layout.Codec.Format);
        BinaryHeader.FixedLength.Write(front, big, 1);
        bool first = RevisionFor(layout) == 1;
        BinaryHeader.MajorRevision.Write(front, big, first ? 1 : 2);
        if (!first)
        {
            BinaryHeader.ByteOrderMark.Write(front, big, ByteOrderMark);
            BinaryHeader.LongSamples.Write(front, big, layout.Samples);
            BinaryHeader.LongInterval.Write(front, big, BitConverter.DoubleToInt64Bits(layout.IntervalMicroseconds));
        }
        return front;
    }

    /// <summary>The revision that <see cref="Create"/> gives.</summary>
    public static int RevisionFor(TraceLayout layout) =>
        layout is { Codec.BigEndian: true, Samples: <= ushort.MaxValue }
        && Short(layout.IntervalMicroseconds) == layout.IntervalMicroseconds
        && IsOfRevision1(layout.Codec.Format)
            ? 1
            : 2;

    /// <summary>The unit of length that a file's binary header states.</summary>
    public static LengthUnit UnitOf(TraceFile file) =>
        file.Layout.Container != Container.Segy
            ? LengthUnit.Unstated
            : BinaryHeader.MeasurementSystem.Read(file.ReadFront(), file.Layout.Codec.BigEndian) switch
            {
                1 => LengthUnit.Metres,
                2 => LengthUnit.Feet,
                _ => LengthUnit.Unstated,
            };

    private static bool IsOfRevision1(SampleFormat format) =>
        format is SampleFormat.Ibm or SampleFormat.Int32 or SampleFormat.Int16 or SampleFormat.Ieee or SampleFormat.Int8;

    // Revision 2 gives a meaning to bytes that were free before, so whatever they held must go.
    private static void RaiseRevision(byte[] front, TraceLayout layout, Action<string> warn)
    {
        bool big = layout.Codec.BigEndian;
        var counts = front.AsSpan(3260..3300);
        var offsets = front.AsSpan(3506..3532);
        if (counts.ContainsAnyExcept((byte)0) || offsets.ContainsAnyExcept((byte)0))
        {
            warn("needs SEG-Y revision 2, which uses bytes 3261 to 3300 and 3507 to 3532. What the input kept there was cleared.");
        }
        counts.Clear();
        offsets.Clear();
        BinaryHeader.MajorRevision.Write(front, big, 2);
        BinaryHeader.MinorRevision.Write(front, big, 0);
        BinaryHeader.ByteOrderMark.Write(front, big, ByteOrderMark);
        BinaryHeader.FixedLength.Write(front, big, layout.LengthsVary ? 0 : 1);
        BinaryHeader.ExtendedTextHeaders.Write(front, big, (front.Length - BinaryHeader.End) / BinaryHeader.TextBytes);
        BinaryHeader.LongExtraHeaders.Write(front, big, layout.HeaderBytes / TraceHeader.Bytes - 1);
        BinaryHeader.LongSamples.Write(front, big, layout.Samples > ushort.MaxValue ? layout.Samples : 0);
    }
}
