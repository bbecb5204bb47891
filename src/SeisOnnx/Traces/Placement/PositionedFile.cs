using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.Placement;

/// <summary>A file with the positions of a list in its headers, and the offsets and CDP numbers that follow from them.</summary>
internal sealed class PositionedFile : TraceFile
{
    private const int MostSteps = 100_000;

    private readonly TraceFile _source;
    private readonly PositionList _list;
    private readonly TraceNumbers[] _numbers;
    private readonly bool[] _auxiliary;

    // Where a list has only sources or only receivers, the other end of each trace is the one in its header.
    private readonly Complex[] _stored;
    private readonly bool _hasStored;
    private readonly PositionWriter _writer;
    private readonly MidpointBins? _bins;
    private readonly List<string> _assumed = [];

    /// <summary>Reads through a file's headers. The caller still owns the file.</summary>
    public PositionedFile(TraceFile source, PositionList list, double? binMetres, Work work)
        : base(source.Path, source.Layout, source.Warnings)
    {
        _source = source;
        _list = list;
        _numbers = new TraceNumbers[Layout.Traces];
        _auxiliary = new bool[Layout.Traces];
        _stored = new Complex[list.HasSources && list.HasReceivers ? 0 : Layout.Traces];
        source.Visit(work, "Reading", ReadNumbers);
        _hasStored = Array.Exists(_stored, place => place != 0);
        CompleteNumbers();

        int[] placed = [.. Enumerable.Range(0, Layout.Traces).Where(trace => EndsOf(trace) is not null)];
        Unplaced = Layout.Traces - placed.Length;
        RequirePlaced();
        var ends = placed.Select(trace => EndsOf(trace)!.Value);
        _writer = new(ends.SelectMany(pair => (GroundPoint?[])[pair.Source, pair.Receiver]).OfType<GroundPoint>(), Layout.Codec.BigEndian);

        bool feet = (list.Unit == LengthUnit.Unstated ? SegyFront.UnitOf(source) : list.Unit) == LengthUnit.Feet;
        _bins = Bin([.. ends.Select(pair => pair.Midpoint).OfType<Complex>()], binMetres / new MapUnits(1, feet).Metres);
        string cdps = list.Cdps.Count > 0 ? "CDPs as listed" : _bins?.Describe(feet ? "ft" : "m") ?? "no CDPs";
        Description = string.Join("; ", [$"{placed.Length:N0} traces got a position, and {Unplaced:N0} got none", cdps, .. _assumed]);
    }

    /// <summary>How many traces keep the headers that they had.</summary>
    public int Unplaced { get; }

    public string Description { get; }

    public override byte[] ReadFront()
    {
        byte[] front = _source.ReadFront();
        if (Layout.Container == Container.Segy && _list.Unit != LengthUnit.Unstated)
        {
            BinaryHeader.MeasurementSystem.Write(front, Layout.Codec.BigEndian, (int)_list.Unit);
        }
        return front;
    }

    public override byte[] ReadTrailer() => _source.ReadTrailer();

    public override int SamplesOf(int trace) => _source.SamplesOf(trace);

    public override void ReadRecords(int first, Span<byte> records)
    {
        _source.ReadRecords(first, records);
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            if (EndsOf(trace) is not { } ends)
            {
                continue;
            }
            _writer.Write(records, ends.Source, ends.Receiver, _bins?.Forward ?? 0);
            var numbers = _numbers[trace];
            int? cdp = _list.Cdps[(numbers.Shot, numbers.Channel)];
            if (ends.Midpoint is { } midpoint)
            {
                cdp ??= _list.Cdps.Count > 0 ? null : _bins?.NumberOf(midpoint);
                // SU has other uses for these bytes.
                if (Layout.Container == Container.Segy)
                {
                    _writer.WritePlace(records, TraceHeader.CdpX, TraceHeader.CdpY, midpoint);
                }
            }
            if (cdp is not null)
            {
                TraceHeader.Cdp.Write(records, Layout.Codec.BigEndian, cdp.Value);
            }
        }
    }

    public override void Dispose() { }

    private void ReadNumbers(int first, int count, Span<byte> records)
    {
        bool big = Layout.Codec.BigEndian;
        for (int trace = first; trace < first + count; trace++, records = records[Layout.RecordBytes..])
        {
            var stations = _source.StationsOf(trace);
            int channel = (int)TraceHeader.Channel.Read(records, big);
            _numbers[trace] = new(
                (int)TraceHeader.Shot.Read(records, big),
                channel,
                stations.Source ?? TraceHeader.SourcePoint.Read(records, big),
                stations.Receiver ?? 0
            );
            _auxiliary[trace] = channel < 0 || TraceCodes.IsAuxiliary((int)TraceHeader.Identification.Read(records, big));
            if (_stored.Length > 0)
            {
                long x = (_list.HasSources ? TraceHeader.GroupX : TraceHeader.SourceX).Read(records, big);
                long y = (_list.HasSources ? TraceHeader.GroupY : TraceHeader.SourceY).Read(records, big);
                _stored[trace] = TraceHeader.Factor(TraceHeader.CoordinateScalar.Read(records, big)) * new Complex(x, y);
            }
        }
    }

    // A number that the crew never set is the same in every trace.
    private void CompleteNumbers()
    {
        bool IsUnset(Func<TraceNumbers, double> number) => Array.TrueForAll(_numbers, trace => number(trace) == number(_numbers[0]));
        bool countChannels = IsUnset(trace => trace.Channel) && _numbers[0].Channel == 0;
        bool byShot = IsUnset(trace => trace.SourceStation) && (_numbers[0].SourceStation == 0 || !IsUnset(trace => trace.Shot));
        bool byChannel = IsUnset(trace => trace.ReceiverStation);
        for (int trace = 0; trace < _numbers.Length; trace++)
        {
            var own = _numbers[trace];
            int next = trace > 0 && _numbers[trace - 1].Shot == own.Shot ? _numbers[trace - 1].Channel + 1 : 1;
            int channel = countChannels ? next : own.Channel;
            _numbers[trace] = new(own.Shot, channel, byShot ? own.Shot : own.SourceStation, byChannel ? channel : own.ReceiverStation);
        }
        if (countChannels)
        {
            _assumed.Add("channels are counted from 1 in each shot");
        }
        if (_list.NeedsSourceStations && byShot)
        {
            Warnings.Add(
                $"{Path} has no source stations, so each shot is put at the station that has its own number. If that is wrong, list the shots' stations."
            );
        }
        if (_list.NeedsReceiverStations && byChannel)
        {
            Warnings.Add(
                $"{Path} has no receiver stations, so each channel is put at the station that has its own number. If the spread moved, list each shot's first station."
            );
        }
    }

    private Ends? EndsOf(int trace)
    {
        GroundPoint? stored = _hasStored ? new(_stored[trace], double.NaN) : null;
        var source = _list.HasSources ? _list.SourceOf(_numbers[trace]) : stored;
        var receiver = _list.HasReceivers ? _list.ReceiverOf(_numbers[trace]) : stored;
        bool lacks = (_list.HasSources && source is null) || (_list.HasReceivers && receiver is null);
        return _auxiliary[trace] || lacks || !(_list.HasSources || _list.HasReceivers) ? null : new(source, receiver);
    }

    private void RequirePlaced()
    {
        string lists = string.Join(", ", _list.Paths);
        int[] lacking = [.. Enumerable.Range(0, Layout.Traces).Where(trace => !_auxiliary[trace] && EndsOf(trace) is null)];
        var example = _numbers[lacking.FirstOrDefault()];
        bool lacksSource = _list.HasSources && _list.SourceOf(example) is null;
        string station = _list.NeedsSourceStations && lacksSource ? $", at station {example.SourceStation}" : "";
        string first = lacksSource ? $"the source of shot {example.Shot}{station}" : $"channel {example.Channel} of shot {example.Shot}";
        if (Unplaced == Layout.Traces)
        {
            throw new InputException(
                $"No trace of {Path} has a position in {lists}. The list has {_list.Coverage()}, and lacks {first}. Give it the numbers that the traces have."
            );
        }
        if (lacking.Length > 0)
        {
            Warnings.Add(
                $"{lacking.Length:N0} of {Layout.Traces:N0} traces got no position from {lists}, and keep their headers. The first that it lacks is {first}."
            );
        }
    }

    private MidpointBins? Bin(Complex[] midpoints, double? size)
    {
        if (midpoints.Length == 0)
        {
            Warnings.Add(
                $"Neither {Path} nor its list has {(_list.HasSources ? "receivers" : "sources")}, so there are no offsets or CDP numbers. Add them to the list."
            );
            return null;
        }
        Complex[] Steps(Func<Ends, GroundPoint?> end, bool withinShots) =>
            [
                .. Enumerable
                    .Range(1, Layout.Traces - 1)
                    .Where(trace => !withinShots || _numbers[trace].Shot == _numbers[trace - 1].Shot)
                    .Select(trace =>
                        EndsOf(trace) is { } here && EndsOf(trace - 1) is { } before ? end(here)?.Place - end(before)?.Place : null
                    )
                    .OfType<Complex>()
                    .Where(step => step != 0)
                    .Take(MostSteps),
            ];
        var steps = Steps(ends => ends.Receiver, withinShots: true);
        // With one receiver, or all in one hole, it is the source that moves the midpoint.
        steps = steps.Length > 0 ? steps : Steps(ends => ends.Source, withinShots: false);
        var bins = new MidpointBins(midpoints, steps, steps.Length > 0 ? size : size ?? 1);
        return bins.Count is >= 1 and < int.MaxValue
            ? bins
            : throw new InputException(
                $"The midpoints of {Path} span more bins of {bins.Size:G4} than can be numbered. Look for a stray position, or pass a larger --bin."
            );
    }

    private readonly record struct Ends(GroundPoint? Source, GroundPoint? Receiver)
    {
        public Complex? Midpoint => (Source?.Place + Receiver?.Place) / 2;
    }
}
