namespace SeisOnnx.Files;

internal enum Container
{
    Segy,
    Su,
    Npy,
}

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

    /// <summary>Whether a NumPy array is stored with its first axis running fastest.</summary>
    public bool ColumnMajor { get; init; }

    /// <summary>Whether the file is cut short, so that it has fewer traces than its headers say.</summary>
    public bool Salvaged { get; init; }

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
