using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>
/// What is known of each trace, beside the index's keys and states. Every column has one entry for each trace of the file.
/// A column is read when it is first asked for, from any thread, and is then kept. Do not change its entries.
/// </summary>
internal sealed class TraceTable
{
    private readonly Work _work;
    private readonly Lazy<short[]> _components;
    private readonly Lazy<int[]> _cables;
    private readonly Lazy<double> _commonDelay;
    private readonly Lazy<double[]> _delays;
    private readonly Lazy<float[]> _scales;
    private readonly Lazy<MapUnits> _units;
    private readonly Lazy<Stations[]> _coordinates;
    private readonly Lazy<Stations[]> _stations;
    private readonly Lazy<bool[]> _strays;

    /// <param name="file">The open file.</param>
    /// <param name="index">What the first pass over it found.</param>
    /// <param name="geometry">The arrangement that was found in its headers, which tells components and cables.</param>
    /// <param name="delays">Each trace's delay, if they differ.</param>
    /// <param name="scales">Each trace's factor to true amplitudes, if they differ.</param>
    /// <param name="work">For later passes over the headers.</param>
    public TraceTable(TraceFile file, TraceIndex index, SurveyGeometry geometry, double[]? delays, float[]? scales, Work work)
    {
        File = file;
        Index = index;
        _work = work;
        DelaysVary = delays is not null;
        _components = new(() => OfGrids(geometry, grid => grid.Component));
        _cables = new(() => OfGrids(geometry, grid => grid.Part));
        _commonDelay = new(ReadDelay);
        _delays = new(() => delays ?? Filled(_commonDelay.Value));
        _scales = new(() => scales ?? Filled(1f));
        _units = new(ReadUnits);
        _coordinates = new(ReadCoordinates);
        _stations = new(PlaceStations);
        _strays = new(() => StrayStations.Find(this));
    }

    public TraceFile File { get; }

    public TraceIndex Index { get; }

    public int Count => File.Layout.Traces;

    public TraceRole[] Roles => Index.Roles;

    /// <summary>What tells the trace's sensor from the file's others: its code, such as 11 for pressure, or minus its turn. Else zero.</summary>
    public short[] Components => _components.Value;

    /// <summary>Which cable or receiver line of its gather a trace is on, counted from zero.</summary>
    public int[] Cables => _cables.Value;

    /// <summary>The time of the first sample, in seconds.</summary>
    public double[] Delays => _delays.Value;

    /// <summary>If not, any one trace's header tells the delay.</summary>
    public bool DelaysVary { get; }

    /// <summary>What makes stored samples comparable: 2^-N where the weighting factor N (byte 169) varies, and else one.</summary>
    public float[] Scales => _scales.Value;

    public MapUnits Units => _units.Value;

    /// <summary>Source and receiver in metres, from bytes 73 to 88 alone. They are zero where the header is blank.</summary>
    public Stations[] Coordinates => _coordinates.Value;

    /// <summary>Whether the coordinates tell sources from receivers.</summary>
    public bool HasCoordinates =>
        Coordinates.Any(trace => trace.Source != trace.Receiver) && Coordinates.Any(trace => trace.Receiver != default);

    /// <summary>Source and receiver in metres: the coordinates if they are usable, or else along x, from offsets and CDP numbers.</summary>
    public Stations[] Stations => _stations.Value;

    /// <summary>Whether the trace's <see cref="Stations"/> lie far from the rest of the survey, where only a wrong header can put them.</summary>
    public bool[] Strays => _strays.Value;

    /// <summary>One entry of <see cref="Delays"/>, without making the column.</summary>
    public double DelayOf(int trace) => DelaysVary ? Delays[trace] : _commonDelay.Value;

    /// <summary>Any other value of every header, in a pass that shards share under its name. It is not kept. An array has zeros.</summary>
    public T[] Column<T>(string name, HeaderReader<T> read)
        where T : struct => Index.Column(File, _work, name, read);

    /// <summary>One trace's header, which is empty in an array.</summary>
    public byte[] Header(int trace) => File.Layout.HeaderBytes == 0 ? [] : File.ReadHeader(trace);

    private T[] Filled<T>(T value)
    {
        var column = new T[Count];
        Array.Fill(column, value);
        return column;
    }

    private T[] OfGrids<T>(SurveyGeometry geometry, Func<TraceGrid, T> value)
    {
        var column = new T[Count];
        foreach (var grid in geometry.Grids)
        {
            foreach (int trace in grid.Members)
            {
                column[trace] = value(grid);
            }
        }
        return column;
    }

    private double ReadDelay()
    {
        byte[] header = Header(0);
        int Read(HeaderField field) => header.Length == 0 ? 0 : (int)field.Read(header, File.Layout.Codec.BigEndian);
        return RecordingDelays.Seconds(File.Layout, Read(TraceHeader.DelayMilliseconds), Read(TraceHeader.TimeScalar));
    }

    private MapUnits ReadUnits()
    {
        int live = Enumerable.Range(0, Count).FirstOrDefault(Index.IsLive);
        return File.Layout.HeaderBytes == 0 ? default : MapUnits.Of(File, Header(live));
    }

    private Stations[] ReadCoordinates()
    {
        var stored = Index.TakeStations() ?? Column("stored stations", StoredStations.Read);
        var stations = Array.ConvertAll(stored, trace => trace.Scaled());
        var units = Units;
        var origin = stations.Select(trace => trace.Receiver == default ? trace.Source : trace.Receiver).FirstOrDefault(p => p != default);
        foreach (ref var trace in stations.AsSpan())
        {
            trace = new(units.ToMetres(trace.Source, origin), units.ToMetres(trace.Receiver, origin));
        }
        return stations;
    }

    // Angles are often rounded to tens of metres, so offsets are preferred to them where they tell the shots apart.
    private Stations[] PlaceStations()
    {
        if (Index.Keys.Length == 0 || (HasCoordinates && !Units.AreAngles))
        {
            return Coordinates;
        }
        var along = OffsetStations.Of([.. Index.Keys.Select((keys, trace) => Roles[trace] == TraceRole.Auxiliary ? default : keys)]);
        if (HasCoordinates && along.All(trace => trace.Source == default))
        {
            return Coordinates;
        }
        double metres = Units.Metres;
        return Array.ConvertAll(along, trace => new Stations(metres * trace.Source, metres * trace.Receiver));
    }
}
