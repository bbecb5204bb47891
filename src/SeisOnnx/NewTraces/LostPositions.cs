using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.NewTraces;

internal enum Position
{
    Kept,
    Given,
    Unknown,
}

/// <summary>Some programs zero a dead trace's coordinates, or its whole header. This gives it the position that its neighbours imply.</summary>
internal sealed class LostPositions
{
    private readonly TraceFile _file;
    private readonly TraceIndex _index;
    private readonly LiveNeighbours _neighbours;
    private readonly HeaderBlender _blender;
    private readonly bool _big;

    // What the file's recorded traces have, judged by the first, the middle and the last of them.
    private readonly HeaderPoint[] _points;
    private readonly bool _hasOffsets;
    private readonly bool _hasLines;
    private readonly bool _hasKeys;

    public LostPositions(TraceFile file, TraceIndex index, LiveNeighbours neighbours)
    {
        _file = file;
        _index = index;
        _neighbours = neighbours;
        _blender = new HeaderBlender(file.Layout, index);
        _big = file.Layout.Codec.BigEndian;
        var live = neighbours.Live;
        byte[][] usual =
            live.Count == 0 ? [] : [file.ReadHeader(live[0]), file.ReadHeader(live[live.Count / 2]), file.ReadHeader(live[^1])];
        bool suFloats = file.Layout.Container == Container.Su && usual.Any(header => SuHeader.HoldsFloats(header, _big, SuHeader.TimeAxis));
        _points =
        [
            .. HeaderPoint.All.Where(point =>
                usual.Any(header => point.Read(header, _big) != 0) && !(suFloats && point == HeaderPoint.Midpoint)
            ),
        ];
        _hasOffsets = usual.Any(header => TraceHeader.Offset.Read(header, _big) != 0);
        _hasLines = usual.Any(header => Lines(header) != 0);
        _hasKeys = usual.Length > 0 && usual.All(header => !LacksKeys(header));
    }

    /// <summary>Fills in what a missing trace's header lacks. A header that has its position is left alone.</summary>
    public Position Fill(int trace, byte[] header)
    {
        bool blank = _hasKeys && LacksKeys(header);
        HeaderPoint[] lacking = Array.FindAll(_points, point => point.Read(header, _big) == 0);
        if (!blank && lacking.Length == 0)
        {
            return Position.Kept;
        }
        if (_neighbours.InLine(trace) is not [var near, var far])
        {
            return Position.Unknown;
        }
        double share = (double)near.Steps / (near.Steps - far.Steps);
        HeaderPart[] parts = [new(_file.ReadHeader(near.Trace), 1 - share), new(_file.ReadHeader(far.Trace), share)];
        lacking = Array.FindAll(lacking, point => !PassesZero(point.Read(parts[0].Header, _big), point.Read(parts[1].Header, _big), share));
        if (blank && HeaderPoint.All.All(point => point.Read(header, _big) == 0))
        {
            if (lacking.Length == 0 && !_hasOffsets && !_hasLines)
            {
                return Position.Unknown;
            }
            Rebuild(parts, header);
            return Position.Given;
        }
        if (lacking.Length == 0)
        {
            return Position.Kept;
        }
        Place(lacking, parts, header);
        return Position.Given;
    }

    // Zero is a true coordinate where the line runs through the origin.
    private static bool PassesZero(Complex near, Complex far, double share)
    {
        double spacing = (far - near).Magnitude;
        return share > 0
            ? near.Magnitude + far.Magnitude <= 1.5 * spacing
            : (near + share * (far - near)).Magnitude <= -2 * share * spacing;
    }

    // Whatever the blank header does hold stays, and so do the time and scale that its samples were restored on.
    private void Rebuild(HeaderPart[] parts, byte[] header)
    {
        byte[] own = [.. header];
        _blender.Blend(parts, header);
        _blender.BlendField(TraceHeader.LineSequence, parts, header);
        HeaderField[] fields = [TraceHeader.LineSequence, TraceHeader.FileSequence, TraceHeader.Samples, TraceHeader.Interval];
        HeaderField[] kept =
        [
            .. fields.Where(field => field.Read(own, _big) != 0 || _file.Layout.LengthsVary),
            TraceHeader.Identification,
            TraceHeader.DelayMilliseconds,
            TraceHeader.Weighting,
        ];
        foreach (var field in kept)
        {
            field.Write(header, _big, field.Read(own, _big));
        }
        _blender.Align(header);
    }

    private void Place(HeaderPoint[] lacking, HeaderPart[] parts, byte[] header)
    {
        if (_points.All(point => point.Read(header, _big) == 0))
        {
            TraceHeader.CoordinateScalar.Write(header, _big, TraceHeader.CoordinateScalar.Read(parts[0].Header, _big));
            TraceHeader.CoordinateUnits.Write(header, _big, TraceHeader.CoordinateUnits.Read(parts[0].Header, _big));
        }
        foreach (var point in lacking)
        {
            _blender.BlendPoint(point, parts, header);
        }
        if (TraceHeader.Offset.Read(header, _big) == 0)
        {
            _blender.BlendOffset(parts, header);
        }
    }

    private Complex Lines(byte[] header) =>
        new(_index.InlineField?.Read(header, _big) ?? 0, _index.CrosslineField?.Read(header, _big) ?? 0);

    // Bytes 9 to 28 hold the shot, channel and CDP numbers.
    private bool LacksKeys(byte[] header) =>
        TraceHeader.IsBlank(header.AsSpan(8, 20)) && TraceHeader.Offset.Read(header, _big) == 0 && Lines(header) == 0;
}
