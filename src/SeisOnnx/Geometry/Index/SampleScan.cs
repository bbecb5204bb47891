using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>What the samples of some live traces add up to.</summary>
internal struct SampleTotals()
{
    public double Energy;
    public double Sum;
    public float Low = float.PositiveInfinity;
    public float High = float.NegativeInfinity;

    /// <summary>One of the null values that were met, or zero.</summary>
    public float Null;
    public int Traces;

    /// <summary>The traces whose mean is over half their standard deviation above zero.</summary>
    public int Raised;

    /// <summary>The traces whose mean is as far below it.</summary>
    public int Lowered;

    /// <summary>The traces with a number too large for a 32-bit float, or with all too small.</summary>
    public int OutOfRange;

    public void Add(in SampleTotals other)
    {
        Energy += other.Energy;
        Sum += other.Sum;
        Low = Math.Min(Low, other.Low);
        High = Math.Max(High, other.High);
        Null = Null != 0 ? Null : other.Null;
        Traces += other.Traces;
        Raised += other.Raised;
        Lowered += other.Lowered;
        OutOfRange += other.OutOfRange;
    }
}

/// <summary>Tells from each trace's samples whether it holds data, and adds up those that do. One thread uses it at a time.</summary>
internal sealed class SampleScan(TraceLayout layout, NullValues nulls, bool constantsAreDead)
{
    private const int ShortestConstant = 16;

    private readonly float[] _samples = new float[layout.Samples];
    private SampleTotals _totals = new();

    public SampleTotals Totals => _totals;

    public TraceState Add(ReadOnlySpan<byte> stored, out TraceTraits traits)
    {
        traits = TraceTraits.None;
        if (!stored.ContainsAnyExcept((byte)0))
        {
            return TraceState.Missing;
        }
        layout.Codec.Decode(stored, _samples);
        double squares = TensorPrimitives.SumOfSquares(_samples);
        var range = SampleRange.Of(_samples);
        bool plain = squares is > 1e-20 and < 1e30;
        if ((!plain || MayHaveNulls(range)) && nulls.Blank(_samples) is not 0 and var value)
        {
            traits = TraceTraits.HasNulls;
            _totals.Null = value;
            plain = false;
        }
        bool damaged = false;
        if (!plain)
        {
            squares = Inspect(stored, out damaged);
            range = SampleRange.Of(_samples);
        }
        if (!(squares > 0))
        {
            return TraceState.Missing;
        }
        if (constantsAreDead && range.Low == range.High && _samples.Length >= ShortestConstant)
        {
            traits = TraceTraits.Constant;
            return TraceState.Missing;
        }
        Count(range, squares);
        return damaged ? TraceState.Damaged : TraceState.Live;
    }

    private bool MayHaveNulls(SampleRange range) =>
        range.HasPlateau || nulls.Given is not null || NullValues.IsCustomary(range.Low) || NullValues.IsCustomary(range.High);

    private void Count(SampleRange range, double squares)
    {
        _totals.Traces++;
        _totals.Energy += squares;
        _totals.Sum += range.Sum;
        _totals.Low = Math.Min(_totals.Low, range.Low);
        _totals.High = Math.Max(_totals.High, range.High);
        // |mean| > deviation / 2 is the same as mean^2 > (mean square) / 5.
        if (double.IsFinite(range.Sum) && range.Sum * range.Sum > squares * _samples.Length / 5)
        {
            (range.Sum > 0 ? ref _totals.Raised : ref _totals.Lowered)++;
        }
    }

    // The slow path, for a trace whose squares vanish, overflow or are NaN. It zeroes the samples that are not finite.
    private double Inspect(ReadOnlySpan<byte> stored, out bool damaged)
    {
        double squares = 0;
        bool underflows = false;
        bool overflows = false;
        damaged = false;
        for (int t = 0; t < _samples.Length; t++)
        {
            float sample = _samples[t];
            if (sample == 0 || !float.IsFinite(sample))
            {
                double exact = layout.Codec.Read(stored[(t * layout.Codec.Bytes)..]);
                damaged |= sample != 0;
                underflows |= sample == 0 && exact != 0;
                overflows |= float.IsInfinity(sample) && double.IsFinite(exact) && !nulls.IsBeyondFloats(exact);
                _samples[t] = sample = 0;
            }
            squares += (double)sample * sample;
        }
        _totals.OutOfRange += overflows || (underflows && squares == 0) ? 1 : 0;
        return squares;
    }

    /// <summary>The extremes and the sum of finite samples, and whether a number as large as a null value stands three times in a row.</summary>
    private readonly struct SampleRange(float low, float high, double sum, bool hasPlateau)
    {
        public readonly float Low = low;
        public readonly float High = high;
        public readonly double Sum = sum;
        public readonly bool HasPlateau = hasPlateau;

        // One pass for all four, since every sample of every file goes through it.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static SampleRange Of(float[] samples)
        {
            Vector<float> lows = new(samples[0]);
            Vector<float> highs = lows;
            Vector<float> sums = default;
            Vector<int> plateaus = default;
            int t = 0;
            for (; t + Vector<float>.Count + 2 <= samples.Length; t += Vector<float>.Count)
            {
                var here = new Vector<float>(samples, t);
                lows = Vector.MinNative(lows, here);
                highs = Vector.MaxNative(highs, here);
                sums += here;
                plateaus |=
                    Vector.Equals(here, new Vector<float>(samples, t + 1))
                    & Vector.Equals(here, new Vector<float>(samples, t + 2))
                    & Vector.GreaterThanOrEqual(Vector.Abs(here), new Vector<float>(NullValues.Smallest));
            }
            float low = samples[0];
            float high = low;
            for (int lane = 0; lane < Vector<float>.Count; lane++)
            {
                low = float.MinNative(low, lows[lane]);
                high = float.MaxNative(high, highs[lane]);
            }
            double sum = Vector.Sum(sums);
            bool hasPlateau = plateaus != default;
            for (; t < samples.Length; t++)
            {
                float here = samples[t];
                low = float.MinNative(low, here);
                high = float.MaxNative(high, here);
                sum += here;
                hasPlateau |= t + 2 < samples.Length && here == samples[t + 1] && here == samples[t + 2];
            }
            return new(low, high, sum, hasPlateau);
        }
    }
}
