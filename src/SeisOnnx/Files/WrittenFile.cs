using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Opens an output that was written here, whose layout is therefore known.</summary>
internal static class WrittenFile
{
    /// <summary>The output that was written from a source, in a sample format or else in the source's.</summary>
    public static TraceFile Open(TraceFile source, string path, string? format) =>
        Open(source, path, OutputLayout.Choose(source, path, format, []));

    public static TraceFile Open(TraceFile source, string path, TraceLayout layout)
    {
        if (IsTransposed(source, layout))
        {
            double? interval = layout.IntervalMicroseconds > 0 ? layout.IntervalMicroseconds : null;
            var options = new ReadOptions
            {
                TimeAxis = layout.OutputTimeAxis,
                BigEndian = layout.OutputBigEndian,
                SampleIntervalMicroseconds = interval,
            };
            return TraceFile.Open(path, options);
        }
        if (!layout.LengthsVary)
        {
            return new StoredTraceFile(InputFile.Open(path), layout, []);
        }
        List<TraceRun> runs = [];
        long offset = layout.FrontBytes;
        for (int trace = 0; trace < layout.Traces; trace++)
        {
            int samples = source.SamplesOf(trace);
            if (trace == 0 || samples != runs[^1].Samples)
            {
                runs.Add(new(trace, offset, samples));
            }
            offset += layout.HeaderBytes + samples * layout.Codec.Bytes;
        }
        return new UnevenFile(InputFile.Open(path), layout, new TraceRuns(runs, offset, Joined: false), []);
    }

    /// <summary>Whether an output is an array that may have time on another axis than its last.</summary>
    public static bool IsTransposed(TraceFile source, TraceLayout output) =>
        output.Container == Container.Npy
        && (
            source.Layout.Container == Container.Npy
                ? output.Axes?.TracesAfterTime(output.Shape) > 1
                : output.OutputTimeAxis is not (null or -1)
        );
}
