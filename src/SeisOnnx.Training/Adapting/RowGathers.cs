using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.Segy;

namespace SeisOnnx.Training;

/// <summary>Makes a survey of an app's rows, with one gather for each line of each row, so that whatever learns from files can learn from them.</summary>
internal static class RowGathers
{
    private static readonly HeaderField Gather = new(9, 4);

    /// <summary>Writes the rows to a scratch file as Seismic Unix traces, with zeros after the shorter ones, and opens it.</summary>
    public static Survey Open(ScratchFile file, IReadOnlyList<SeismicPanel> rows, string? name = null, bool asValues = false)
    {
        int samples = rows.Max(row => row.ToPanel().Samples);
        byte[] record = new byte[TraceHeader.Bytes + sizeof(float) * samples];
        bool bigEndian = !BitConverter.IsLittleEndian;
        (int gathers, int traces) = (0, 0);
        foreach (var panel in rows.Select(row => asValues ? row.ToPanel() : row.ToRecorded()))
        {
            for (int trace = 0; trace < panel.Count; trace++)
            {
                Array.Clear(record);
                Gather.Write(record, bigEndian, gathers + 1 + trace / panel.Traces);
                TraceHeader.Channel.Write(record, bigEndian, 1 + trace % panel.Traces);
                MemoryMarshal.AsBytes(panel[trace]).CopyTo(record.AsSpan(TraceHeader.Bytes));
                RandomAccess.Write(file.Handle, record, (long)record.Length * traces++);
            }
            gathers += panel.Lines;
        }
        var layout = new TraceLayout(Container.Su, new SampleCodec(SampleFormat.Ieee, bigEndian), samples, traces, 0, TraceHeader.Bytes);
        var stored = new StoredTraceFile(
            new InputFile(name ?? file.Path, File.OpenHandle(file.Path, share: FileShare.ReadWrite | FileShare.Delete)),
            layout,
            []
        );
        var options = new ReadOptions { GatherBy = "shot" };
        return asValues ? Survey.ScanValues(stored, options, new Work()) : Survey.Scan(stored, options, new Work());
    }
}
