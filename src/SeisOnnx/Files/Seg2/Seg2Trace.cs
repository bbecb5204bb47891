using System.Globalization;
using System.Numerics;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>What a SEG-2 trace's strings say, in the terms of SEG-Y.</summary>
internal sealed class Seg2Trace
{
    private const int OtherCode = -1;
    private const int UpholeCode = 5;
    private const int MillivoltsCode = 3;

    // A keyword's numbers go into these fields, which have the names of Seismic Unix.
    private static readonly (string Keyword, string[] Fields)[] Copied =
    [
        ("CHANNEL_NUMBER", ["tracf"]),
        ("SHOT_SEQUENCE_NUMBER", ["fldr"]),
        ("SOURCE_STATION_NUMBER", ["ep"]),
        ("CDP_NUMBER", ["cdp"]),
        ("CDP_TRACE", ["cdpt"]),
        ("STACK", ["nvs"]),
        ("FIXED_GAIN", ["igc"]),
        ("ALIAS_FILTER", ["afilf", "afils"]),
        ("NOTCH_FREQUENCY", ["nofilf"]),
        ("LOW_CUT_FILTER", ["lcf", "lcs"]),
        ("HIGH_CUT_FILTER", ["hcf", "hcs"]),
    ];

    private static readonly string[] DateForms = ["d/MMM/yyyy", "d/M/yyyy", "yyyy/M/d", "d/MMM/yy", "d/MMMM/yyyy"];

    /// <param name="strings">The trace's strings.</param>
    /// <param name="number">Its place in the file, from 1.</param>
    /// <param name="lengthUnit">The metres or feet in one of the file's units of length.</param>
    /// <param name="unread">Gets each keyword that matters and whose value makes no sense.</param>
    public Seg2Trace(Seg2Strings strings, int number, double lengthUnit, ISet<string> unread)
    {
        double[] Checked(string keyword, Func<double, bool> isSound)
        {
            double[] numbers = strings.Numbers(keyword);
            if (numbers.Length > 0 && numbers.All(isSound))
            {
                return numbers;
            }
            if (strings[keyword].Length > 0)
            {
                unread.Add(keyword);
            }
            return [];
        }
        GroundPoint? Point(string keyword) =>
            Array.ConvertAll(Checked(keyword, length => Math.Abs(length) < GroundPoint.Farthest), length => lengthUnit * length)
                is [var x, ..] xyz
                ? new(new Complex(x, xyz.ElementAtOrDefault(1)), xyz.ElementAtOrDefault(2))
                : null;

        // Rounding takes away what the change of unit adds, as in 125.00000000000001.
        IntervalMicroseconds = Math.Round(1e6 * Checked("SAMPLE_INTERVAL", seconds => seconds is > 1e-12 and < 1e6).FirstOrDefault(), 8);
        Descaling = Checked("DESCALING_FACTOR", factor => Math.Abs(factor) is > 1e-30 and < 1e30).FirstOrDefault(1);
        Source = Point("SOURCE_LOCATION");
        Receiver = Point("RECEIVER_LOCATION");
        Stations = new(strings.Number("SOURCE_STATION_NUMBER"), strings.Number("RECEIVER_STATION_NUMBER"));

        WriteNumbers(strings, number);
        WriteTime(strings);
        TraceTimes.WriteDelay(Header, bigEndian: true, 1000 * Checked("DELAY", seconds => Math.Abs(seconds) < 1e5).FirstOrDefault());
        if (Descaling != 1 && strings["SCALE_UNIT"].Length == 0)
        {
            Write("trunit", MillivoltsCode);
        }
    }

    /// <summary>Big-endian. It lacks the sample count, the interval and the positions, which depend on the other traces.</summary>
    public byte[] Header { get; } = new byte[TraceHeader.Bytes];

    /// <summary>Zero if it states none.</summary>
    public double IntervalMicroseconds { get; }

    /// <summary>What turns a stored sample into millivolts.</summary>
    public double Descaling { get; }

    public GroundPoint? Source { get; }

    public GroundPoint? Receiver { get; }

    public StationNumbers Stations { get; }

    private void WriteNumbers(Seg2Strings strings, int number)
    {
        Write("tracl", number);
        Write("tracr", number);
        Write("tracf", number);
        Write("fldr", FileNames.NumberIn(strings["RAW_RECORD"]) ?? 1);
        int code = strings["TRACE_TYPE"].ToUpperInvariant() switch
        {
            "DEAD" => TraceHeader.DeadCode,
            "UPHOLE" => UpholeCode,
            "TEST_DATA" => OtherCode,
            _ => TraceHeader.LiveCode,
        };
        Write("trid", code);
        foreach (var (keyword, fields) in Copied)
        {
            foreach (var (field, value) in fields.Zip(strings.Numbers(keyword)))
            {
                Write(field, value);
            }
        }
    }

    private void WriteTime(Seg2Strings strings)
    {
        var invariant = CultureInfo.InvariantCulture;
        string day = string.Join('/', strings["ACQUISITION_DATE"].Split(['/', '-', '.', ' '], StringSplitOptions.RemoveEmptyEntries));
        if (DateOnly.TryParseExact(day, DateForms, invariant, DateTimeStyles.None, out var date))
        {
            Write("year", date.Year);
            Write("day", date.DayOfYear);
        }
        if (TimeOnly.TryParse(strings["ACQUISITION_TIME"], invariant, out var time))
        {
            Write("hour", time.Hour);
            Write("minute", time.Minute);
            Write("sec", time.Second);
        }
    }

    // A value that its field cannot hold is left out.
    private void Write(string name, double value)
    {
        var field = HeaderNames.Trace.Named(name);
        if (Math.Abs(value) <= (field.Size == 2 ? short.MaxValue : int.MaxValue))
        {
            field.Write(Header, bigEndian: true, (long)Math.Round(value));
        }
    }
}
