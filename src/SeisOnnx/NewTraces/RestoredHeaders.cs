using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

/// <summary>Makes the headers of restored traces those of live ones: they get their neighbours' identification code, and any position that they lack.</summary>
internal sealed class RestoredHeaders
{
    private readonly TraceTable _table;
    private readonly LiveNeighbours _neighbours;
    private readonly bool _big;

    // The delay and the weighting factor, where no recorded trace has them at zero.
    private readonly Lazy<HeaderField[]> _neverZero;

    private RestoredHeaders(TraceTable table, LiveNeighbours neighbours)
    {
        _table = table;
        _neighbours = neighbours;
        _big = table.File.Layout.Codec.BigEndian;
        _neverZero = new(FindNeverZero);
    }

    /// <summary>Replaces the headers that change, and adds any warning to the writer's. The last argument gives a trace's place in the output.</summary>
    public static void Write(
        TraceTable table,
        SurveyGeometry geometry,
        IReadOnlyList<int> restored,
        TraceWriter writer,
        Func<int, int> placeOf
    )
    {
        if (restored.Count == 0 || table.File.Layout.HeaderBytes == 0 || writer.Layout.HeaderBytes == 0)
        {
            return;
        }
        var neighbours = new LiveNeighbours(table.Index.States, geometry.Grids);
        var headers = new RestoredHeaders(table, neighbours);
        var positions = new LostPositions(table.File, table.Index, neighbours);
        List<int> given = [];
        List<int> unknown = [];
        // A trace that was masked for an experiment, and then restored, still has its own header.
        foreach (int trace in restored.Where(trace => table.Index.States[trace] == TraceState.Missing && neighbours.Live.Count > 0))
        {
            byte[] header = table.File.ReadHeader(trace);
            var position = positions.Fill(trace, header);
            if (position != Position.Kept)
            {
                (position == Position.Given ? given : unknown).Add(trace);
            }
            bool recoded = headers.Recode(trace, header, position == Position.Given);
            bool retimed = headers.CopyTimeAndScale(trace, header);
            if (position == Position.Given || recoded || retimed)
            {
                writer.ReplaceHeader(placeOf(trace), header);
            }
        }
        if (given.Count > 0)
        {
            writer.Warnings.Add(
                $"{table.File.Path} has {given.Count:N0} dead traces whose headers lack a position, from trace {given[0] + 1:N0} on. "
                    + "They were restored at positions interpolated from their neighbours'."
            );
        }
        if (unknown.Count > 0)
        {
            writer.Warnings.Add(
                $"{table.File.Path} has {unknown.Count:N0} dead traces whose headers lack a position, from trace {unknown[0] + 1:N0} on. "
                    + "They were restored, but still lack it: set their headers before you sort or stack them."
            );
        }
    }

    private bool Recode(int trace, byte[] header, bool placed)
    {
        if (!TraceHeader.IsFlaggedDead(header, _big) && !(placed && TraceHeader.Identification.Read(header, _big) == 0))
        {
            return false;
        }
        var inLine = _neighbours.InLine(trace);
        int donor = inLine.Length > 0 ? inLine[0].Trace : _neighbours.NearestInFile(trace);
        long code = TraceHeader.Identification.Read(_table.File.ReadHeader(donor), _big);
        // A neighbour from another gather may be another component.
        if (inLine.Length == 0 && TraceCodes.IsComponent((int)code) && _table.Components[trace] != 0)
        {
            code = _table.Components[trace];
        }
        // Zero says only that the code is unset.
        TraceHeader.Identification.Write(header, _big, code == 0 ? TraceHeader.LiveCode : code);
        return true;
    }

    // A zero that no recorded trace has was blanked. The samples were then restored on the time and scale of the nearest recorded trace.
    private bool CopyTimeAndScale(int trace, byte[] header)
    {
        bool copied = false;
        foreach (var field in _neverZero.Value.Where(field => field.Read(header, _big) == 0))
        {
            byte[] donor = _table.File.ReadHeader(_neighbours.NearestInFile(trace));
            field.Write(header, _big, field.Read(donor, _big));
            if (field == TraceHeader.DelayMilliseconds && _table.File.Layout.Container == Container.Segy)
            {
                TraceHeader.TimeScalar.Write(header, _big, TraceHeader.TimeScalar.Read(donor, _big));
            }
            copied = true;
        }
        return copied;
    }

    private HeaderField[] FindNeverZero()
    {
        HeaderField[] fields = [TraceHeader.DelayMilliseconds, TraceHeader.Weighting];
        foreach (int trace in _neighbours.Live.TakeWhile(_ => fields.Length > 0))
        {
            byte[] header = _table.File.ReadHeader(trace);
            fields = Array.FindAll(fields, field => field.Read(header, _big) != 0);
        }
        return fields;
    }
}
