using System.Numerics;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>Reads one value from a trace's 240-byte header.</summary>
internal delegate T HeaderReader<out T>(ReadOnlySpan<byte> header, bool bigEndian);

/// <summary>
/// What is known of each trace, beside the index's keys and states. Every column has one entry for each trace of the file.
/// A column is read when it is first asked for, from any thread, and is then kept. Do not change its entries.
/// </summary>
internal sealed class TraceTable
{
    private static readonly HeaderField Weighting = new(169, 2);

    private readonly Work _work;
    private readonly Lazy<short[]> _codes;
    private readonly Lazy<TraceRole[]> _roles;
    private readonly Lazy<short[]> _components;
    private readonly Lazy<int[]> _cables;
    private readonly Lazy<double[]> _delays;
    private readonly Lazy<float[]> _scales;
    private readonly Lazy<MapUnits> _units;
    private readonly Lazy<Stations[]> _coordinates;
    private readonly Lazy<Stations[]> _stations;

    public TraceTable(TraceFile file, TraceIndex index, Work work)
    {
        File = file;
        Index = index;
        _work = work;
        _codes = new(() => Column("codes", (header, big) => (short)TraceHeader.Identification.Read(header, big)));
        _roles = new(() => Array.ConvertAll(_codes.Value, code => TraceCodes.IsAuxiliary(code) ? TraceRole.Auxiliary : TraceRole.Seismic));
        _components = new(() => Array.ConvertAll(_codes.Value, code => TraceCodes.IsComponent(code) ? code : (short)0));
        _cables = new(() => new int[Count]);
        _delays = new(() => Column("delays", ReadDelay));
        _scales = new(() => Column("weights", (header, big) => (int)Weighting.Read(header, big)).Select(n => MathF.ScaleB(1, -n)).ToArray());
        _units = new(ReadUnits);
        _coordinates = new(ReadCoordinates);
        _stations = new(PlaceStations);
    }

    public TraceFile File { get; }

    public TraceIndex Index { get; }

    public int Count => File.Layout.Traces;

    public TraceRole[] Roles => _roles.Value;

    /// <summary>The identification code of the trace's sensor, such as 11 for pressure, or zero where none is named.</summary>
    public short[] Components => _components.Value;

    /// <summary>Which cable or receiver line of its gather a trace is on, counted from zero.</summary>
    public int[] Cables => _cables.Value;

    /// <summary>The time of the first sample, in seconds.</summary>
    public double[] Delays => _delays.Value;

    /// <summary>What turns stored samples into true amplitudes: 2^-N, for the weighting factor N in byte 169.</summary>
    public float[] Scales => _scales.Value;

    public MapUnits Units => _units.Value;

    /// <summary>Source and receiver in metres, from bytes 73 to 88 alone. They are zero where the header is blank.</summary>
    public Stations[] Coordinates => _coordinates.Value;

    /// <summary>Whether the coordinates tell sources from receivers.</summary>
    public bool HasCoordinates =>
        Coordinates.Any(trace => trace.Source != trace.Receiver) && Coordinates.Any(trace => trace.Receiver != default);

    /// <summary>Source and receiver in metres: the coordinates if they are usable, or else along x, from offsets and CDP numbers.</summary>
    public Stations[] Stations => _stations.Value;

    /// <summary>Any other value of every header, in a pass that shards share under its name. It is not kept. An array has zeros.</summary>
    public T[] Column<T>(string name, HeaderReader<T> read)
        where T : struct
    {
        var layout = File.Layout;
        var column = new T[Count];
        if (layout.HeaderBytes == 0)
        {
            return column;
        }
        void Visit(int first, int count, Span<byte> records)
        {
            for (int i = 0; i < count; i++)
            {
                column[first + i] = read(records.Slice(i * layout.RecordBytes, TraceHeader.Bytes), layout.Codec.BigEndian);
            }
        }
        File.Scan($"{name};{Index.Fingerprint}", _work, Visit, (first, count) => File.EntriesOf(column, first, count));
        return column;
    }

    /// <summary>One trace's header, which is empty in an array.</summary>
    public byte[] Header(int trace)
    {
        byte[] record = new byte[File.Layout.RecordBytes];
        File.ReadRecords(trace, record);
        return record[..File.Layout.HeaderBytes];
    }

    private double ReadDelay(ReadOnlySpan<byte> header, bool big)
    {
        bool scaled = File.Layout is { Container: Container.Segy, Revision: > 0 };
        double factor = scaled ? TraceHeader.Factor(TraceHeader.TimeScalar.Read(header, big)) : 1;
        return factor * TraceHeader.DelayMilliseconds.Read(header, big) / 1000;
    }

    private MapUnits ReadUnits()
    {
        int live = Math.Max(0, Array.FindIndex(Index.States, TraceStates.HasData));
        return File.Layout.HeaderBytes == 0 ? default : MapUnits.Of(File, Header(live));
    }

    private Stations[] ReadCoordinates()
    {
        var stations = Column("stations", ReadStations);
        var units = Units;
        var origin = stations.Select(trace => trace.Receiver == default ? trace.Source : trace.Receiver).FirstOrDefault(p => p != default);
        foreach (ref var trace in stations.AsSpan())
        {
            trace = new(units.ToMetres(trace.Source, origin), units.ToMetres(trace.Receiver, origin));
        }
        return stations;
    }

    private static Stations ReadStations(ReadOnlySpan<byte> header, bool big)
    {
        double factor = TraceHeader.Factor(TraceHeader.CoordinateScalar.Read(header, big));
        return new(
            factor * new Complex(TraceHeader.SourceX.Read(header, big), TraceHeader.SourceY.Read(header, big)),
            factor * new Complex(TraceHeader.GroupX.Read(header, big), TraceHeader.GroupY.Read(header, big))
        );
    }

    // Angles are often rounded to tens of metres, so offsets are preferred to them where they tell the shots apart.
    private Stations[] PlaceStations()
    {
        if (Index.Keys.Length == 0 || (HasCoordinates && !Units.AreAngles))
        {
            return Coordinates;
        }
        var along = OffsetStations.Of(Index.Keys);
        if (HasCoordinates && along.All(trace => trace.Source == default))
        {
            return Coordinates;
        }
        double metres = Units.Metres;
        return Array.ConvertAll(along, trace => new Stations(metres * trace.Source, metres * trace.Receiver));
    }
}
