using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Gives the trace headers of one layout the container and byte order of another. Any thread may use it.</summary>
internal sealed class HeaderTranslator(TraceLayout from, TraceLayout to)
{
    private volatile bool _clearedFloats;
    private volatile bool _leftUnswapped;
    private volatile bool _roundedTimes;

    /// <summary>What was in the headers that an array drops.</summary>
    public DroppedFields Dropped { get; } = new(from);

    public void Translate(int trace, ReadOnlySpan<byte> original, Span<byte> header)
    {
        if (header.IsEmpty)
        {
            if (!original.IsEmpty)
            {
                Dropped.Note(original);
            }
            return;
        }
        if (original.IsEmpty)
        {
            Create(trace, header);
            return;
        }
        original[..header.Length].CopyTo(header);
        if (from.Container == Container.Su && to.Container == Container.Segy)
        {
            ClearSuFloats(header);
        }
        if (
            from is { Container: Container.Segy, Revision: > 0 }
            && to.Container == Container.Su
            && !TraceTimes.ApplyScalar(header, from.Codec.BigEndian)
        )
        {
            _roundedTimes = true;
        }
        if (from.Codec.BigEndian != to.Codec.BigEndian)
        {
            bool suScaling = from.Container == Container.Su && SuHeader.HoldsFloats(header, from.Codec.BigEndian, SuHeader.Scaling);
            HeaderOrder.SwapTrace(header, suScaling);
            _leftUnswapped |= header.Length > TraceHeader.Bytes * (TraceExtension.IsIn(header) ? 2 : 1);
        }
        if (from.Container != to.Container)
        {
            Restate(header, TraceHeader.Samples, to.Samples);
            if (!from.IntervalsVary)
            {
                Restate(header, TraceHeader.Interval, to.IntervalMicroseconds);
            }
        }
    }

    /// <summary>What could not be carried over.</summary>
    public IEnumerable<string> Warnings(string path)
    {
        foreach (string warning in Dropped.Warnings(path))
        {
            yield return warning;
        }
        if (_roundedTimes)
        {
            yield return $"{path} is an SU file, whose delays, statics and mute times are whole milliseconds up to 32,767. "
                + "Some had to be rounded or clipped. Write SEG-Y to keep them.";
        }
        if (_clearedFloats)
        {
            yield return $"{path} is SEG-Y, which has no place for SU's d1, f1, d2, f2, ungpow, unscale and ntr. They were cleared, "
                + "as they would be read as coordinates and line numbers. Write SU to keep them.";
        }
        if (_leftUnswapped)
        {
            yield return $"{path} has extra trace headers of an unknown layout, which stay in the input's byte order. "
                + "Drop --byte-order if a program must read them.";
        }
    }

    private void Create(int trace, Span<byte> header)
    {
        bool big = to.Codec.BigEndian;
        header.Clear();
        TraceHeader.LineSequence.Write(header, big, trace + 1);
        TraceHeader.FileSequence.Write(header, big, trace + 1);
        TraceHeader.Cdp.Write(header, big, trace + 1);
        TraceHeader.Identification.Write(header, big, TraceHeader.LiveCode);
        TraceHeader.Samples.Write(header, big, SegyFront.Short(to.Samples));
        TraceHeader.Interval.Write(header, big, SegyFront.Short(to.IntervalMicroseconds));
        if (from.Shape is [_, var crosslines, _])
        {
            TraceHeader.Inline.Write(header, big, trace / crosslines + 1);
            TraceHeader.Crossline.Write(header, big, trace % crosslines + 1);
        }
    }

    // SU has nowhere else to keep the sample count and interval. SEG-Y may leave them unset.
    private void Restate(Span<byte> header, HeaderField field, double value)
    {
        if (to.Container == Container.Su || field.Read(header, to.Codec.BigEndian) != 0)
        {
            field.Write(header, to.Codec.BigEndian, SegyFront.Short(value));
        }
    }

    private void ClearSuFloats(Span<byte> header)
    {
        foreach (int pair in (ReadOnlySpan<int>)[SuHeader.TimeAxis, SuHeader.TraceAxis, SuHeader.Scaling])
        {
            if (SuHeader.HoldsFloats(header, from.Codec.BigEndian, pair))
            {
                header.Slice(pair - 1, 8).Clear();
                SuHeader.Traces.Write(header, from.Codec.BigEndian, 0);
                _clearedFloats = true;
            }
        }
    }
}
