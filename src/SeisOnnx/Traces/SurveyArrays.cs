using System.Diagnostics.CodeAnalysis;
using SeisOnnx.Files;

namespace SeisOnnx;

/// <summary>
/// Traces and their headers as plain arrays. Each list has one entry for each trace, or is null. Give those that you have: the geometry is
/// found from them as it is from a file's headers, and traces without any are one section.
/// </summary>
/// <param name="Samples">As traces x samples. A trace that is all zeros or NaN is missing.</param>
/// <param name="SampleInterval">From one sample to the next. Zero says that it is unknown, which some steps refuse.</param>
[SuppressMessage("Performance", "CA1819", Justification = "The array is the caller's own data.")]
public sealed record SurveyArrays(float[,] Samples, TimeSpan SampleInterval)
{
    /// <summary>What messages call the survey.</summary>
    public string Name { get; init; } = "The survey in memory";

    /// <summary>The time of each trace's first sample, if it is not zero.</summary>
    public IReadOnlyList<TimeSpan>? Delays { get; init; }

    /// <summary>Where each trace's source is, in metres. Map coordinates are kept to a centimetre, and local ones to a millimetre.</summary>
    public IReadOnlyList<(double X, double Y)>? Sources { get; init; }

    /// <summary>Where each trace's receiver is, in metres.</summary>
    public IReadOnlyList<(double X, double Y)>? Receivers { get; init; }

    /// <summary>From source to receiver, which a header holds in whole metres. By default, it is the distance between the two.</summary>
    public IReadOnlyList<double>? Offsets { get; init; }

    /// <summary>Field record numbers. Without these, <see cref="Cdps"/> or <see cref="Inlines"/>, each source position is a shot.</summary>
    public IReadOnlyList<int>? Shots { get; init; }

    /// <summary>Trace numbers within each shot. Without these or any offsets, a shot's traces are counted in order.</summary>
    public IReadOnlyList<int>? Channels { get; init; }

    /// <summary>Common depth point numbers.</summary>
    public IReadOnlyList<int>? Cdps { get; init; }

    /// <summary>Inline numbers, which go with <see cref="Crosslines"/>.</summary>
    public IReadOnlyList<int>? Inlines { get; init; }

    /// <summary>Crossline numbers.</summary>
    public IReadOnlyList<int>? Crosslines { get; init; }

    /// <summary>Which traces are missing, whatever their samples hold.</summary>
    public IReadOnlyList<bool>? Dead { get; init; }

    /// <summary>A cube of inlines x crosslines x samples, with its lines numbered from 1.</summary>
    public static SurveyArrays OfCube(float[,,] cube, TimeSpan sampleInterval)
    {
        ArgumentNullException.ThrowIfNull(cube);
        int crosslines = cube.GetLength(1);
        int traces = cube.GetLength(0) * crosslines;
        float[,] samples = new float[traces, cube.GetLength(2)];
        FlatArray.Of(cube).CopyTo(FlatArray.Of(samples));
        return new(samples, sampleInterval)
        {
            Inlines = [.. Enumerable.Range(0, traces).Select(trace => 1 + trace / crosslines)],
            Crosslines = [.. Enumerable.Range(0, traces).Select(trace => 1 + trace % crosslines)],
        };
    }

    /// <summary>A survey that holds a copy of these arrays, and that serves wherever one from a SEG-Y file does. It need not be disposed.</summary>
    /// <param name="options">Such as a key to gather by, or traces to add. Those that say how a file's bytes are to be read do not apply.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">A list has the wrong length, lacks its partner, or holds a value that no header can.</exception>
    public Survey ToSurvey(ReadOptions? options = null, Work? work = null)
    {
        var standard = new ReadOptions();
        options = (options ?? standard) with { InlineByte = standard.InlineByte, CrosslineByte = standard.CrosslineByte };
        return Survey.Scan(new ArrayRecords(this).ToFile(options), options, work ?? new Work());
    }
}
