using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx;

/// <summary>
/// Reads a survey's traces and headers. Traces are counted from zero in the file's order, created ones included.
/// Samples come as stored: no delay or weighting factor is applied, and null values stay. Any thread may call these.
/// </summary>
public static class SurveyTraces
{
    /// <summary>One trace's samples.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The survey has no such trace.</exception>
    public static float[] ReadTrace(this Survey survey, int trace)
    {
        float[] samples = new float[survey.Samples];
        survey.ReadTrace(trace, samples);
        return samples;
    }

    /// <summary>Fills a buffer of <see cref="Survey.Samples"/> values with one trace's samples.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The survey has no such trace, or the buffer has another length.</exception>
    public static void ReadTrace(this Survey survey, int trace, Span<float> samples)
    {
        Require(survey, trace);
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, survey.Samples, nameof(samples));
        var layout = survey.File.Layout;
        byte[] record = new byte[layout.RecordBytes];
        survey.File.ReadRecords(trace, record);
        layout.Codec.Decode(record.AsSpan(layout.HeaderBytes), samples);
    }

    /// <summary>Whether a trace is one of the survey's <see cref="Survey.MissingTraces"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The survey has no such trace.</exception>
    public static bool IsMissing(this Survey survey, int trace)
    {
        Require(survey, trace);
        return survey.Index.States[trace] == TraceState.Missing;
    }

    /// <summary>One trace's header.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The survey has no such trace.</exception>
    /// <exception cref="InputException">The file is a NumPy array.</exception>
    public static SegyHeader ReadHeader(this Survey survey, int trace)
    {
        Require(survey, trace);
        RequireHeaders(survey);
        return new(survey.File.ReadHeader(trace), 1, survey.File.Layout.Codec.BigEndian, HeaderNames.Trace);
    }

    /// <summary>One field of every trace's header, by a name such as "offset". This reads through the file.</summary>
    /// <exception cref="InputException">No field has that name, or the file is a NumPy array.</exception>
    public static long[] ReadField(this Survey survey, string name) => ReadField(survey, HeaderNames.Trace.Named(name));

    /// <summary>The field that starts at a byte, from 1 to 237, of every trace's header. This reads through the file.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The field does not lie within the header.</exception>
    /// <exception cref="InputException">The file is a NumPy array.</exception>
    public static long[] ReadField(this Survey survey, int position)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(position, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(position, TraceHeader.Bytes - 3);
        return ReadField(survey, HeaderNames.Trace.At(position));
    }

    /// <summary>The 40 lines of the text header, followed by those of any extended text headers.</summary>
    /// <exception cref="InputException">The file is not SEG-Y.</exception>
    public static IReadOnlyList<string> ReadTextHeader(this Survey survey)
    {
        byte[] front = SegyFrontOf(survey);
        var extended = front.Skip(BinaryHeader.End).Chunk(BinaryHeader.TextBytes);
        return [.. extended.Prepend(front[..BinaryHeader.TextBytes]).SelectMany(block => TextHeader.Lines(block))];
    }

    /// <summary>The binary header, whose bytes are numbered from 3201.</summary>
    /// <exception cref="InputException">The file is not SEG-Y.</exception>
    public static SegyHeader ReadBinaryHeader(this Survey survey) =>
        new(SegyFrontOf(survey)[..BinaryHeader.End], BinaryHeader.TextBytes + 1, survey.File.Layout.Codec.BigEndian, HeaderNames.Binary);

    /// <summary>The gathers or sections that were found, or a cube's inlines. <see cref="ReadOptions.GatherBy"/> chooses others.</summary>
    public static IEnumerable<Gather> Gathers(this Survey survey) =>
        from grid in survey.Geometry.Grids
        from line in Enumerable.Range(0, grid.Lines)
        let traces = Enumerable.Range(0, grid.Traces).Select(place => grid[line, place]).Where(trace => trace >= 0).ToArray()
        where traces.Length > 0
        select new Gather(survey, NameOf(grid, line, survey.Geometry.Grids.Count > 1), traces);

    /// <summary>A whole cube in memory, as inline x crossline x samples, with both numbers ascending. A place without a live trace holds zeros.</summary>
    /// <exception cref="InputException">The survey is not one cube, or is too large for an array.</exception>
    public static float[,,] ReadCube(this Survey survey)
    {
        if (survey.Geometry.Grids is not [{ IsCube: true } grid])
        {
            throw new InputException($"{survey.Path} holds {survey.Description}, and not one cube. Read its gathers instead.");
        }
        if ((long)grid.Places * survey.Samples > Array.MaxLength)
        {
            throw new InputException($"{survey.Path} has too many samples for one array. Read its inlines as gathers instead.");
        }
        float[,,] cube = new float[grid.Lines, grid.Traces, survey.Samples];
        for (int place = 0; place < grid.Places; place++)
        {
            if (grid[place / grid.Traces, place % grid.Traces] is >= 0 and var trace && !survey.IsMissing(trace))
            {
                survey.ReadTrace(trace, FlatArray.Of(cube).Slice(place * survey.Samples, survey.Samples));
            }
        }
        return cube;
    }

    /// <summary>
    /// Every trace and its headers, in the survey's order. A missing trace holds zeros. A list is null if the headers have nothing for it,
    /// and numbers that were mended or found in other bytes are given as they are understood.
    /// </summary>
    /// <exception cref="InputException">The survey is too large for an array.</exception>
    public static SurveyArrays ToArrays(this Survey survey)
    {
        if ((long)survey.Traces * survey.Samples > Array.MaxLength)
        {
            throw new InputException($"{survey.Path} has too many samples for one array. Read its gathers instead.");
        }
        int[] traces = [.. Enumerable.Range(0, survey.Traces)];
        float[,] samples = new float[survey.Traces, survey.Samples];
        foreach (int trace in traces.Where(trace => !survey.IsMissing(trace)))
        {
            survey.ReadTrace(trace, FlatArray.Of(samples).Slice(trace * survey.Samples, survey.Samples));
        }
        static T[]? UnlessBlank<T>(T[] column)
            where T : struct, IEquatable<T> => column.AsSpan().ContainsAnyExcept(default(T)) ? column : null;
        T[] Keys<T>(Func<TraceKeys, T> key) => [.. survey.Index.Keys.Select(key)];
        var table = survey.Table;
        bool placed = table.Coordinates.Any(trace => trace != default);
        bool binned = survey.Index.Keys.Any(keys => keys.Inline != 0 || keys.Crossline != 0);
        return new(samples, TimeSpan.FromTicks((long)Math.Round(survey.SampleIntervalMicroseconds * TimeSpan.TicksPerMicrosecond)))
        {
            Name = survey.Path,
            Delays = UnlessBlank(
                Array.ConvertAll(table.Delays, delay => TimeSpan.FromTicks((long)Math.Round(delay * TimeSpan.TicksPerSecond)))
            ),
            Sources = placed ? Array.ConvertAll(table.Coordinates, trace => (trace.Source.Real, trace.Source.Imaginary)) : null,
            Receivers = placed ? Array.ConvertAll(table.Coordinates, trace => (trace.Receiver.Real, trace.Receiver.Imaginary)) : null,
            Offsets = UnlessBlank(Keys(keys => keys.Offset * table.Units.Metres)),
            Shots = UnlessBlank(Keys(keys => keys.Shot)),
            Channels = UnlessBlank(Keys(keys => keys.Channel)),
            Cdps = UnlessBlank(Keys(keys => keys.Cdp)),
            Inlines = binned ? Keys(keys => keys.Inline) : null,
            Crosslines = binned ? Keys(keys => keys.Crossline) : null,
            Dead = Array.ConvertAll(traces, survey.IsMissing),
        };
    }

    private static long[] ReadField(Survey survey, HeaderField field)
    {
        RequireHeaders(survey);
        var layout = survey.File.Layout;
        long[] values = new long[survey.Traces];
        survey.File.Visit(survey.Opening, "Reading", (first, count, records) =>
        {
            for (int i = 0; i < count; i++)
            {
                values[first + i] = field.Read(records[(i * layout.RecordBytes)..], layout.Codec.BigEndian);
            }
        });
        return values;
    }

    private static string NameOf(TraceGrid grid, int line, bool several)
    {
        if (!grid.IsCube)
        {
            return grid.Name;
        }
        long inline = grid.Axes is var (inlines, _) ? inlines.First + inlines.Step * line : line + 1;
        return FormattableString.Invariant($"inline {inline}") + (several ? $" of {grid.Name}" : "");
    }

    private static byte[] SegyFrontOf(Survey survey) =>
        survey.File.Layout.Container == Container.Segy
            ? survey.File.ReadFront()
            : throw new InputException(
                $"{survey.Path} is in {survey.File.Layout.ContainerName} format, which has no text or binary header."
            );

    private static void RequireHeaders(Survey survey)
    {
        if (survey.File.Layout.HeaderBytes == 0)
        {
            throw new InputException($"{survey.Path} is a NumPy array, which has no trace headers.");
        }
    }

    private static void Require(Survey survey, int trace)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trace);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(trace, survey.Traces);
    }
}
