using System.Runtime.CompilerServices;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx;

/// <summary>Checks an app's arrays, and lays them out as the records of a SEG-Y file.</summary>
internal sealed class ArrayRecords
{
    private const bool BigEndian = true;

    // Half of what four bytes hold, which leaves room for the headers of new traces beyond the survey's edge.
    private const int LargestCoordinate = 1 << 30;

    private readonly SurveyArrays _arrays;
    private readonly int _traces;
    private readonly List<(HeaderField Field, Func<int, long> Value)> _fields = [];

    public ArrayRecords(SurveyArrays arrays)
    {
        _arrays = arrays;
        if (arrays.Samples is not { Length: > 0 })
        {
            throw Fault("has no samples. Give Samples at least one trace of one sample");
        }
        _traces = arrays.Samples.GetLength(0);
        RequireBothOrNeither(arrays.Sources, arrays.Receivers, "Sources and Receivers");
        RequireBothOrNeither(arrays.Inlines, arrays.Crosslines, "Inlines and Crosslines");
        var dead = Checked(arrays.Dead);
        _fields.Add((TraceHeader.LineSequence, trace => trace + 1));
        _fields.Add((TraceHeader.FileSequence, trace => trace + 1));
        _fields.Add((TraceHeader.Identification, trace => dead?[trace] == true ? TraceHeader.DeadCode : TraceHeader.LiveCode));
        AddPositions();
        AddNumbers();
        AddDelays();
    }

    public TraceFile ToFile(ReadOptions options)
    {
        double microseconds = options.SampleIntervalMicroseconds ?? _arrays.SampleInterval.TotalMicroseconds;
        // No seismic record is sampled so coarsely, but milliseconds that are given as seconds are.
        if (microseconds is not (>= 0 and < 250_000))
        {
            throw Fault(
                $"has a sample interval of {microseconds / 1e6:G6} seconds. Give SampleInterval as in TimeSpan.FromMilliseconds(4)"
            );
        }
        int samples = _arrays.Samples.GetLength(1);
        var layout = new TraceLayout(
            Container.Segy,
            new(SampleFormat.Ieee, BigEndian),
            samples,
            _traces,
            BinaryHeader.End,
            TraceHeader.Bytes
        )
        {
            IntervalMicroseconds = microseconds,
            OutputBigEndian = options.BigEndian,
            OutputTimeAxis = options.TimeAxis,
        };
        byte[] front = SegyFront.Create(layout, "WRITTEN BY SEISONNX FROM ARRAYS");
        BinaryHeader.MeasurementSystem.Write(front, BigEndian, 1);
        byte[][] records = new byte[_traces][];
        for (int trace = 0; trace < _traces; trace++)
        {
            byte[] record = records[trace] = new byte[layout.RecordBytes];
            foreach (var (field, value) in _fields)
            {
                field.Write(record, BigEndian, value(trace));
            }
            TraceHeader.Samples.Write(record, BigEndian, SegyFront.Short(samples));
            TraceHeader.Interval.Write(record, BigEndian, SegyFront.Short(microseconds));
            layout.Codec.Encode(FlatArray.Of(_arrays.Samples).Slice(trace * samples, samples), record.AsSpan(TraceHeader.Bytes));
        }
        return new MemoryTraceFile(_arrays.Name, layout with { Revision = BinaryHeader.Revision(front) }, front, records);
    }

    // The rank of each key among the different ones, from 1, in order of their first appearance.
    private static int[] Numbered<T>(IEnumerable<T> keys)
        where T : notnull
    {
        Dictionary<T, int> numbers = [];
        return [.. keys.Select(key => numbers.TryAdd(key, numbers.Count + 1) ? numbers.Count : numbers[key])];
    }

    private static int[] CountedWithin(IEnumerable<int> shots)
    {
        Dictionary<int, int> counts = [];
        return [.. shots.Select(shot => counts[shot] = counts.GetValueOrDefault(shot) + 1)];
    }

    private void AddPositions()
    {
        var offsets = Checked(_arrays.Offsets);
        if (Checked(_arrays.Sources) is { } sources && Checked(_arrays.Receivers) is { } receivers)
        {
            static double Size((double X, double Y) point) => Math.Max(Math.Abs(point.X), Math.Abs(point.Y));
            double largest = Math.Max(Largest(sources.Select(Size), "Sources"), Largest(receivers.Select(Size), "Receivers"));
            int perMetre = ((int[])[1000, 100, 10, 1]).First(factor => factor * largest <= LargestCoordinate);
            long Stored(double metres) => (long)Math.Round(perMetre * metres);
            _fields.Add((TraceHeader.CoordinateScalar, _ => perMetre == 1 ? 1 : -perMetre));
            _fields.Add((TraceHeader.CoordinateUnits, _ => 1));
            _fields.Add((TraceHeader.SourceX, trace => Stored(sources[trace].X)));
            _fields.Add((TraceHeader.SourceY, trace => Stored(sources[trace].Y)));
            _fields.Add((TraceHeader.GroupX, trace => Stored(receivers[trace].X)));
            _fields.Add((TraceHeader.GroupY, trace => Stored(receivers[trace].Y)));
            offsets ??= [.. sources.Zip(receivers, (source, receiver) => double.Hypot(receiver.X - source.X, receiver.Y - source.Y))];
        }
        if (offsets is not null)
        {
            Largest(offsets.Select(Math.Abs), "Offsets");
            _fields.Add((TraceHeader.Offset, trace => (long)Math.Round(offsets[trace])));
        }
    }

    private void AddNumbers()
    {
        var shots = Checked(_arrays.Shots) ?? (_arrays is { Sources: { } sources, Cdps: null, Inlines: null } ? Numbered(sources) : null);
        var channels = Checked(_arrays.Channels)
            ?? (shots is not null && _arrays is { Sources: null, Offsets: null } ? CountedWithin(shots) : null);
        Add(TraceHeader.Shot, shots);
        Add(TraceHeader.Channel, channels);
        Add(TraceHeader.Cdp, Checked(_arrays.Cdps));
        Add(TraceHeader.Inline, Checked(_arrays.Inlines));
        Add(TraceHeader.Crossline, Checked(_arrays.Crosslines));
    }

    private void Add(HeaderField field, IReadOnlyList<int>? numbers)
    {
        if (numbers is not null)
        {
            _fields.Add((field, trace => numbers[trace]));
        }
    }

    // The header has two bytes for milliseconds, and a scalar that divides them.
    private void AddDelays()
    {
        if (Checked(_arrays.Delays) is not { } delays)
        {
            return;
        }
        double largest = delays.Max(delay => Math.Abs(delay.TotalMilliseconds));
        int[] fitting = Array.FindAll([1, 10, 100, 1000], factor => factor * largest <= short.MaxValue);
        if (fitting.Length == 0)
        {
            throw Fault($"has {largest / 1000:G6} seconds in Delays, and a header holds 32.767. Count the time from the shot");
        }
        bool IsExact(int factor) => delays.All(delay => delay.Ticks * factor % TimeSpan.TicksPerMillisecond == 0);
        int perMillisecond = fitting.FirstOrDefault(IsExact, fitting[^1]);
        _fields.Add((TraceHeader.TimeScalar, _ => perMillisecond == 1 ? 1 : -perMillisecond));
        _fields.Add((TraceHeader.DelayMilliseconds, trace => (long)Math.Round(perMillisecond * delays[trace].TotalMilliseconds)));
    }

    private double Largest(IEnumerable<double> sizes, string list)
    {
        double largest = 0;
        foreach (var (trace, size) in sizes.Index())
        {
            largest =
                size <= LargestCoordinate
                    ? Math.Max(largest, size)
                    : throw Fault($"has a length of {size} in {list}[{trace}]. Give every trace, dead ones too, a finite value in metres");
        }
        return largest;
    }

    private IReadOnlyList<T>? Checked<T>(IReadOnlyList<T>? list, [CallerArgumentExpression(nameof(list))] string expression = "") =>
        list is null || list.Count == _traces
            ? list
            : throw Fault(
                $"has {_traces:N0} traces, but {list.Count:N0} entries in {expression.Split('.')[^1]}. "
                    + "Give one for each trace, and Samples as traces x samples"
            );

    private void RequireBothOrNeither(object? first, object? second, string lists)
    {
        if (first is null != second is null)
        {
            throw Fault($"has only one of {lists}. Give both, or neither");
        }
    }

    private InputException Fault(string causeAndRemedy) => new($"{_arrays.Name} {causeAndRemedy}.");
}
