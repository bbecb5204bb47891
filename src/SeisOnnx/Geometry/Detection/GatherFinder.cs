namespace SeisOnnx.Geometry;

/// <summary>Finds the key whose runs are gathers.</summary>
internal sealed class GatherFinder(TraceIndex index, int[] traces)
{
    private static readonly Thresholds Rule = new();

    private readonly TraceKeys[] _keys = index.Keys;

    /// <summary>By the shot number, the CDP or the bin, whichever first comes in runs.</summary>
    /// <param name="binned">Whether the inline and crossline numbers cover an area.</param>
    public SurveyGeometry? ByStandardKey(bool binned)
    {
        bool stacked = IsStacked();
        KeyRuns? Convincing(Func<int, long> key, double unspread)
        {
            var runs = new KeyRuns(traces, key);
            bool convinces =
                runs.Count > 1
                && runs.MeanLength >= Rule.ShortestRun
                && (stacked ? runs.MeanLength >= Rule.ConvincingRunInStack : runs.MeanLength >= unspread || runs.Mostly(Spreads));
            return convinces ? runs : null;
        }
        return Convincing(trace => _keys[trace].Shot, Rule.ConvincingRun)?.ToShots(trace => $"{_keys[trace].Shot}")
            ?? Convincing(trace => _keys[trace].Cdp, Rule.ConvincingRun)?.ToGathers("CDP", trace => $"{_keys[trace].Cdp}")
            ?? Convincing(trace => Pack(_keys[trace].Inline, _keys[trace].Crossline), binned ? Rule.ConvincingRun : double.PositiveInfinity)
                ?.ToGathers("bin", trace => $"{_keys[trace].Inline}/{_keys[trace].Crossline}");
    }

    /// <summary>Shots without a field record number, by the source point number (byte 17) or else the source's position.</summary>
    public SurveyGeometry? BySource()
    {
        var marks = index.Marks;
        KeyRuns? Convincing(Func<int, long> key) =>
            new KeyRuns(traces, WithoutBlanks(key)) is { Count: > 1 } runs
            && runs.MeanLength >= Rule.ShortestRunOfSource
            && StartAgain(runs)
                ? runs
                : null;
        return Convincing(trace => marks[trace].SourcePoint)?.ToShots(trace => $"{marks[trace].SourcePoint}")
            ?? Convincing(trace => Pack(index.Stations[trace].SourceX, index.Stations[trace].SourceY))
                ?.ToShots(trace => $"from trace {trace + 1}");
    }

    /// <summary>Sparse 3D shots may share no bin. Their offsets vary from trace to trace, and their numbers follow no inline or crossline.</summary>
    public bool AreShotsOverBins()
    {
        bool Crosses(ReadOnlySpan<int> run) =>
            _keys[run[0]].Inline != _keys[run[^1]].Inline && _keys[run[0]].Crossline != _keys[run[^1]].Crossline;
        return new KeyRuns(traces, trace => _keys[trace].Offset).Count > traces.Length / 2
            && new KeyRuns(traces, trace => _keys[trace].Shot) is { Count: > 1 } runs
            && runs.Mostly(Crosses);
    }

    private static long Pack(int high, int low) => ((long)high << 32) + low;

    // A dead trace's zero is no value. The trace stays in the shot before it, unless its channel number has started again.
    private Func<int, long> WithoutBlanks(Func<int, long> key)
    {
        long[] values = new long[index.Keys.Length];
        bool IsBlank(int i) => values[traces[i]] == 0 && !index.IsLive(traces[i]);
        for (int i = 0; i < traces.Length; i++)
        {
            values[traces[i]] = key(traces[i]);
            if (i > 0 && IsBlank(i) && _keys[traces[i]].Channel >= _keys[traces[i - 1]].Channel)
            {
                values[traces[i]] = values[traces[i - 1]];
            }
        }
        for (int i = traces.Length - 2; i >= 0; i--)
        {
            values[traces[i]] = values[traces[IsBlank(i) ? i + 1 : i]];
        }
        if (traces.Length > 1 && IsBlank(traces.Length - 1))
        {
            values[traces[^1]] = values[traces[^2]];
        }
        return trace => values[trace];
    }

    private bool Spreads(ReadOnlySpan<int> run)
    {
        foreach (int trace in run)
        {
            if (_keys[trace].Offset != _keys[run[0]].Offset || _keys[trace].Channel != _keys[run[0]].Channel)
            {
                return true;
            }
        }
        return false;
    }

    // A stack may repeat a source point too, but only in shot records does the spread go back to where it began.
    private bool StartAgain(KeyRuns runs)
    {
        int restarts = 0;
        for (int run = 1; run < runs.Count; run++)
        {
            var first = _keys[runs[run - 1][0]];
            var last = _keys[runs[run - 1][^1]];
            var next = _keys[runs[run][0]];
            static bool GoesBack(long from, long to, long then) => Math.Abs(then - from) < Math.Abs(then - to);
            restarts += GoesBack(first.Channel, last.Channel, next.Channel) || GoesBack(first.Offset, last.Offset, next.Offset) ? 1 : 0;
        }
        return 2 * restarts >= runs.Count;
    }

    // The CDPs run one way at one offset. They may start again now and then, where a file has several lines.
    private bool IsStacked()
    {
        int rising = 0;
        int falling = 0;
        for (int i = 1; i < traces.Length; i++)
        {
            ref var before = ref _keys[traces[i - 1]];
            ref var here = ref _keys[traces[i]];
            if (here.Offset == before.Offset && here.Channel >= before.Channel)
            {
                rising += here.Cdp > before.Cdp ? 1 : 0;
                falling += here.Cdp < before.Cdp ? 1 : 0;
            }
        }
        int exceptions = traces.Length - 1 - Math.Max(rising, falling);
        return traces.Length > 1 && exceptions <= traces.Length / (2 * Rule.ConvincingRunInStack);
    }

    private sealed record Thresholds
    {
        /// <summary>In traces, on average. A key with shorter runs mostly changes at every trace, and so groups nothing.</summary>
        public double ShortestRun { get; init; } = 1.5;

        /// <summary>
        /// In traces, on average, where nothing else marks the runs as gathers: stacks repeat a shot point on a few neighbours.
        /// </summary>
        public int ConvincingRun { get; init; } = 8;

        /// <summary>The same where the CDPs run on like a stack's, which may repeat a shot point on up to 16 traces.</summary>
        public int ConvincingRunInStack { get; init; } = 20;

        /// <summary>In traces, on average, for shots without a field record number. A shorter spread cannot be seen to start again.</summary>
        public int ShortestRunOfSource { get; init; } = 4;
    }
}
