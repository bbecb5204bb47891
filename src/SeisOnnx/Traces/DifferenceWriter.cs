using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx;

/// <summary>Writes what a step removed: its input less its output as that was stored, under the input's headers.</summary>
internal sealed class DifferenceWriter(Survey input, string path, string? format) : IDisposable
{
    private readonly TraceWriter _writer = new(input.File, path, format);

    /// <summary>Returns the warnings.</summary>
    public IReadOnlyList<string> Write(TraceFile output, Work work)
    {
        var (before, after) = (input.File.Layout, output.Layout);
        _writer.CopyTraces(work);
        input.File.Visit(work, "Writing what was removed", (first, count, records) =>
        {
            byte[] results = new byte[count * after.RecordBytes];
            output.ReadRecords(first, results);
            float[] removed = new float[before.Samples],
                kept = new float[before.Samples];
            for (int i = 0; i < count; i++)
            {
                before.Codec.Decode(records[(i * before.RecordBytes + before.HeaderBytes)..], removed);
                after.Codec.Decode(results.AsSpan(i * after.RecordBytes + after.HeaderBytes), kept);
                bool missing = input.Index.States[first + i] == TraceState.Missing;
                for (int t = 0; t < removed.Length; t++)
                {
                    removed[t] = !missing && float.IsFinite(removed[t] - kept[t]) ? removed[t] - kept[t] : 0;
                }
                _writer.Replace(first + i, 0, removed);
            }
        });
        _writer.Commit(input.Geometry, work);
        return _writer.Warnings;
    }

    public void Dispose() => _writer.Dispose();
}
