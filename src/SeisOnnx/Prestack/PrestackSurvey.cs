using System.Numerics;
using System.Runtime.CompilerServices;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>A survey as traces at positions: whether its coordinates can be used, and which traces have sound ones.</summary>
internal sealed class PrestackSurvey
{
    private const int FewestLive = 32;
    private const int MostNamed = 8;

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
        bool[] stray = StrayStations.Find(table.Stations);
        var contradicted = Contradiction(placed);
        Doubtful = Array.FindAll(placed, trace => stray[trace] || contradicted(trace));
        int[] sound = [.. placed.Where(trace => Array.BinarySearch(Doubtful, trace) < 0)];
        Obstacle = 4L * Doubtful.Length > placed.Length ? DoubtInWords : ObstacleAmong(sound);
        if (Obstacle is not null)
        {
            return;
        }
        Sets =
        [
            .. sound
                .GroupBy(trace => table.Components[trace])
                .Select(SetOf)
                .Where(set => set.Live.Length >= FewestLive)
                .OrderByDescending(set => set.Missing.Length),
        ];
        Obstacle = Sets.Count == 0 ? $"it has fewer than {FewestLive} live traces with coordinates" : null;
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
                && Math.Abs(stations[trace].Offset.Magnitude - StatedOffset(trace)) > 2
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
        double Median(Func<int, double> value) => sample.Select(value).Order().ElementAt(sample.Length / 2);
        double unit = Median(trace => Distance(trace) / StatedOffset(trace));
        double Misfit(int trace) => Math.Abs(Distance(trace) - unit * StatedOffset(trace));
        double limit = Math.Max(10 * Median(Misfit), Median(Distance) / 3);
        return trace => StatedOffset(trace) > 0 && Misfit(trace) > Math.Max(limit, Distance(trace) / 5);
    }

    private string? ObstacleAmong(int[] traces)
    {
        var stations = _survey.Table.Stations;
        if (_survey.SampleIntervalMicroseconds <= 0)
        {
            return "it states no sample interval, which --sample-interval can give";
        }
        Complex[] shots = [.. traces.Select(trace => stations[trace].Source).Distinct()];
        double[] offsets = [.. Subsample.Evenly(traces, 4096).Select(trace => stations[trace].Offset.Magnitude).Order()];
        bool gathered = 3L * shots.Length <= traces.Length || _survey.Geometry.Kind != GeometryKind.Section;
        if (shots.Length < 3 || !gathered)
        {
            return "its coordinates do not show three or more shots with several receivers each";
        }
        return 2 * SurveyScales.Step([shots]) >= offsets[offsets.Length * 19 / 20] - offsets[offsets.Length / 20]
            ? "its shots are too far apart for their spreads to overlap"
            : null;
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
        );
    }
}
