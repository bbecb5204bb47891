using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Regularisation;

namespace SeisOnnx;

/// <summary>An open SEG-Y, SU or NumPy file whose traces have been indexed. Samples stay on disk until a panel is read.</summary>
public sealed class Survey : IDisposable
{
    private Survey(TraceTable table, SurveyGeometry geometry, ReadOptions options, Work opening)
    {
        Table = table;
        Geometry = geometry;
        Options = options;
        Opening = opening;
        MissingTraces = Index.Count(TraceState.Missing);
    }

    /// <summary>The path that was opened.</summary>
    public string Path => File.Path;

    /// <summary>The number of traces, created ones included.</summary>
    public int Traces => File.Layout.Traces;

    /// <summary>The number of samples in a trace.</summary>
    public int Samples => File.Layout.Samples;

    /// <summary>The sample interval, or zero if the file states none.</summary>
    public double SampleIntervalMicroseconds => File.Layout.IntervalMicroseconds;

    /// <summary>The traces that are flagged dead or dummy, are all zeros or all NaN, or were created.</summary>
    public int MissingTraces { get; }

    /// <summary>The geometry that was found, in words.</summary>
    public string Description => Geometry.Description;

    /// <summary>Whatever was doubtful in the file.</summary>
    public IReadOnlyList<string> Warnings => File.Warnings;

    /// <summary>Each trace's role, component, cable, delay, scale and position.</summary>
    internal TraceTable Table { get; }

    internal TraceFile File => Table.File;

    internal TraceIndex Index => Table.Index;

    internal SurveyGeometry Geometry { get; }

    internal ReadOptions Options { get; }

    /// <summary>The threads and the shared index that it was opened with, for later passes over its headers.</summary>
    internal Work Opening { get; }

    /// <summary>Changes with the file's content, and with whatever makes it read differently from a plain file.</summary>
    internal string Fingerprint => Index.Fingerprint;

    internal int CreatedTraces => (File as ExpandedFile)?.Created ?? 0;

    /// <summary>Opens a file, recognised by its content, and reads through it once to find its geometry and missing traces.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not what it claims.</exception>
    public static Survey Open(string path, ReadOptions? options = null, Work? work = null)
    {
        options ??= new ReadOptions();
        return Scan(TraceFile.Open(path, options), options, work ?? new Work());
    }

    /// <summary>Opens a file of velocities, labels or the like, in which no value is taken for a null and nothing is corrected.</summary>
    internal static Survey OpenValues(string path, Work work) => Open(path, work: work);

    /// <summary>Indexes an open file, which the survey then owns.</summary>
    internal static Survey Scan(TraceFile file, ReadOptions options, Work work)
    {
        try
        {
            var index = TraceIndex.Scan(file, options, work);
            var geometry = SurveyGeometry.Find(file, index, options);
            if (options.FillGaps || options.Upsample != 1)
            {
                (file, geometry) = Expansion.Apply(file, index, geometry, options);
                index = TraceIndex.Scan(file, options, work);
            }
            var later = work with { Progress = null, Cancellation = default };
            return new Survey(new TraceTable(file, index, later), geometry, options, later);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => File.Dispose();

    /// <summary>Refuses a survey that no method could work on.</summary>
    internal void RequireLiveTraces()
    {
        if (Index.OutOfRange)
        {
            throw new InputException(
                $"{Path} has amplitudes beyond the range of 32-bit floats, 1e-45 to 3e38. If its sample format is mislabelled, pass --input-format; else rescale it."
            );
        }
        if (MissingTraces == Traces)
        {
            throw new InputException(
                $"{Path} has no live trace: all {Traces:N0} are flagged dead, zero or NaN. Check the export that made it."
            );
        }
    }

    /// <summary>The sample interval in seconds, for a setting in Hz.</summary>
    internal double RequireInterval() =>
        SampleIntervalMicroseconds > 0
            ? SampleIntervalMicroseconds / 1e6
            : throw new InputException($"{Path} states no sample interval, which this step needs. Pass --sample-interval MICROSECONDS.");

    /// <summary>The same open file with its traces grouped in another way. Only one of the two need be disposed.</summary>
    internal Survey Arranged(SurveyGeometry geometry) => new(Table, geometry, Options, Opening);

    /// <summary>The survey with each 3D shot as a cube of its receivers.</summary>
    internal Survey AsReceiverGrids() => Arranged(ReceiverGrids.Of(Table, Geometry));

    /// <summary>The survey without the empty places that keep unevenly spaced traces apart, for steps that restore none.</summary>
    internal Survey SideBySide() => this;

    /// <summary>Names the gathers without a live trace, and the gaps that are too wide, given the state of each trace after restoring.</summary>
    internal IEnumerable<string> GapWarnings(TraceState[] outcome) => WideGaps.Warnings(Path, Geometry, outcome);

    /// <summary>The time of a window's first sample, in seconds.</summary>
    internal double StartTime(PanelWindow window) =>
        Table.Delays[TracesOf(window).Max()] + window.Samples.Start * SampleIntervalMicroseconds / 1e6;

    internal void RequireSizeOf(Survey other)
    {
        if ((Traces, Samples) != (other.Traces, other.Samples))
        {
            throw new InputException(
                $"{Path} has {Traces:N0} traces of {Samples:N0} samples, but {other.Path} has {other.Traces:N0} of {other.Samples:N0}. Compare files of one size."
            );
        }
    }

    internal IEnumerable<PanelWindow> Windows() =>
        Geometry.Grids.SelectMany(
            (grid, number) =>
                PanelPlan.Of(number, grid, Samples, Index.States).Select(window => window with { GridSize = (grid.Lines, grid.Traces) })
        );

    /// <summary>The file's trace at each of a window's places, or -1.</summary>
    internal int[] TracesOf(PanelWindow window)
    {
        var grid = Geometry.Grids[window.Grid];
        int[] traces = new int[window.Lines.Count * window.Traces.Count];
        for (int i = 0; i < traces.Length; i++)
        {
            traces[i] = grid[window.Lines.Start + i / window.Traces.Count, window.Traces.Start + i % window.Traces.Count];
        }
        return traces;
    }

    internal TraceState[] StatesOf(PanelWindow window) =>
        Array.ConvertAll(TracesOf(window), trace => trace < 0 ? TraceState.Absent : Index.States[trace]);

    /// <summary>A window's samples. Missing and absent traces are zeros.</summary>
    internal Panel Read(PanelWindow window) => Read(window, File, Index.States);

    /// <summary>The same window of another file that has this survey's traces in the same order, such as its output.</summary>
    internal Panel Read(PanelWindow window, TraceFile file, TraceState[] states)
    {
        var layout = file.Layout;
        var panel = new Panel(window.Lines.Count, window.Traces.Count, window.Samples.Count);
        int[] traces = TracesOf(window);
        byte[] record = new byte[layout.RecordBytes];
        for (int i = 0; i < traces.Length; i++)
        {
            if (traces[i] >= 0 && states[traces[i]] != TraceState.Missing)
            {
                file.ReadRecords(traces[i], record);
                layout.Codec.Decode(record.AsSpan(layout.HeaderBytes + window.Samples.Start * layout.Codec.Bytes), panel[i]);
            }
        }
        return panel;
    }

    /// <summary>A window that is all of one grid.</summary>
    internal PanelWindow Whole(int grid) =>
        new(grid, Extent.Whole(Geometry.Grids[grid].Lines), Extent.Whole(Geometry.Grids[grid].Traces), Extent.Whole(Samples));
}
