using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>The text and binary headers of an output.</summary>
internal static class SegyFront
{
    /// <summary>A count for a two-byte field, or zero if it does not fit.</summary>
    public static long Short(double value) => value <= ushort.MaxValue ? (long)Math.Round(value) : 0;

    /// <summary>The input's headers, changed only where they would no longer describe the file.</summary>
    public static byte[] Update(byte[] front, TraceLayout layout)
    {
        BinaryHeader.Format.Write(front, layout.Codec.BigEndian, (int)layout.Codec.Format);
        if (layout is { Salvaged: true, Revision: 2 })
        {
            Recount(front, layout);
            BinaryHeader.Trailers.Write(front, layout.Codec.BigEndian, 0);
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
        TextHeader
            .Create(
                title,
                "CDP AT BYTE 21, INLINE AT BYTE 189, CROSSLINE AT BYTE 193"
            )
            .CopyTo(front, 0);
        BinaryHeader.Interval.Write(front, big, Short(layout.IntervalMicroseconds));
        BinaryHeader.Samples.Write(front, big, Short(layout.Samples));
        BinaryHeader.Format.Write(front, big, (int)layout.Codec.Format);
        BinaryHeader.FixedLength.Write(front, big, 1);
        bool first =
            big
            && layout.Samples <= ushort.MaxValue
            && Short(layout.IntervalMicroseconds) == layout.IntervalMicroseconds
            && layout.Codec.Format
                is SampleFormat.Ibm
                    or SampleFormat.Int32
                    or SampleFormat.Int16
                    or SampleFormat.Ieee
                    or SampleFormat.Int8;
        BinaryHeader.MajorRevision.Write(front, big, first ? 1 : 2);
        if (!first)
        {
            BinaryHeader.ByteOrderMark.Write(front, big, 0x01020304);
            BinaryHeader.LongSamples.Write(front, big, layout.Samples);
            BinaryHeader.LongInterval.Write(front, big, BitConverter.DoubleToInt64Bits(layout.IntervalMicroseconds));
        }
        return front;
    }
}
