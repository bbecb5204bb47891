using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>A SEG-2 record, read as the SEG-Y file that it converts to: descaled floats in traces of one length, under headers made from its strings.</summary>
internal sealed class Seg2File : TraceFile
{
    private readonly InputFile _file;
    private readonly Seg2Blocks _blocks;
    private readonly Seg2Trace[] _traces;
    private readonly LengthUnit _unit;

    private Seg2File(InputFile file, Seg2Blocks blocks, Seg2Trace[] traces, LengthUnit unit, TraceLayout layout, List<string> warnings)
        : base(file.Path, layout, warnings)
    {
        _file = file;
        _blocks = blocks;
        _traces = traces;
        _unit = unit;
        CompleteHeaders();
    }

    public static Seg2File Open(InputFile file, ReadOptions options)
    {
        if (options is not { Samples: null, InputFormat: null })
        {
            throw new InputException(
                $"{file.Path} is a SEG-2 record, in which each trace states its own form. Drop --samples and --input-format."
            );
        }
        List<string> warnings = [];
        var blocks = new Seg2Blocks(file, options.Salvage, warnings);
        var (unit, factor) = UnitOf(blocks.Strings["UNITS"]);
        SortedSet<string> unread = [];
        Seg2Trace[] traces = [.. blocks.Traces.Select((block, i) => new Seg2Trace(blocks.StringsOf(block), i + 1, factor, unread))];
        warnings.AddRange(
            unread.Select(keyword => $"{file.Path} has a value of {keyword} that makes no sense, and is read as if it had none.")
        );

        bool wide = blocks.Traces.Exists(block => block.Format == Seg2Format.Float64);
        var codec = new SampleCodec(wide ? SampleFormat.Float64 : SampleFormat.Ieee, BigEndian: true);
        string formats = string.Join(" and ", blocks.Traces.Select(block => block.Format.ToString().ToLowerInvariant()).Distinct());
        var layout = new TraceLayout(
            Container.Segy,
            codec,
            LengthOf(file, blocks, warnings),
            traces.Length,
            BinaryHeader.End,
            TraceHeader.Bytes
        )
        {
            IntervalMicroseconds = options.SampleIntervalMicroseconds ?? IntervalOf(file, traces, warnings),
            IntervalsVary = options.SampleIntervalMicroseconds is null && Intervals(traces).Distinct().Count() > 1,
            OutputBigEndian = options.BigEndian,
            OutputTimeAxis = options.TimeAxis,
            Seg2 = new(formats, blocks.BigEndian),
        };
        if ((double)layout.Traces * layout.Samples > (double)Limits.PaddedSize * file.Length)
        {
            throw new InputException(
                $"{file.Path} has traces of variable length. Padding them would make it over {Limits.PaddedSize} times larger. Split it by length."
            );
        }
        return new(file, blocks, traces, unit, layout with { Revision = SegyFront.RevisionFor(layout) }, warnings);
    }

    public override byte[] ReadFront()
    {
        byte[] front = SegyFront.Create(Layout, "");
        TextHeader.Create(["WRITTEN BY SEISONNX FROM A SEG-2 RECORD", .. _blocks.Strings.Lines.Take(38)]).CopyTo(front, 0);
        BinaryHeader.TracesPerEnsemble.Write(front, bigEndian: true, Layout.Traces);
        BinaryHeader.MeasurementSystem.Write(front, bigEndian: true, (int)_unit);
        return front;
    }

    public override byte[] ReadTrailer() => [];

    public override byte[] ReadHeader(int trace) => [.. _traces[trace].Header];

    public override StationNumbers StationsOf(int trace) => _traces[trace].Stations;

    public override void ReadRecords(int first, Span<byte> records)
    {
        for (int trace = first; !records.IsEmpty; trace++, records = records[Layout.RecordBytes..])
        {
            _traces[trace].Header.CopyTo(records);
            var samples = records[TraceHeader.Bytes..Layout.RecordBytes];
            samples.Clear();
            var block = _blocks.Traces[trace];
            Decode(_file.Peek(block.DataStart, block.DataBytes), block, _traces[trace].Descaling, samples);
        }
    }

    public override void Dispose() => _file.Dispose();

    private static (LengthUnit Unit, double Factor) UnitOf(string units) =>
        units.ToUpperInvariant() switch
        {
            "METERS" or "METRES" or "METER" or "METRE" or "M" => (LengthUnit.Metres, 1),
            "CENTIMETERS" or "CENTIMETRES" or "CM" => (LengthUnit.Metres, 0.01),
            "FEET" or "FOOT" or "FT" => (LengthUnit.Feet, 1),
            "INCHES" => (LengthUnit.Feet, 1 / 12.0),
            _ => (LengthUnit.Unstated, 1),
        };

    private static int LengthOf(InputFile file, Seg2Blocks blocks, List<string> warnings)
    {
        int shortest = blocks.Traces.Min(block => block.Samples);
        int longest = blocks.Traces.Max(block => block.Samples);
        if (shortest < longest)
        {
            warnings.Add(
                $"{file.Path} has traces of variable length, from {shortest:N0} to {longest:N0} samples. The shorter are padded with zeros."
            );
        }
        return longest > 0 ? longest : throw new InputException($"{file.Path} is a SEG-2 record without any sample. Check the recording.");
    }

    private static double[] Intervals(Seg2Trace[] traces) =>
        [.. traces.Select(trace => trace.IntervalMicroseconds).Where(interval => interval > 0)];

    private static double IntervalOf(InputFile file, Seg2Trace[] traces, List<string> warnings)
    {
        double[] stated = Intervals(traces);
        if (stated.Length == 0)
        {
            warnings.Add($"{file.Path} states no sample interval. Pass --sample-interval MICROSECONDS.");
            return 0;
        }
        double usual = stated.CountBy(interval => interval).MaxBy(tally => tally.Value).Key;
        if (stated.Min() < stated.Max())
        {
            warnings.Add(
                $"{file.Path} has sample intervals that vary, from {stated.Min():G7} to {stated.Max():G7} microseconds. "
                    + $"All traces are processed as if they had {usual:G7}, which is wrong for the others. Resample those."
            );
        }
        return usual;
    }

    private void CompleteHeaders()
    {
        var sources = _traces.Select(trace => trace.Source);
        var receivers = _traces.Select(trace => trace.Receiver);
        var writer = new PositionWriter(sources.Concat(receivers).OfType<GroundPoint>(), bigEndian: true);
        // Offsets have a sign only along a line of one coordinate, which is how most recorders give positions.
        bool alongX = sources.Concat(receivers).All(point => point is null or { Place.Imaginary: 0 });
        foreach (var trace in _traces)
        {
            double interval =
                Layout.IntervalsVary && trace.IntervalMicroseconds > 0 ? trace.IntervalMicroseconds : Layout.IntervalMicroseconds;
            TraceHeader.Samples.Write(trace.Header, bigEndian: true, SegyFront.Short(Layout.Samples));
            TraceHeader.Interval.Write(trace.Header, bigEndian: true, SegyFront.Short(interval));
            writer.Write(trace.Header, trace.Source, trace.Receiver, alongX ? 1 : 0);
        }
    }

    private void Decode(ReadOnlySpan<byte> data, Seg2Block block, double descaling, Span<byte> samples)
    {
        var format = block.Format switch
        {
            Seg2Format.Int32 => SampleFormat.Int32,
            Seg2Format.Ieee => SampleFormat.Ieee,
            Seg2Format.Float64 => SampleFormat.Float64,
            _ => SampleFormat.Int16,
        };
        var stored = new SampleCodec(format, _blocks.BigEndian);
        var codec = Layout.Codec;
        if (block.Format != Seg2Format.Float20 && codec.Format == SampleFormat.Ieee)
        {
            float[] values = new float[block.Samples];
            stored.Decode(data, values);
            foreach (ref float value in values.AsSpan())
            {
                value = (float)(descaling * value);
            }
            codec.Encode(values, samples);
            return;
        }
        for (int t = 0; t < block.Samples; t++)
        {
            double value = block.Format == Seg2Format.Float20 ? Unpack(data, t, stored) : stored.Read(data[(t * stored.Bytes)..]);
            codec.Write(descaling * value, samples[(t * codec.Bytes)..]);
        }
    }

    private static double Unpack(ReadOnlySpan<byte> data, int sample, SampleCodec words)
    {
        var (group, place) = Math.DivRem(sample, 4);
        var packed = data[(10 * group)..];
        int exponent = ((int)words.Read(packed) >> (4 * place)) & 0xF;
        double mantissa = words.Read(packed[(2 + 2 * place)..]);
        return Math.ScaleB(mantissa < 0 ? mantissa + 1 : mantissa, exponent);
    }
}
