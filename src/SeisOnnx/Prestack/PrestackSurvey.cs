using System.Numerics;
using System.Runtime.CompilerServices;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>A survey as traces at positions: whether its coordinates can be used, and which traces have sound ones.</summary>
internal sealed class PrestackSurvey
{
    private const int MostNamed = 8;

    private static readonly Thresholds Rule = new();

    private static readonly ConditionalWeakTable<TraceTable, PrestackSurvey> Known = [];

    private readonly Survey _survey;

    private PrestackSurvey(Survey survey)
    {
        _survey = survey;
        var table = survey.Table;
        if (survey.Geometry.Kind == GeometryKind.Cube || table.File.Layout.HeaderBytes == 0 || !table.HasCoordinates)
        {
            Obstacle = "it has no source and receiver coordinates (bytes 73 to 88) that make it prestack data";
            return;
        }
        int[] seismic = [.. Enumerable.Range(0, table.Count).Where(trace => table.Roles[trace] == TraceRole.Seismic)];
        int[] placed = Placed(seismic);
        var contradicted = Contradiction(placed);
        Doubtful = Array.FindAll(placed, trace => table.Strays[trace] || contradicted(trace));
        int[] sound = [.. placed.Where(trace => Array.BinarySearch(Doubtful, trace) < 0)];
        Obstacle = Doubtful.Length > Rule.MostDoubtful * placed.Length ? DoubtInWords : ObstacleAmong(sound);
        if (Obstacle is not null)
        {
            return;
        }
        Sets =
        [
            .. sound
                .GroupBy(trace => table.Components[trace])
                .Select(SetOf)
                .Where(set => set.Live.Length >= Rule.FewestLive)
                .OrderByDescending(set => set.Missing.Length),
        ];
        Obstacle = Sets.Count == 0 ? $"it has fewer than {Rule.FewestLive} live traces with coordinates" : null;
        LeavesWork =
            seismic.Count(IsMissing) > Sets.Sum(set => set.Missing.Length)
            || survey.Index.Count(TraceState.Damaged) > 0
            || survey.Corrections.RemovesLevel;
    }

    /// <summary>Why neighbouring gathers cannot be used, as a clause; or null.</summary>
    public string? Obstacle { get; }

    /// <summary>One for each component, that with the most missing traces first.</summary>
    public IReadOnlyList<TraceSet> Sets { get; } = [];

    /// <summary>The traces whose coordinates are far from all others, or at odds with their offsets. They are in no set.</summary>
    public int[] Doubtful { get; } = [];

    /// <summary>Names those traces, as a clause.</summary>
    public string DoubtInWords =>
        $"the coordinates of {Doubtful.Length:N0} trace{(Doubtful.Length == 1 ? "" : "s")} lie far from the rest or contradict the offset in byte 37 ({Named(Doubtful)})";

    /// <summary>Whether there is work that only a pass over each gather does: traces without a position, stray NaN samples, or a mean to put back.</summary>
    public bool LeavesWork { get; }

    public static PrestackSurvey Of(Survey survey) => Known.GetValue(survey.Table, _ => new(survey));

    /// <summary>Such as "traces 7, 20 to 24", counted from one. They must be in order.</summary>
    public static string Named(IReadOnlyList<int> traces)
    {
        List<string> runs = [];
        int end = 0;
        for (int first = 0; first < traces.Count && runs.Count < MostNamed; first = end)
        {
            for (end = first + 1; end < traces.Count && traces[end] == traces[end - 1] + 1; )
            {
                end++;
            }
            runs.Add(end - first == 1 ? $"{traces[first] + 1}" : $"{traces[first] + 1} to {traces[end - 1] + 1}");
        }
        return $"trace{(traces.Count == 1 ? "" : "s")} {string.Join(", ", runs)}{(end < traces.Count ? $" and {traces.Count - end:N0} more" : "")}";
    }

    private bool IsMissing(int trace) => _survey.Index.States[trace] == TraceState.Missing;

    private double StatedOffset(int trace) => Math.Abs((double)_survey.Index.Keys[trace].Offset) * _survey.Table.Units.Metres;

    // Zero is a blank header, unless the survey really passes through the origin.
    private int[] Placed(int[] traces)
    {
        var stations = _survey.Table.Stations;
        bool Blank(int trace) =>
            stations[trace] == default
            || (
                IsMissing(trace)
                && (stations[trace].Source == default || stations[trace].Receiver == default)
                && Math.Abs(stations[trace].Offset.Magnitude - StatedOffset(trace)) > Rule.BlankMisfitMetres
            );
        return Array.FindAll(traces, trace => !Blank(trace));
    }

    // Offsets in other units, nominal ones and absent ones contradict nothing. Only a trace that is out of step with the rest does.
    private Func<int, bool> Contradiction(int[] traces)
    {
        double Distance(int trace) => _survey.Table.Stations[trace].Offset.Magnitude;
        int[] sample = Array.FindAll(Subsample.Evenly(traces, 4096), trace => StatedOffset(trace) > 0);
        if (sample.Length == 0)
        {
            return _ => false;
        }
        double Median(Func<int, double> value) => Statistics.Median(sample.Select(value));
        double unit = Median(trace => Distance(trace) / StatedOffset(trace));
        double Misfit(int trace) => Math.Abs(Distance(trace) - unit * StatedOffset(trace));
        double limit = Math.Max(Rule.MisfitOverMedian * Median(Misfit), Rule.MisfitOfMedianOffset * Median(Distance));
        return trace => StatedOffset(trace) > 0 && Misfit(trace) > Math.Max(limit, Rule.MisfitOfOwnOffset * Distance(trace));
    }

    private string? ObstacleAmong(int[] traces)
    {
        var stations = _survey.Table.Stations;
        if (_survey.SampleIntervalMicroseconds <= 0)
        {
            return "it states no sample interval, which --sample-interval can give";
        }
        Complex[] shots = [.. traces.Select(trace => stations[trace].Source).Distinct()];
        double[] offsets = [.. Subsample.Evenly(traces, 4096).Select(trace => stations[trace].Offset.Magnitude)];
        bool gathered = (long)Rule.FewestReceivers * shots.Length <= traces.Length || _survey.Geometry.Kind != GeometryKind.Section;
        if (shots.Length < Rule.FewestShots || !gathered)
        {
            return "its coordinates do not show three or more shots with several receivers each";
        }
        double spread = Statistics.Quantile(offsets, 0.95) - Statistics.Quantile(offsets, 0.05);
        return 2 * StationSpacing.MedianToNeighbours([shots]) >= spread ? "its shots are too far apart for their spreads to overlap" : null;
    }

    private TraceSet SetOf(IEnumerable<int> members)
    {
        int[] traces = [.. members];
        var timed = _survey.Arranged(_survey.Geometry with { Grids = [TraceGrid.Line("all", traces)] }, commonTime: true);
        var whole = timed.Whole(0);
        double start = timed.StartTime(whole);
        var stations = _survey.Table.Stations;
        PlacedTraces Read(int[] chosen)
        {
            var reader = new WindowReader(timed.File, timed.Index, timed.Corrections);
            var panel = reader.Read(whole with { Traces = Extent.Whole(chosen.Length) }, chosen, timed.Index.States);
            foreach (ref float sample in panel.Values.AsSpan())
            {
                sample = float.IsFinite(sample) ? sample : 0;
            }
            return new(Array.ConvertAll(chosen, trace => stations[trace]), panel, start);
        }
        return new(
            stations,
            Array.FindAll(traces, trace => !IsMissing(trace)),
            Array.FindAll(traces, IsMissing),
            _survey.RequireInterval(),
            Read
        )
        {
            Headers = trace => StationHeader.Read(_survey, trace),
        };
    }

    private sealed record Thresholds
    {
        /// <summary>Traces of one component. Fewer do not fill one gather of the velocity scan.</summary>
        public int FewestLive { get; init; } = 32;

        /// <summary>A shot is restored from one on either side.</summary>
        public int FewestShots { get; init; } = 3;

        /// <summary>To a shot, on average. With fewer, the file is a profile or a stack.</summary>
        public int FewestReceivers { get; init; } = 3;

        /// <summary>As a share of the placed traces. With more, the coordinates as a whole cannot be trusted.</summary>
        public double MostDoubtful { get; init; } = 0.25;

        /// <summary>A dead trace with a station at zero is blank if that misses its offset by more than rounding does.</summary>
        public double BlankMisfitMetres { get; init; } = 2;

        /// <summary>A contradicted offset misses its coordinates by this many times the usual misfit.</summary>
        public double MisfitOverMedian { get; init; } = 10;

        /// <summary>It also misses by this share of the median offset, as nominal offsets are never exact.</summary>
        public double MisfitOfMedianOffset { get; init; } = 1.0 / 3;

        /// <summary>It also misses by this share of its own length, as a feathered cable falls short at its far end.</summary>
        public double MisfitOfOwnOffset { get; init; } = 0.2;
    }
}
