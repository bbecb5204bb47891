using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>The live traces of a set, ready to say which are nearest to others as one approach measures it.</summary>
internal sealed class Neighbourhood
{
    private readonly SurveyScales _scales;

    public Neighbourhood(Stations[] stations, int[] traces, SurveyScales scales, KrigingParameters approach)
    {
        _scales = scales;
        Approach = approach;
        Tree = new([.. traces], trace => PlaceOf(stations[trace]));
    }

    public KrigingParameters Approach { get; }

    public KdTree Tree { get; }

    public Place PlaceOf(Stations trace) => _scales.PlaceOf(trace, Approach);

    public int[] Nearest(Stations trace, int count) => Array.ConvertAll(Tree.Nearest(PlaceOf(trace), count), near => near.Trace);

    /// <summary>A window's live traces, in file order: those that are nearest to any of its targets.</summary>
    public int[] Around(Stations[] targets)
    {
        int count = Approach.Support;
        var places = Array.ConvertAll(Subsample.Evenly(targets, 64), PlaceOf);
        Dictionary<int, float> distances = [];
        for (int each = Math.Min(count, 16 + 6 * count / places.Length); ; each *= 2)
        {
            foreach (var (trace, distance) in places.SelectMany(place => Tree.Nearest(place, each)))
            {
                distances[trace] = Math.Min(distance, distances.GetValueOrDefault(trace, distance));
            }
            if (distances.Count >= count * 9 / 8 || each >= Math.Min(Tree.Count, count))
            {
                return [.. distances.OrderBy(pair => (pair.Value, pair.Key)).Take(count).Select(pair => pair.Key).Order()];
            }
        }
    }
}
