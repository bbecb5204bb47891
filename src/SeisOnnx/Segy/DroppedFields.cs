using SeisOnnx.Files;

namespace SeisOnnx.Segy;

/// <summary>Notices whether the headers that an array drops differ in what gives their samples a meaning. Any thread may use it.</summary>
internal sealed class DroppedFields(TraceLayout from)
{
    private First? _first;
    private volatile bool _weightsVary;
    private volatile bool _delaysVary;

    /// <summary>Whether the weighting factors differ, and the samples have not been scaled by them.</summary>
    public bool WeightsVary
    {
        get => _weightsVary;
        set => _weightsVary = value;
    }

    public void Note(ReadOnlySpan<byte> header)
    {
        bool big = from.Codec.BigEndian;
        if (TraceHeader.IsFlaggedDead(header, big) || TraceHeader.IsBlank(header))
        {
            return;
        }
        long weighting = TraceHeader.Weighting.Read(header, big);
        bool scaled = from is { Container: Container.Segy, Revision: > 0 };
        double delay =
            TraceHeader.DelayMilliseconds.Read(header, big) * (scaled ? TraceTimes.Factor(TraceHeader.TimeScalar.Read(header, big)) : 1);
        if (_first is null)
        {
            Interlocked.CompareExchange(ref _first, new(weighting, delay), null);
        }
        if (weighting != _first.Weighting)
        {
            _weightsVary = true;
        }
        if (Math.Abs(delay - _first.DelayMilliseconds) > 1e-6)
        {
            _delaysVary = true;
        }
    }

    public IEnumerable<string> Warnings(string path)
    {
        if (_weightsVary)
        {
            yield return $"{path} is an array, which has no place for the weighting factors (byte 169). They differ between traces, "
                + "and the samples are as they were stored. Write SEG-Y or SU to keep them.";
        }
        if (_delaysVary)
        {
            yield return $"{path} is an array, which has no place for the recording delays (byte 109). They differ between traces, "
                + "so its traces start at different times. Write SEG-Y or SU to keep them.";
        }
    }

    private sealed record First(long Weighting, double DelayMilliseconds);
}
