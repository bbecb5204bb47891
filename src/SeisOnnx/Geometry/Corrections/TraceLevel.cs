namespace SeisOnnx.Geometry;

/// <summary>The value that a trace swings about, in a file whose traces do not swing about zero.</summary>
/// <param name="Value">The trace's mean, or the value of its top mute where that is near the mean, as 128 is in unsigned bytes.</param>
/// <param name="HasZeroMutes">Whether it has runs of true zeros, which stay zero.</param>
internal readonly record struct TraceLevel(double Value, bool HasZeroMutes)
{
    private const int ShortestZeros = 3;
    private const int ShortestFlatTop = 8;

    /// <summary>The mean of the samples that are finite and not zero.</summary>
    public static double MeanOf(ReadOnlySpan<float> trace)
    {
        double sum = 0;
        int count = 0;
        foreach (float sample in trace)
        {
            if (float.IsFinite(sample) && sample != 0)
            {
                sum += sample;
                count++;
            }
        }
        return sum / Math.Max(1, count);
    }

    /// <summary>Subtracts a trace's level from it, and returns the level.</summary>
    public static TraceLevel Remove(Span<float> trace)
    {
        double level = ValueOf(trace);
        bool[] muted = ZeroMutes(trace);
        for (int t = 0; t < trace.Length; t++)
        {
            trace[t] = muted[t] ? 0 : (float)(trace[t] - level);
        }
        return new(level, muted.Contains(true));
    }

    /// <summary>Which samples lie in a run of zeros.</summary>
    public static bool[] ZeroMutes(ReadOnlySpan<float> trace)
    {
        bool[] muted = new bool[trace.Length];
        for (int t = 0, run = 0; t < trace.Length; t++)
        {
            run = trace[t] == 0 ? run + 1 : 0;
            if (run >= ShortestZeros)
            {
                muted.AsSpan(t - ShortestZeros + 1, ShortestZeros).Fill(true);
            }
        }
        return muted;
    }

    public void AddTo(Span<float> trace)
    {
        foreach (ref float sample in trace)
        {
            sample = sample == 0 && HasZeroMutes ? 0 : (float)(sample + Value);
        }
    }

    private static double ValueOf(ReadOnlySpan<float> trace)
    {
        double mean = MeanOf(trace);
        float top = trace[0];
        if (top == 0 || !float.IsFinite(top) || trace.IndexOfAnyExcept(top) < ShortestFlatTop)
        {
            return mean;
        }
        double squares = 0;
        foreach (float sample in trace)
        {
            squares += float.IsFinite(sample) && sample != 0 ? (sample - mean) * (sample - mean) : 0;
        }
        return Math.Abs(top - mean) < 0.5 * Math.Sqrt(squares / trace.Length) ? top : mean;
    }
}
