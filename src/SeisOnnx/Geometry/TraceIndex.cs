using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

internal enum TraceState : byte
{
    Live,

    /// <summary>Flagged dead or dummy, or without any finite sample other than zero.</summary>
    Missing,

    /// <summary>Live, but with some NaN or infinite samples.</summary>
    Damaged,

    /// <summary>A place in a cube's grid that has no trace.</summary>
    Absent,

    /// <summary>It was missing, and now holds an estimate.</summary>
    Restored,

    /// <summary>It was recorded, and every sample has been remade.</summary>
    Changed,
}

internal static class TraceStates
{
    public static bool HasData(this TraceState state) => state is not (TraceState.Missing or TraceState.Absent);

    /// <summary>The state after a step that remakes every sample that there is.</summary>
    public static TraceState Changed(this TraceState state) => state is TraceState.Live or TraceState.Damaged ? TraceState.Changed : state;
}

/// <summary>The keys that place a trace in its survey.</summary>
internal record struct TraceKeys(int Shot, int Channel, int Cdp, int Offset, int Inline, int Crossline, int Chosen);

/// <summary>What one pass over a file learns: each trace's keys and state, and the amplitudes. It takes 29 bytes a trace.</summary>
internal sealed class TraceIndex
{
    private readonly TraceLayout _layout;
    private readonly HeaderField _inline;
    private readonly HeaderField _crossline;
    private readonly HeaderField? _chosen;

    public TraceIndex(TraceLayout layout, ReadOptions options)
    {
        _layout = layout;
        _inline = TraceHeader.At(options.InlineByte, "--inline-byte");
        _crossline = TraceHeader.At(options.CrosslineByte, "--crossline-byte");
        _chosen = GatherKey.Parse(options)?.Field;
        Keys = new TraceKeys[layout.HeaderBytes > 0 ? layout.Traces : 0];
        States = new TraceState[layout.Traces];
    }

    /// <summary>Empty for a file without headers.</summary>
    public TraceKeys[] Keys { get; }

    public TraceState[] States { get; }

    /// <summary>Where the inline number was read, or null if it was counted from coordinates.</summary>
    public HeaderField? InlineField => _inline;

    public HeaderField? CrosslineField => _crossline;

    public float Minimum { get; private set; } = float.PositiveInfinity;

    public float Maximum { get; private set; } = float.NegativeInfinity;

    /// <summary>Over the live traces.</summary>
    public double Rms { get; private set; }

    /// <summary>Whether some stored number is too large for a 32-bit float, or a whole trace too small.</summary>
    public bool OutOfRange { get; private set; }

    /// <summary>A hash of the file's headers and traces.</summary>
    public string Fingerprint { get; private set; } = "";

    public static TraceIndex Scan(TraceFile file, ReadOptions options, Work work)
    {
        var (index, blocks) = (new TraceIndex(file.Layout, options), new Block[file.Blocks]);
        file.Scan(
            $"traces;{file.GetType().Name};{options}",
            work,
            (first, count, records) =>
            {
                index.ReadKeys(first, count, records);
                blocks[first / file.BlockTraces] = index.ReadStates(first, count, records);
            },
            (first, count) => file.EntriesOf(index.Keys, first, count),
            (first, count) => file.EntriesOf(index.States, first, count),
            (first, count) => MemoryMarshal.AsBytes(blocks.AsSpan(first, count))
        );
        var hash = new XxHash128();
        hash.Append(file.ReadFront());
        foreach (var block in blocks)
        {
            (index.Minimum, index.Maximum) = (Math.Min(index.Minimum, block.Low), Math.Max(index.Maximum, block.High));
            index.OutOfRange |= block.OutOfRange;
            hash.Append(BitConverter.GetBytes(block.Hash));
        }
        index.Fingerprint = Convert.ToHexStringLower(hash.GetCurrentHash());
        index.Rms = Math.Sqrt(
            blocks.Sum(block => block.Energy) / file.Layout.Samples / Math.Max(1, index.States.Length - index.Count(TraceState.Missing))
        );
        index.InferBlankKeys();
        return index;
    }

    public int Count(TraceState state) => MemoryMarshal.AsBytes(States.AsSpan()).Count((byte)state);

    public void ReadKeys(int first, int count, ReadOnlySpan<byte> records)
    {
        bool big = _layout.Codec.BigEndian;
        for (int i = 0; i < count && Keys.Length > 0; i++)
        {
            var header = records.Slice(i * _layout.RecordBytes, TraceHeader.Bytes);
            Keys[first + i] = new TraceKeys(
                (int)TraceHeader.Shot.Read(header, big),
                (int)TraceHeader.Channel.Read(header, big),
                (int)TraceHeader.Cdp.Read(header, big),
                (int)TraceHeader.Offset.Read(header, big),
                (int)_inline.Read(header, big),
                (int)_crossline.Read(header, big),
                (int)(_chosen?.Read(header, big) ?? 0)
            );
        }
    }

    private Block ReadStates(int first, int count, ReadOnlySpan<byte> records)
    {
        (float low, float high, double energy) = (float.PositiveInfinity, float.NegativeInfinity, 0);
        bool outOfRange = false;
        float[] buffer = new float[_layout.Samples];
        for (int i = 0; i < count; i++)
        {
            var record = records.Slice(i * _layout.RecordBytes, _layout.RecordBytes);
            States[first + i] = TraceState.Missing;
            if (_layout.HeaderBytes > 0 && TraceHeader.IsFlaggedDead(record, _layout.Codec.BigEndian))
            {
                continue;
            }
            _layout.Codec.Decode(record[_layout.HeaderBytes..], buffer);
            double squares = TensorPrimitives.SumOfSquares(buffer);
            bool damaged = false;
            if (!(squares is > 1e-20 and < 1e30))
            {
                (squares, damaged) = Inspect(record[_layout.HeaderBytes..], buffer, ref outOfRange);
            }
            if (squares > 0)
            {
                States[first + i] = damaged ? TraceState.Damaged : TraceState.Live;
                (low, high, energy) = (
                    Math.Min(low, TensorPrimitives.Min(buffer)),
                    Math.Max(high, TensorPrimitives.Max(buffer)),
                    energy + squares
                );
            }
        }
        return new(low, high, energy, XxHash3.HashToUInt64(records), outOfRange);
    }

    // The slow path, for a trace whose squares vanish, overflow or are NaN. It zeroes the samples that are not finite.
    private (double Squares, bool Damaged) Inspect(ReadOnlySpan<byte> stored, Span<float> samples, ref bool outOfRange)
    {
        if (!stored.ContainsAnyExcept((byte)0))
        {
            return (0, false);
        }
        (double squares, bool damaged, bool underflows) = (0, false, false);
        for (int t = 0; t < samples.Length; t++)
        {
            if (samples[t] == 0 || !float.IsFinite(samples[t]))
            {
                double exact = _layout.Codec.Read(stored[(t * _layout.Codec.Bytes)..]);
                damaged |= samples[t] != 0;
                underflows |= samples[t] == 0 && exact != 0;
                outOfRange |= samples[t] != 0 && double.IsFinite(exact);
                samples[t] = 0;
            }
            squares += (double)samples[t] * samples[t];
        }
        outOfRange |= underflows && squares == 0;
        return (squares, damaged);
    }

    // Some programs blank a dead trace's whole header. Its keys then continue the usual step from the trace before it, or lead up to the trace after.
    private void InferBlankKeys()
    {
        bool[] blank = [.. Keys.Select((keys, i) => States[i] == TraceState.Missing && keys == default)];
        var pairs = Enumerable.Range(1, Math.Max(0, Keys.Length - 1)).Where(i => !blank[i] && !blank[i - 1]);
        if (!blank.Contains(true) || !pairs.Any())
        {
            return;
        }
        var known = Keys.Where((_, i) => !blank[i]);
        var (low, high) = (known.Aggregate((a, b) => Combine(a, b, Math.Min)), known.Aggregate((a, b) => Combine(a, b, Math.Max)));
        var usual = pairs.Take(10_000).CountBy(i => Combine(Keys[i], Keys[i - 1], (a, b) => a - b)).MaxBy(step => step.Value).Key;
        // CDP numbers may run on through the whole file, so only the other keys must stay within their range.
        bool Inside(TraceKeys keys) => Combine(Combine(keys, low, Math.Max), high, Math.Min) with { Cdp = keys.Cdp } == keys;
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 1 : Keys.Length - 2; i >= 0 && i < Keys.Length; i += way)
            {
                if (
                    blank[i]
                    && !blank[i - way]
                    && Combine(Keys[i - way], usual, (key, step) => key + way * step) is var next
                    && Inside(next)
                )
                {
                    (Keys[i], blank[i]) = (next, false);
                }
            }
        }
    }

    private static TraceKeys Combine(TraceKeys a, TraceKeys b, Func<int, int, int> f) =>
        new(
            f(a.Shot, b.Shot),
            f(a.Channel, b.Channel),
            f(a.Cdp, b.Cdp),
            f(a.Offset, b.Offset),
            f(a.Inline, b.Inline),
            f(a.Crossline, b.Crossline),
            f(a.Chosen, b.Chosen)
        );

    private readonly record struct Block(float Low, float High, double Energy, ulong Hash, bool OutOfRange);
}
