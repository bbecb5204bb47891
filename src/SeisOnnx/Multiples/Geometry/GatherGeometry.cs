using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>
/// Groups a survey's traces into gathers that are worked on alone. They are listed as the shots of a <see cref="MarineLine"/>, in file order,
/// whose positions are only their numbers. Sensors of different kinds never share a gather.
/// </summary>
internal sealed class GatherGeometry(PlacedSurvey placed)
{
    private readonly Survey _survey = placed.Survey;
    private readonly TraceKeys[] _keys = placed.Survey.Index.Keys;

    /// <summary>Shots, one cable at a time; or CMP gathers, if those have more traces.</summary>
    public (MarineLine Line, Survey Gathers) Fullest()
    {
        if (Chosen() is { } chosen)
        {
            return Arrange(chosen, i => $"the gather of trace {i + 1:N0}");
        }
        var table = _survey.Table;
        int[][] shots = Group(i =>
            (placed.LacksSources ? _keys[i].Shot : 0, placed.Stations[i].Source, table.Cables[i], table.Components[i])
        );
        int[][] midpoints = ByCdp();
        return midpoints.Length < shots.Length && ShareMidpoints(midpoints)
            ? Arrange(midpoints, CdpName)
            : Arrange(shots, i => $"shot {_keys[i].Shot}");
    }

    /// <summary>CMP gathers, in whichever order the file has their traces, unless the user has chosen a key.</summary>
    public (MarineLine Line, Survey Gathers) Midpoints()
    {
        if (Chosen() is { } chosen)
        {
            return Arrange(chosen, i => $"the gather of trace {i + 1:N0}");
        }
        int[][] midpoints = ByCdp();
        return ShareMidpoints(midpoints)
            ? Arrange(midpoints, CdpName)
            : throw new InputException(
                $"{_survey.Path} has no CMP gathers: the traces that share a CDP number (byte 21) do not share a midpoint. "
                    + "Set the CDP numbers, or pass --gather-by shot to work on shots, which suits flat layers only."
            );
    }

    private string CdpName(int trace) => $"CDP {_keys[trace].Cdp}";

    private int[][] Group<TKey>(Func<int, TKey> key) => [.. placed.Traces.GroupBy(key).Select(gather => gather.ToArray())];

    private int[][]? Chosen()
    {
        if (_survey.Options.GatherBy is null)
        {
            return null;
        }
        var sound = placed.Traces.ToHashSet();
        return
        [
            .. _survey.Geometry.Gathers.Select(grid => grid.Members.Where(sound.Contains).ToArray()).Where(traces => traces.Length > 0),
        ];
    }

    private int[][] ByCdp()
    {
        bool binned = _survey.Geometry.Kind == GeometryKind.Prestack3D;
        return Group(i => (_keys[i].Cdp, binned ? (_keys[i].Inline, _keys[i].Crossline) : default, _survey.Table.Components[i]));
    }

    // A shot's midpoints span half of its offsets. Without coordinates, only a CDP number that never changes gives itself away.
    private bool ShareMidpoints(int[][] gathers)
    {
        if (!_survey.Table.HasCoordinates)
        {
            return gathers.Length > 1 || _survey.Geometry.Gathers.Count == 1 || _keys[gathers[0][0]].Cdp != 0;
        }
        double Scatter(int[] traces)
        {
            var stations = Array.ConvertAll(traces, i => placed.Stations[i]);
            double offsets = stations.Max(trace => trace.Offset.Magnitude) - stations.Min(trace => trace.Offset.Magnitude);
            return stations.Max(trace => (trace.Midpoint - stations[0].Midpoint).Magnitude) / (offsets + 1e-9);
        }
        return Statistics.Median(gathers.Where(traces => traces.Length > 1).Select(Scatter).DefaultIfEmpty()) < 0.2;
    }

    private (MarineLine Line, Survey Gathers) Arrange(int[][] gathers, Func<int, string> name)
    {
        double[] offsets = new double[_survey.Traces];
        foreach (int[] traces in gathers)
        {
            foreach (var (trace, offset) in traces.Zip(MarineGather.OffsetsOf(Array.ConvertAll(traces, i => placed.Stations[i]))))
            {
                offsets[trace] = offset;
            }
        }
        var named = Array.ConvertAll(gathers, traces => (name(traces[0]), traces.OrderBy(i => offsets[i]).ToArray()));
        return placed.Arrange(named, trace => offsets[trace], number => number);
    }
}
