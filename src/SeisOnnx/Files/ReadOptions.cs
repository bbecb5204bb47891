namespace SeisOnnx.Files;

/// <summary>Overrides for what is found in a file. The defaults suit every file whose headers are sound.</summary>
public sealed record ReadOptions
{
    /// <summary>The sample format of a SEG-Y file whose label is wrong: "ibm", "ieee", "int16" and so on.</summary>
    public string? InputFormat { get; init; }

    /// <summary>The byte order of a SEG-Y or SU output, and of an input that fits either order.</summary>
    public bool? BigEndian { get; init; }

    /// <summary>Samples in a trace of a SEG-Y or SU file, where the headers are wrong or disagree.</summary>
    public int? Samples { get; init; }

    /// <summary>The sample interval, for a file that states none or a wrong one.</summary>
    public double? SampleIntervalMicroseconds { get; init; }

    /// <summary>The axis along which time runs in NumPy arrays, read or written. It counts as NumPy does: 0 is the first, and -1 the last, which is the default.</summary>
    public int? TimeAxis { get; init; }

    /// <summary>The number that stands for "no data", such as -999.25, where it is not one that is recognised. Zero turns the recognising off.</summary>
    public double? NullValue { get; init; }

    /// <summary>Takes the whole traces of a truncated file instead of refusing it.</summary>
    public bool Salvage { get; init; }

    /// <summary>The key whose runs are gathers: "shot", "cdp", "offset", "channel", "inline", "crossline", a header byte, or "none".</summary>
    public string? GatherBy { get; init; }

    /// <summary>The first byte, counted from 1, of the inline number in a trace header.</summary>
    public int InlineByte { get; init; } = 189;

    /// <summary>The first byte, counted from 1, of the crossline number in a trace header.</summary>
    public int CrosslineByte { get; init; } = 193;

    /// <summary>Creates the traces that are absent from the key sequence, as missing traces.</summary>
    public bool FillGaps { get; init; }

    /// <summary>Makes the trace spacing this many times finer, by creating missing traces.</summary>
    public int Upsample { get; init; } = 1;

    /// <summary>Also restores the empty traces that pad a cube's outline.</summary>
    public bool Extrapolate { get; init; }

    /// <summary>Whether <see cref="FillGaps"/> also creates traces that only neighbouring gathers can restore, such as whole shots.</summary>
    internal bool AcrossGathers { get; init; }

    /// <summary>The options for a file that goes with this one, such as its truth, its condition or an output made from it.</summary>
    internal ReadOptions ForCompanion() => new() { TimeAxis = TimeAxis };
}
