using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.NewTraces;

namespace SeisOnnx;

/// <summary>
/// Traces that have been indexed: an open SEG-Y, SU or NumPy file, whose samples stay on disk until a panel is read, or an app's own
/// arrays, from <see cref="SurveyArrays.ToSurvey"/>.
/// </summary>
public sealed class Survey : IDisposable
{
    private readonly Interpretation _reading;

    private Survey(Interpretation reading, ReadOptions options, Work opening)
    {
        _reading = reading;
        Options = options;
        Opening = opening;
        MissingTraces = Index.Count(TraceState.Missing) - Index.Count(TraceRole.Padding);
    }

    /// <summary>The path that was opened, or the name of a survey in memory.</summary>
    public string Path => File.Path;

    /// <summary>The number of traces, created ones included.</summary>
    public int Traces => File.Layout.Traces;

    /// <summary>The number of samples in a trace.</summary>
    public int Samples => File.Layout.Samples;

    /// <summary>The sample interval, or zero if the file states none.</summary>
    public double SampleIntervalMicroseconds => File.Layout.IntervalMicroseconds;

    /// <summary>The traces that are flagged dead or dummy, are constant, null or NaN, or were created. Auxiliary traces and padding are not.</summary>
    public int MissingTraces { get; }

    /// <summary>The geometry that was found, in words.</summary>
    public string Description => Geometry.Description;

    /// <summary>Whatever was doubtful in the file.</summary>
    public IReadOnlyList<string> Warnings => File.Warnings;

    /// <summary>Each trace's role, component, cable, delay, scale and position.</summary>
    internal TraceTable Table => _reading.Table;

    internal TraceFile File => Table.File;

    internal TraceIndex Index => Table.Index;

    internal SurveyGeometry Geometry => _reading.Geometry;

    /// <summary>What <see cref="Read(PanelWindow)"/> does to the stored samples, and what a patch must undo.</summary>
    internal Corrections Corrections => _reading.Corrections;

    /// <summary>What was found that a plain file does not have, and that has one right reading, in sentences.</summary>
    internal IReadOnlyList<string> Remarks => [.. _reading.Remarks, .. Geometry.Remarks];

    internal ReadOptions Options { get; }

    /// <summary>The threads and the shared index that it was opened with, for later passes over its headers.</summary>
    internal Work Opening { get; }

    /// <summary>Changes with the file's content, and with whatever makes it read differently from a plain file.</summary>
    internal string Fingerprint => _reading.IsPlain ? Index.Fingerprint : $"{Index.Fingerprint}-2";

    internal int CreatedTraces => File.Created;

    /// <summary>Opens a file, recognised by its content, and reads through it once to find its geometry and missing traces.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not what it claims.</exception>
    public static Survey Open(string path, ReadOptions? options = null, Work? work = null)
    {
        options ??= new ReadOptions();
        return TraceFile.Read(path, options, file => Scan(file, options, work ?? new Work(), seismic: true));
    }

    /// <summary>Opens a file of velocities, labels or the like, in which no value is taken for a null and nothing is corrected.</summary>
    internal static Survey OpenValues(string path, Work work, ReadOptions? options = null)
    {
        options = (options ?? new ReadOptions()) with { NullValue = 0 };
        return TraceFile.Read(path, options, file => Scan(file, options, work, seismic: false));
    }

    /// <summary>The same for an open file, which the survey then owns.</summary>
    internal static Survey ScanValues(TraceFile file, ReadOptions options, Work work) =>
        Scan(file, options with { NullValue = 0 }, work, seismic: false);

    /// <summary>Reads a whole file into memory, after which the file may be deleted.</summary>
    internal static Survey Load(string path, string name, ReadOptions options, Work work)
    {
        MemoryTraceFile Copy(TraceFile file)
        {
            using (file)
            {
                return MemoryTraceFile.CopyOf(file, name, work);
            }
        }
        return Scan(TraceFile.Read(path, options, Copy), options, work);
    }

    /// <summary>Indexes an open file, which the survey then owns.</summary>
    internal static Survey Scan(TraceFile file, ReadOptions options, Work work)
    {
        try
        {
            return Scan(file, options, work, seismic: true);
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
        if (Index.LiveTraces == 0)
        {
            throw new InputException(
                $"{Path} has no live trace: all {Index.Count(TraceState.Missing):N0} are flagged dead, zero, NaN or null. Check the export that made it."
            );
        }
    }

    /// <summary>The sample interval in seconds, for a setting in Hz.</summary>
    internal double RequireInterval() =>
        SampleIntervalMicroseconds > 0
            ? SampleIntervalMicroseconds / 1e6
            : throw new InputException($"{Path} states no sample interval, which this step needs. Pass --sample-interval MICROSECONDS.");

    /// <summary>The same open file with its traces grouped in another way. Only one of the two need be disposed.</summary>
    /// <param name="geometry">The new arrangement.</param>
    /// <param name="commonTime">Whether all its grids are to have one time axis, even where only their delays differ.</param>
    internal Survey Arranged(SurveyGeometry geometry, bool commonTime = false) =>
        new(_reading.Arranged(geometry, commonTime), Options, Opening);

    /// <summary>The survey with each 3D shot as a cube of its receivers.</summary>
    internal Survey AsReceiverGrids() => Arranged(ReceiverGrids.Of(Table, Geometry));

    /// <summary>The survey without the empty places that keep unevenly spaced traces apart, for steps that restore none.</summary>
    internal Survey SideBySide()
    {
        static TraceGrid Packed(TraceGrid grid) =>
            grid.IsCube || grid.Cells is null ? grid : grid with { Cells = [.. grid.Members], Traces = grid.Members.Count() };
        return Geometry.Refined ? Arranged(Geometry with { Grids = [.. Geometry.Grids.Select(Packed)] }) : this;
    }

    /// <summary>Names the gathers without a live trace, and the gaps that are too wide, given the state of each trace after restoring.</summary>
    internal IEnumerable<string> GapWarnings(TraceState[] outcome) => WideGaps.Warnings(Path, Geometry, outcome);

    /// <summary>The time of a window's first sample, in seconds.</summary>
    internal double StartTime(PanelWindow window) =>
        (Corrections.Shifts?.Origin ?? Table.DelayOf(Math.Max(0, TracesOf(window).Max())))
        + window.Samples.Start * SampleIntervalMicroseconds / 1e6;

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
                PanelPlan
                    .Of(number, grid, Samples, Index.States, Corrections.Shifts)
                    .Select(window => window with { GridSize = (grid.Lines, grid.Traces) })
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

    /// <summary>A window's samples, corrected, with NaN for nulls. Missing and absent traces are zeros.</summary>
    internal Panel Read(PanelWindow window) => new WindowReader(File, Index, Corrections).Read(window, TracesOf(window), Index.States);

    /// <summary>
    /// The same window of a file that has this survey's traces and headers, such as its output. It is aligned and scaled, but keeps its mean.
    /// </summary>
    internal Panel Read(PanelWindow window, TraceFile file, TraceState[] states) =>
        new WindowReader(file, Index, Corrections with { RemovesLevel = false }).Read(window, TracesOf(window), states);

    /// <summary>Some of the file's traces, in a window's shape and with no correction. Null values are NaN.</summary>
    internal Panel ReadStored(PanelWindow shape, int[] traces, TraceState[]? states = null) =>
        new WindowReader(File, Index, Corrections.None).Read(shape, traces, states ?? Index.States);

    /// <summary>A window that is all of one grid. Where delays vary, it is longer than a trace.</summary>
    internal PanelWindow Whole(int grid)
    {
        var whole = Geometry.Grids[grid];
        var times = _reading.CommonTimes ?? Corrections.Shifts?.Covering(whole.Members) ?? Extent.Whole(Samples);
        return new(grid, Extent.Whole(whole.Lines), Extent.Whole(whole.Traces), times);
    }

    private static Survey Scan(TraceFile file, ReadOptions options, Work work, bool seismic)
    {
        var index = TraceIndex.Scan(file, options, work);
        var geometry = SurveyGeometry.Find(file, index, options, work);
        bool addsShots = options is { FillGaps: true, AcrossGathers: true, GatherBy: null };
        if (addsShots && AbsentShots.RunAcrossGuns(file, index, geometry))
        {
            (file, index, geometry) = ShotFilling.Apply(file, index, geometry, options, work);
            addsShots = false;
        }
        if (options.FillGaps || options.Upsample != 1)
        {
            (file, var expanded) = Expansion.Apply(file, index, geometry, options);
            geometry = geometry.With(expanded);
            index = TraceIndex.Scan(file, options, work, original: index);
        }
        if (addsShots)
        {
            (file, index, geometry) = ShotFilling.Apply(file, index, geometry, options, work);
        }
        var later = work with { Progress = null, Cancellation = default };
        var reading = seismic
            ? Interpretation.Of(file, index, geometry, options, later)
            : Interpretation.OfValues(file, index, geometry, later);
        index.ReleaseMarks(geometry.Kind);
        return new Survey(reading, options, later);
    }
}
