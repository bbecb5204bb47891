using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Placement;

/// <summary>The numbers by which a trace is looked up.</summary>
internal readonly record struct TraceNumbers(int Shot, int Channel, double SourceStation, double ReceiverStation);

/// <summary>Values by key, where a second and different value for a key is the list's fault.</summary>
internal sealed class Listed<TKey, TValue>(Func<TKey, string> name)
    where TKey : notnull
    where TValue : struct
{
    private readonly Dictionary<TKey, TValue> _values = [];

    public int Count => _values.Count;

    public IEnumerable<TKey> Keys => _values.Keys;

    public TValue? this[TKey key] => _values.TryGetValue(key, out var value) ? value : null;

    public void Add(TKey key, TValue value, TextFile file, int line)
    {
        if (!_values.TryAdd(key, value) && !_values[key].Equals(value))
        {
            throw file.Fault(line, $"{name(key)} is listed before with other values. Remove one of the two.");
        }
    }
}

/// <summary>Where a survey's sources and receivers stood, from any number of tables and SPS files. What is more particular comes first.</summary>
internal sealed class PositionList
{
    private readonly SpsSurvey _sps = new();

    public PositionList(IReadOnlyList<string> paths)
    {
        Queue<string> waiting = new(paths);
        while (waiting.TryDequeue(out string? path))
        {
            if (Paths.Exists(done => FileIdentity.Same(done, path)))
            {
                continue;
            }
            Paths.Add(path);
            var file = new TextFile(path, Limits.GeometryBytes, "geometry file");
            if (!SpsSurvey.Marks(file))
            {
                PositionTable.Read(new TextTable(file), this);
                continue;
            }
            _sps.Read(file, this);
            if (paths.Count == 1)
            {
                SpsSurvey.Companions(path).ForEach(waiting.Enqueue);
            }
        }
        _sps.Finish(this);
    }

    /// <summary>The files that were read.</summary>
    public List<string> Paths { get; } = [];

    public LengthUnit Unit { get; private set; }

    public Listed<int, GroundPoint> Shots { get; } = new(shot => $"shot {shot}");

    /// <summary>The receivers of a spread that never moves.</summary>
    public Listed<int, GroundPoint> Channels { get; } = new(channel => $"channel {channel}");

    public Listed<(int Shot, int Channel), GroundPoint> TraceSources { get; } = new(NameOf);

    public Listed<(int Shot, int Channel), GroundPoint> TraceReceivers { get; } = new(NameOf);

    public Listed<(int Shot, int Channel), double> TraceStations { get; } = new(NameOf);

    public Listed<(int Shot, int Channel), int> Cdps { get; } = new(NameOf);

    public Listed<double, GroundPoint> SourceStations { get; } = new(NameOf);

    public Listed<double, GroundPoint> ReceiverStations { get; } = new(NameOf);

    /// <summary>The station at which each shot was fired.</summary>
    public Listed<int, double> ShotStations { get; } = new(shot => $"shot {shot}");

    /// <summary>The station of each shot's channel 1.</summary>
    public Listed<int, double> FirstStations { get; } = new(shot => $"shot {shot}");

    public bool HasSources => Shots.Count + TraceSources.Count + SourceStations.Count > 0 || _sps.HasRelations;

    public bool HasReceivers => Channels.Count + TraceReceivers.Count + ReceiverStations.Count > 0 || _sps.HasRelations;

    /// <summary>Whether nothing in the list ties shots to stations, so that the records' own numbers must.</summary>
    public bool NeedsSourceStations => SourceStations.Count > 0 && Shots.Count + TraceSources.Count + ShotStations.Count == 0;

    public bool NeedsReceiverStations =>
        ReceiverStations.Count > 0 && Channels.Count + TraceReceivers.Count + TraceStations.Count + FirstStations.Count == 0;

    public void SetUnit(LengthUnit unit, TextFile file, int line)
    {
        if (Unit != LengthUnit.Unstated && Unit != unit)
        {
            throw file.Fault(line, "some lengths are in metres and some in feet. Give all in one unit.");
        }
        Unit = unit;
    }

    public GroundPoint? SourceOf(TraceNumbers trace)
    {
        double? station = NeedsSourceStations ? trace.SourceStation : ShotStations[trace.Shot];
        return TraceSources[(trace.Shot, trace.Channel)]
            ?? Shots[trace.Shot]
            ?? _sps.SourceOf(trace.Shot)
            ?? (station is null ? null : SourceStations[station.Value]);
    }

    public GroundPoint? ReceiverOf(TraceNumbers trace)
    {
        var key = (trace.Shot, trace.Channel);
        double? station = NeedsReceiverStations
            ? trace.ReceiverStation
            : TraceStations[key] ?? FirstStations[trace.Shot] + trace.Channel - 1;
        return TraceReceivers[key]
            ?? _sps.ReceiverOf(trace.Shot, trace.Channel)
            ?? (station is null ? Channels[trace.Channel] : ReceiverStations[station.Value]);
    }

    /// <summary>The shots or stations that it has, in words, for a user whose traces have none of them.</summary>
    public string Coverage()
    {
        int[] shots =
        [
            .. Shots.Keys,
            .. ShotStations.Keys,
            .. TraceReceivers.Keys.Concat(TraceSources.Keys).Select(key => key.Shot),
            .. _sps.Shots,
        ];
        double[] stations = [.. SourceStations.Keys, .. ReceiverStations.Keys];
        return shots.Length > 0 ? $"shots {shots.Min()} to {shots.Max()}"
            : stations.Length > 0 ? $"stations {stations.Min()} to {stations.Max()}"
            : Channels.Count > 0 ? $"channels {Channels.Keys.Min()} to {Channels.Keys.Max()}"
            : "no position";
    }

    private static string NameOf((int Shot, int Channel) trace) => $"channel {trace.Channel} of shot {trace.Shot}";

    private static string NameOf(double station) => string.Create(CultureInfo.InvariantCulture, $"station {station}");
}
