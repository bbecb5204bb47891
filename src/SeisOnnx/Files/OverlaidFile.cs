namespace SeisOnnx.Files;

/// <summary>
/// The samples of a whole file, with those of some traces taken from the output that was written of just those. It lets whatever reads a
/// job's result go by the input's trace numbers. It owns the output, and has no headers to speak of.
/// </summary>
/// <param name="whole">The input.</param>
/// <param name="written">The output.</param>
/// <param name="chosen">The input's traces that the output holds, in rising order.</param>
internal sealed class OverlaidFile(TraceFile whole, TraceFile written, int[] chosen)
    : TraceFile(written.Path, written.Layout with { Traces = whole.Layout.Traces }, [])
{
    public override byte[] ReadFront() => written.ReadFront();

    public override byte[] ReadTrailer() => [];

    public override void ReadRecords(int first, Span<byte> records)
    {
        byte[] stored = new byte[whole.Layout.RecordBytes];
        float[] samples = new float[Layout.Samples];
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            int place = Array.BinarySearch(chosen, trace);
            if (place >= 0)
            {
                written.ReadRecords(place, records[..Layout.RecordBytes]);
                continue;
            }
            whole.ReadRecords(trace, stored);
            whole.Layout.Codec.Decode(stored.AsSpan(whole.Layout.HeaderBytes), samples);
            Layout.Codec.Encode(samples, records[Layout.HeaderBytes..Layout.RecordBytes]);
        }
    }

    public override void Dispose() => written.Dispose();
}
