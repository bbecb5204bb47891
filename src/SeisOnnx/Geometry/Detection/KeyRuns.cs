namespace SeisOnnx.Geometry;

/// <summary>The runs of traces that share a key, in a list of the file's traces.</summary>
internal sealed class KeyRuns
{
    private readonly int[] _traces;
    private readonly List<int> _starts = [];

    public KeyRuns(int[] traces, Func<int, long> key)
    {
        _traces = traces;
        long last = 0;
        for (int i = 0; i < traces.Length; i++)
        {
            long value = key(traces[i]);
            if (i == 0 || value != last)
            {
                _starts.Add(i);
            }
            last = value;
        }
        _starts.Add(traces.Length);
    }

    public int Count => _starts.Count - 1;

    public double MeanLength => (double)_traces.Length / Count;

    public ReadOnlySpan<int> this[int run] => _traces.AsSpan(_starts[run].._starts[run + 1]);

    /// <summary>Whether over half of the runs pass a test.</summary>
    public bool Mostly(Func<ReadOnlySpan<int>, bool> test)
    {
        int passed = 0;
        for (int run = 0; run < Count; run++)
        {
            passed += test(this[run]) ? 1 : 0;
        }
        return passed > Count / 2;
    }

    /// <summary>Each run as a shot record.</summary>
    public SurveyGeometry ToShots(Func<int, string> label) => ToGathers("shot", label) with { FoundShots = true };

    /// <summary>Each run as a gather, named for the key and for its first trace's label.</summary>
    public SurveyGeometry ToGathers(string key, Func<int, string> label)
    {
        List<TraceGrid> gathers = new(Count);
        for (int run = 0; run < Count; run++)
        {
            gathers.Add(TraceGrid.Line($"{key} {label(this[run][0])}", this[run]));
        }
        return SurveyGeometry.OfGathers(gathers, key);
    }
}
