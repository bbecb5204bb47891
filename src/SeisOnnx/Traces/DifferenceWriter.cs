using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx;

/// <summary>Writes what a step removed: its input less its output as that was stored, under the input's headers.</summary>
internal sealed class DifferenceWriter : IDisposable
{
    private readonly Survey _input;
    private readonly int[]? _selected;
    private readonly TraceFile _source;
    private readonly TraceWriter _writer;

    /// <param name="input">The step's.</param>
    /// <param name="selected">The traces that its output holds, if not all.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="format">Its sample format, if not the input's.</param>
    public DifferenceWriter(Survey input, int[]? selected, string path, string? format)
    {
        _input = input;
        _selected = selected;
        _source = selected is null ? input.File : new SelectedFile(input.File, selected);
        _writer = new(_source, path, format);
    }

    /// <summary>Returns the warnings.</summary>
    public IReadOnlyList<string> Write(TraceFile output, Work work)
    {
        var (before, after) = (_source.Layout, output.Layout);
        _writer.CopyTraces(work);
        _source.Visit(work, "Writing what was removed", (first, count, records) =>
        {
            byte[] results = new byte[count * after.RecordBytes];
            output.ReadRecords(first, results);
            float[] removed = new float[before.Samples],
                kept = new float[before.Samples];
            for (int i = 0; i < count; i++)
            {
                before.Codec.Decode(records[(i * before.RecordBytes + before.HeaderBytes)..], removed);
                after.Codec.Decode(results.AsSpan(i * after.RecordBytes + after.HeaderBytes), kept);
                bool missing = _input.Index.States[_selected?[first + i] ?? first + i] == TraceState.Missing;
                for (int t = 0; t < removed.Length; t++)
                {
                    removed[t] = !missing && float.IsFinite(removed[t] - kept[t]) ? removed[t] - kept[t] : 0;
                }
                _writer.Replace(first + i, 0, removed);
            }
        });
        _writer.Commit(_selected is null ? _input.Geometry : null, work);
        return _writer.Warnings;
    }

    public void Dispose() => _writer.Dispose();
}
