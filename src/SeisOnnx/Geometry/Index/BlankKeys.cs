namespace SeisOnnx.Geometry;

/// <summary>
/// Some programs blank a dead trace's whole header. Its keys then continue the usual step from the trace before it, or lead up to the
/// trace after.
/// </summary>
internal static class BlankKeys
{
    private const int StepsCounted = 10_000;

    public static void Infer(TraceKeys[] keys, TraceState[] states)
    {
        bool[] blank = new bool[keys.Length];
        bool any = false;
        for (int i = 0; i < keys.Length; i++)
        {
            blank[i] = states[i] == TraceState.Missing && keys[i] == default;
            any |= blank[i];
        }
        if (any)
        {
            Continue(keys, blank);
        }
    }

    private static void Continue(TraceKeys[] keys, bool[] blank)
    {
        var pairs = Enumerable.Range(1, keys.Length - 1).Where(i => !blank[i] && !blank[i - 1]);
        if (!pairs.Any())
        {
            return;
        }
        var known = keys.Where((_, i) => !blank[i]);
        var low = known.Aggregate((a, b) => Combine(a, b, Math.Min));
        var high = known.Aggregate((a, b) => Combine(a, b, Math.Max));
        var usual = pairs.Take(StepsCounted).CountBy(i => Combine(keys[i], keys[i - 1], (a, b) => a - b)).MaxBy(step => step.Value).Key;
        // CDP numbers may run on through the whole file, so only the other keys must stay within their range.
        bool Inside(TraceKeys next) => Combine(Combine(next, low, Math.Max), high, Math.Min) with { Cdp = next.Cdp } == next;
        foreach (int way in (int[])[1, -1])
        {
            for (int i = way > 0 ? 1 : keys.Length - 2; i >= 0 && i < keys.Length; i += way)
            {
                if (!blank[i] || blank[i - way])
                {
                    continue;
                }
                var next = Combine(keys[i - way], usual, (key, step) => key + way * step);
                if (Inside(next))
                {
                    keys[i] = next;
                    blank[i] = false;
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
}
