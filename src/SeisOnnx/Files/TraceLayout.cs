namespace SeisOnnx.Files;

internal enum Container
{
    Segy,
    Su,
    Npy,
}

/// <summary>The sample formats, in words, and the byte order that a SEG-2 file has on disk.</summary>
internal sealed record Seg2Form(string SampleFormats, bool BigEndian);

/// <summary>Where the traces lie in a file: a front, equal records of header and samples, and a trailer.</summary>
internal sealed record TraceLayout(Container Container, SampleCodec Codec, int Samples, int Traces, long FrontBytes, int HeaderBytes)
{
    public long TrailerBytes { get; init; }

    /// <summary>Zero when the file does not say.</summary>
    public double IntervalMicroseconds { get; init; }

    /// <summary>SEG-Y's major revision.</summary>
    public int Revision { get; init; }

    /// <summary>A NumPy array's dimensions, time last.</summary>
    public IReadOnlyList<int> Shape { get; init; } = [];

    /// <summary>Where those dimensions lie in an array that has others of length one, or time on another axis.</summary>
    public Numpy.ArrayAxes? Axes { get; init; }

    /// <summary>Whether a NumPy array is stored with its first axis running fastest.</summary>
    public bool ColumnMajor { get; init; }

    /// <summary>SEG-Y's tape label, or nothing. <see cref="FrontBytes"/> counts it, but a file's front is read without it.</summary>
    public byte[] Label { get; init; } = [];

    /// <summary>Whether the traces on disk have different lengths. <see cref="Samples"/> is then the longest.</summary>
    public bool LengthsVary { get; init; }

    /// <summary>Whether the trace headers state different sample intervals.</summary>
    public bool IntervalsVary { get; init; }

    /// <summary>How this reading departs from the literal one, or nothing. It keeps apart the parts that were made under each.</summary>
    public string Reinterpreted { get; init; } = "";

    /// <summary>The byte order that was asked for SEG-Y and SU outputs.</summary>
    public bool? OutputBigEndian { get; init; }

    /// <summary>The axis that was asked for time in arrays.</summary>
    public int? OutputTimeAxis { get; init; }

    /// <summary>Whether the file is cut short, so that it has fewer traces than its headers say.</summary>
    public bool Salvaged { get; init; }

    /// <summary>Set for a SEG-2 file. The rest of the layout is then that of the SEG-Y as which it is read.</summary>
    public Seg2Form? Seg2 { get; init; }

    public int RecordBytes => HeaderBytes + Samples * Codec.Bytes;

    public long OffsetOf(int trace) => FrontBytes + (long)trace * RecordBytes;

    public string ContainerName =>
        Container switch
        {
            Container.Segy => "SEG-Y",
            Container.Su => "SU",
            _ => "NumPy",
        };
}
