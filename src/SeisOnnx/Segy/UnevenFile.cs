using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Traces of one length that follow each other on disk, from trace <paramref name="First"/> on.</summary>
internal readonly record struct TraceRun(int First, long Offset, int Samples);

/// <summary>Where all of a file's traces lie, where the last one ends, and whether the headers of other files lie between them.</summary>
internal sealed record TraceRuns(IReadOnlyList<TraceRun> All, long End, bool Joined);

/// <summary>Joined files, or traces of variable length, as one file of equal records. Short traces are padded with zeros.</summary>
internal sealed class UnevenFile(InputFile file, TraceLayout layout, TraceRuns runs, List<string> warnings)
    : TraceFile(file.Path, layout, warnings)
{
    private readonly int[] _firsts = [.. runs.All.Select(run => run.First)];

    public override byte[] ReadFront()
    {
        byte[] front = file.Peek(Layout.Label.Length, (int)Layout.FrontBytes - Layout.Label.Length);
        if (!runs.Joined)
        {
            return front;
        }
        SegyFront.Recount(front, Layout);
        if (Layout.Revision == 2)
        {
            BinaryHeader.Trailers.Write(front, Layout.Codec.BigEndian, Layout.TrailerBytes / BinaryHeader.TextBytes);
        }
        if (Layout.LengthsVary && Layout.Revision > 0)
        {
            BinaryHeader.FixedLength.Write(front, Layout.Codec.BigEndian, 0);
        }
        return front;
    }

    public override byte[] ReadTrailer() => file.Peek(runs.End, (int)Layout.TrailerBytes);

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            var run = RunOf(trace);
            int bytes = Layout.HeaderBytes + run.Samples * Layout.Codec.Bytes;
            file.Read(run.Offset + (long)(trace - run.First) * bytes, records[..bytes]);
            records[bytes..Layout.RecordBytes].Clear();
        }
    }

    public override int SamplesOf(int trace) => RunOf(trace).Samples;

    public override void Dispose() => file.Dispose();

    private TraceRun RunOf(int trace)
    {
        int found = Array.BinarySearch(_firsts, trace);
        return runs.All[found < 0 ? ~found - 1 : found];
    }
}
