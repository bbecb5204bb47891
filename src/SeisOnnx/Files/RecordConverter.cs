using System.Runtime.InteropServices;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Gives the records of one layout the container, byte order and sample format of another. Any thread may use it.</summary>
internal sealed class RecordConverter(TraceLayout from, TraceLayout to)
{
    public HeaderTranslator Headers { get; } = new(from, to);

    /// <summary>Returns how many samples had to be clipped. A longer record keeps what it had after the samples.</summary>
    public int Convert(int trace, ReadOnlySpan<byte> record, Span<byte> converted)
    {
        Headers.Translate(trace, record[..from.HeaderBytes], converted[..to.HeaderBytes]);
        int size = to.Codec.Bytes;
        var stored = record[from.HeaderBytes..];
        var target = converted.Slice(to.HeaderBytes, from.Samples * size);
        if (from.Codec == to.Codec)
        {
            stored.CopyTo(target);
            return 0;
        }
        if (to.Codec.Format == SampleFormat.Ieee && !from.Codec.Format.IsWide())
        {
            var values = MemoryMarshal.Cast<byte, float>(target);
            from.Codec.Decode(stored, values);
            return to.Codec.BigEndian ? to.Codec.Encode(values, target) : 0;
        }
        if (from.Codec.Format == to.Codec.Format)
        {
            // Only the byte order changes, so every sample keeps its bits.
            stored.CopyTo(target);
            for (int at = 0; at < target.Length; at += size)
            {
                target.Slice(at, size).Reverse();
            }
            return 0;
        }
        return Scale(record, 1, target);
    }

    /// <summary>Converts a record's samples times a factor, and returns how many had to be clipped.</summary>
    public int Scale(ReadOnlySpan<byte> record, double factor, Span<byte> samples)
    {
        var stored = record[from.HeaderBytes..];
        int clipped = 0;
        for (int t = 0; t < from.Samples; t++)
        {
            double value = factor * from.Codec.Read(stored[(t * from.Codec.Bytes)..]);
            clipped += to.Codec.Write(value, samples[(t * to.Codec.Bytes)..]) ? 0 : 1;
        }
        return clipped;
    }
}
