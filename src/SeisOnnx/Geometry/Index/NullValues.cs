namespace SeisOnnx.Geometry;

/// <summary>
/// Recognises the numbers that exports write for "no data". A customary one, such as -999.25 or 1e30, is null in a trace where it
/// repeats or dwarfs the other samples. Each trace is judged alone, so it reads the same in any window or shard.
/// </summary>
/// <param name="Given">The user's null value, which is null wherever it stands. Zero turns the recognition off.</param>
internal readonly record struct NullValues(double? Given)
{
    /// <summary>No customary null value is smaller than this.</summary>
    public const float Smallest = 999;

    // Beyond every integer format, and its square is beyond a float's range.
    private const float Huge = 5e19f;

    // A whole number can repeat a few times by chance, at the crest of a slow wave.
    private const int ShortestRun = 3;
    private const int ShortestRunOfWholeNumber = 8;

    public bool Guesses => Given != 0;

    /// <summary>All nines, a large power of ten, the end of a format's range, or the fill value of Surfer or netCDF.</summary>
    public static bool IsCustomary(float value)
    {
        float size = Math.Abs(value);
        if (!(size >= Smallest))
        {
            return false;
        }
        if (size < 1e8f)
        {
            return value is short.MinValue or -short.MaxValue || MathF.Floor(size) is 999 or 9_999 or 99_999 or 999_999 or 9_999_999;
        }
        double power = Math.Pow(10, Math.Round(Math.Log10(size)));
        return IsNear(size, power)
            || IsNear(size, int.MaxValue)
            || IsNear(size, float.MaxValue)
            || IsNear(size, 1.70141e38)
            || IsNear(size, 9.96921e36);
    }

    /// <summary>Whether a stored number that no 32-bit float can hold is a null: the user's, or the largest IBM float or double.</summary>
    public bool IsBeyondFloats(double stored) =>
        stored == Given || (Guesses && (IsNear(Math.Abs(stored), 7.237e75) || Math.Abs(stored) == double.MaxValue));

    /// <summary>Turns a trace's nulls into NaN. Returns one of them, or zero if it has none.</summary>
    public float Blank(Span<float> trace)
    {
        float found = 0;
        if (Given is { } given and not 0 && Replace(trace, (float)given, tolerance: 1e-6f))
        {
            found = (float)given;
        }
        while (Guesses && Next(trace) is not 0 and var value)
        {
            Replace(trace, value, tolerance: 0);
            found = value;
        }
        return found;
    }

    private static bool IsNear(double value, double target) => Math.Abs(value / target - 1) < 2e-4;

    // An IBM float holds the user's number to six digits only.
    private static bool Replace(Span<float> trace, float value, float tolerance)
    {
        bool any = false;
        foreach (ref float sample in trace)
        {
            if (Math.Abs(sample / value - 1) <= tolerance)
            {
                sample = float.NaN;
                any = true;
            }
        }
        return any;
    }

    private static float Next(ReadOnlySpan<float> trace)
    {
        float peak = 0;
        foreach (float sample in trace)
        {
            peak = float.IsFinite(sample) && Math.Abs(sample) > Math.Abs(peak) ? sample : peak;
        }
        float rest = 0;
        int peaks = 0;
        foreach (float sample in trace)
        {
            peaks += sample == peak ? 1 : 0;
            rest = float.IsFinite(sample) && sample != peak ? Math.Max(rest, Math.Abs(sample)) : rest;
        }
        float size = Math.Abs(peak);
        bool dwarfs = size >= Huge ? rest < 1e-6f * size : rest > 0 && rest < size / 1000;
        // Nines are no amplitude that anyone would choose, so they need not stand out as far.
        bool standsOut = size < 1e8f && rest > 0 && rest < size / 20;
        if (IsCustomary(peak) ? dwarfs || standsOut : size >= Huge && dwarfs && peaks > 1)
        {
            return peak;
        }
        return Repeated(trace, clipped: rest > 0.6f * size ? size : 0);
    }

    // A recording that is clipped at the end of its format's range repeats that number too, but it has other samples nearly as loud.
    private static float Repeated(ReadOnlySpan<float> trace, float clipped)
    {
        for (int first = 0, end; first < trace.Length; first = end)
        {
            float value = trace[first];
            for (end = first + 1; end < trace.Length && trace[end] == value; )
            {
                end++;
            }
            float size = Math.Abs(value);
            bool atLimit = size is short.MaxValue or -(float)short.MinValue or (float)int.MaxValue;
            int shortest = float.IsInteger(value) && size < Huge ? ShortestRunOfWholeNumber : ShortestRun;
            if (end - first >= shortest && IsCustomary(value) && !(atLimit && clipped > 0 && size >= clipped - 1))
            {
                return value;
            }
        }
        return 0;
    }
}
