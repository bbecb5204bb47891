using System.IO.Hashing;
using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>Reads one value from a trace's 240-byte header.</summary>
internal delegate T HeaderReader<out T>(ReadOnlySpan<byte> header, bool bigEndian);

/// <summary>
/// What one pass over a file learns: each trace's keys, role and state, and the amplitudes of the live seismic traces.
/// It takes 33 bytes a trace, 24 more until the file is open, and 20 more until its coordinates are asked for.
/// </summary>
internal sealed class TraceIndex
{
    private readonly TraceLayout _layout;
    private readonly HeaderField? _chosen;
    private HeaderField _inline;
    private HeaderField _crossline;
    private bool _keysAreCounted;
    private SampleTotals _totals = new();
    private byte[] _front = [];
    private ulong[] _hashes = [];
    private string? _fingerprint;
    private StoredStations[]? _stations;

    public TraceIndex(TraceLayout layout, ReadOptions options)
    {
        _layout = layout;
        (_inline, _crossline) = CubeKeys.FieldsOf(options);
        _chosen = GatherKey.Parse(options)?.Field;
        Nulls = new NullValues(options.NullValue);
        int headers = layout.HeaderBytes > 0 ? layout.Traces : 0;
        Keys = new TraceKeys[headers];
        Marks = new TraceMarks[headers];
        _stations = new StoredStations[headers];
        Codes = new short[headers];
        States = new TraceState[layout.Traces];
        Traits = new TraceTraits[layout.Traces];
        Roles = new TraceRole[layout.Traces];
    }

    /// <summary>Empty for a file without headers. Blank and stray keys are mended.</summary>
    public TraceKeys[] Keys { get; }

    /// <summary>Empty for a file without headers, and once the file is open.</summary>
    public TraceMarks[] Marks { get; private set; }

    /// <summary>For use while the file is being opened. Empty for a file without headers.</summary>
    public StoredStations[] Stations => _stations ?? [];

    /// <summary>Whether some receiver may lie wildly far from its source. It is known once the file is open.</summary>
    public bool HasFarReceivers { get; private set; }

    /// <summary>The trace identification codes. Empty for a file without headers.</summary>
    public short[] Codes { get; }

    /// <summary>An auxiliary trace is live whatever it holds.</summary>
    public TraceState[] States { get; }

    public TraceTraits[] Traits { get; }

    public TraceRole[] Roles { get; }

    public NullValues Nulls { get; }

    /// <summary>Where the inline number was read, or null if it was counted from coordinates.</summary>
    public HeaderField? InlineField => _keysAreCounted ? null : _inline;

    public HeaderField? CrosslineField => _keysAreCounted ? null : _crossline;

    /// <summary>Over the live seismic traces, as are the four that follow.</summary>
    public SampleTotals Totals => _totals;

    public int LiveTraces => _totals.Traces;

    public float Minimum => _totals.Low;

    public float Maximum => _totals.High;

    public double Rms => Math.Sqrt(_totals.Energy / _layout.Samples / Math.Max(1, _totals.Traces));

    /// <summary>Whether some stored number is too large for a 32-bit float, or a whole trace too small.</summary>
    public bool OutOfRange => _totals.OutOfRange > 0;

    /// <summary>A hash of the file's headers and traces.</summary>
    public string Fingerprint => _fingerprint ??= HashOf(_front, _hashes);

    /// <summary>Reads through a file. If it was made from another, <paramref name="original"/> tells where its cube's keys are.</summary>
    public static TraceIndex Scan(TraceFile file, ReadOptions options, Work work, TraceIndex? original = null)
    {
        var index = new TraceIndex(file.Layout, options);
        if (original is not null)
        {
            index._inline = original._inline;
            index._crossline = original._crossline;
            index._keysAreCounted = original._keysAreCounted;
        }
        // Only shards need a name for the pass, and spelling out the options takes as long as reading a small file.
        string purpose = work.Index is null ? "" : $"{file.GetType().Name};{options};{index._inline};{index._crossline}";
        bool constantsAreDead = index.Nulls.Guesses;
        index.Read(file, work, $"all traces;{purpose}", constantsAreDead);

        // Two things that only the whole file tells change what counts as data, and then it is read once more.
        bool auxiliary = AuxiliaryTraces.Mark(index);
        bool allConstant = index.LiveTraces == 0 && index.Count(TraceTraits.Constant) > 0;
        if (auxiliary || allConstant)
        {
            index.Read(file, work, $"seismic traces;{purpose}", constantsAreDead && !allConstant);
        }
        BlankKeys.Infer(index.Keys, index.States);
        return index;
    }

    public int Count(TraceState state) => MemoryMarshal.AsBytes(States.AsSpan()).Count((byte)state);

    public int Count(TraceRole role) => MemoryMarshal.AsBytes(Roles.AsSpan()).Count((byte)role);

    public int Count(TraceTraits trait) => MemoryMarshal.AsBytes(Traits.AsSpan()).Count((byte)trait);

    /// <summary>Whether a trace is seismic and holds data.</summary>
    public bool IsLive(int trace) => States[trace] != TraceState.Missing && Roles[trace] == TraceRole.Seismic;

    /// <summary>Decodes a whole record of this file, or of a copy of it, with NaN for nulls.</summary>
    public void Decode(int trace, TraceLayout layout, ReadOnlySpan<byte> record, Span<float> samples)
    {
        layout.Codec.Decode(record[layout.HeaderBytes..], samples);
        if (Traits[trace] == TraceTraits.HasNulls)
        {
            Nulls.Blank(samples);
        }
    }

    public void ReadKeys(int first, int count, ReadOnlySpan<byte> records)
    {
        bool big = _layout.Codec.BigEndian;
        for (int i = 0; i < count && Keys.Length > 0; i++)
        {
            var header = records.Slice(i * _layout.RecordBytes, TraceHeader.Bytes);
            Keys[first + i] = new TraceKeys(
                TraceMarks.Word(header, TraceHeader.Shot.Byte, big),
                TraceMarks.Word(header, TraceHeader.Channel.Byte, big),
                TraceMarks.Word(header, TraceHeader.Cdp.Byte, big),
                TraceMarks.Word(header, TraceHeader.Offset.Byte, big),
                (int)_inline.Read(header, big),
                (int)_crossline.Read(header, big),
                (int)(_chosen?.Read(header, big) ?? 0)
            );
            Marks[first + i] = TraceMarks.Read(header, big);
            Stations[first + i] = StoredStations.Read(header, big);
            Codes[first + i] = TraceMarks.HalfWord(header, TraceHeader.Identification.Byte, big);
        }
    }

    /// <summary>Any other value of every header, in a pass that shards share under its name. It is not kept. An array has zeros.</summary>
    public T[] Column<T>(TraceFile file, Work work, string name, HeaderReader<T> read)
        where T : struct
    {
        var column = new T[_layout.Traces];
        if (_layout.HeaderBytes == 0)
        {
            return column;
        }
        void Visit(int first, int count, Span<byte> records)
        {
            for (int i = 0; i < count; i++)
            {
                column[first + i] = read(records.Slice(i * _layout.RecordBytes, TraceHeader.Bytes), _layout.Codec.BigEndian);
            }
        }
        file.Scan($"{name};{Fingerprint}", work, Visit, (first, count) => file.EntriesOf(column, first, count));
        return column;
    }

    /// <summary>Records where the inline and crossline numbers now in <see cref="Keys"/> came from: two fields, or coordinates.</summary>
    public void TookCubeKeysFrom((HeaderField Inline, HeaderField Crossline)? fields)
    {
        _keysAreCounted = fields is null;
        (_inline, _crossline) = fields ?? (_inline, _crossline);
    }

    /// <summary>Frees what only opening a file needs. The stations are kept for the table, except in a cube, which seldom needs them.</summary>
    public void ReleaseMarks(GeometryKind kind)
    {
        HasFarReceivers = StrayStations.MayHaveAny(Stations);
        Marks = [];
        if (kind == GeometryKind.Cube || Stations.Length == 0)
        {
            _stations = null;
        }
    }

    /// <summary>Hands over the stations that the pass read, once. Null if they must be read again.</summary>
    public StoredStations[]? TakeStations() => Interlocked.Exchange(ref _stations, null);

    private static string HashOf(byte[] front, ulong[] blocks)
    {
        var hash = new XxHash128();
        hash.Append(front);
        hash.Append(MemoryMarshal.AsBytes(blocks.AsSpan()));
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }

    private void Read(TraceFile file, Work work, string purpose, bool constantsAreDead)
    {
        var totals = new SampleTotals[file.Blocks];
        ulong[] hashes = new ulong[file.Blocks];
        file.Scan(
            purpose,
            work,
            (first, count, records) =>
            {
                ReadKeys(first, count, records);
                totals[first / file.BlockTraces] = ReadStates(first, count, records, constantsAreDead);
                hashes[first / file.BlockTraces] = XxHash3.HashToUInt64(records);
            },
            (first, count) => file.EntriesOf(Keys, first, count),
            (first, count) => file.EntriesOf(Marks, first, count),
            (first, count) => file.EntriesOf(Stations, first, count),
            (first, count) => file.EntriesOf(Codes, first, count),
            (first, count) => file.EntriesOf(States, first, count),
            (first, count) => file.EntriesOf(Traits, first, count),
            (first, count) => MemoryMarshal.AsBytes(totals.AsSpan(first, count)),
            (first, count) => MemoryMarshal.AsBytes(hashes.AsSpan(first, count))
        );
        _totals = new();
        foreach (var block in totals)
        {
            _totals.Add(block);
        }
        _front = file.Identity();
        _hashes = hashes;
    }

    private SampleTotals ReadStates(int first, int count, ReadOnlySpan<byte> records, bool constantsAreDead)
    {
        var scan = new SampleScan(_layout, Nulls, constantsAreDead);
        for (int trace = first; trace < first + count; trace++)
        {
            var samples = records.Slice((trace - first) * _layout.RecordBytes, _layout.RecordBytes)[_layout.HeaderBytes..];
            bool flagged = Codes.Length > 0 && Codes[trace] is TraceHeader.DeadCode or TraceHeader.DummyCode;
            Traits[trace] = TraceTraits.None;
            States[trace] =
                Roles[trace] == TraceRole.Auxiliary ? TraceState.Live
                : flagged ? TraceState.Missing
                : scan.Add(samples, out Traits[trace]);
        }
        return scan.Totals;
    }
}
