namespace SeisOnnx.Pairs;

/// <summary>One way to tell which trace of a second file goes with each trace of a survey.</summary>
/// <param name="By">The way in words, to follow "matched by".</param>
/// <param name="Partners">For each of the survey's traces, the other file's trace or -1.</param>
/// <param name="Count">How many have one.</param>
internal sealed record TraceMatch(string By, int[] Partners, int Count)
{
    // A key that finds fewer than this share of what the best one finds has been renumbered.
    private const double LeastShare = 0.9;

    private static readonly (string By, Func<Survey, int, (long, long)> Key)[] Keys =
    [
        ("shot and channel (bytes 9 and 13)", (file, trace) => (file.Index.Keys[trace].Shot, file.Index.Keys[trace].Channel)),
        ("inline and crossline", (file, trace) => (file.Index.Keys[trace].Inline, file.Index.Keys[trace].Crossline)),
        ("source and receiver coordinates", Place),
        ("CDP and offset (bytes 21 and 37)", (file, trace) => (file.Index.Keys[trace].Cdp, file.Index.Keys[trace].Offset)),
        ("shot and offset (bytes 9 and 37)", (file, trace) => (file.Index.Keys[trace].Shot, file.Index.Keys[trace].Offset)),
        ("CDP number (byte 21)", (file, trace) => (file.Index.Keys[trace].Cdp, 0)),
    ];

    /// <summary>Every different way that places at least half of the other file's live traces, the likeliest first. Position comes last.</summary>
    public static List<TraceMatch> All(Survey survey, Survey other)
    {
        bool hasHeaders = survey.Index.Keys.Length > 0 && other.Index.Keys.Length > 0;
        int live = Math.Min(other.Index.LiveTraces, survey.Index.LiveTraces);
        List<TraceMatch> found =
        [
            .. Keys.Where(_ => hasHeaders)
                .Select(key => ByKey(survey, other, key.By, key.Key))
                .Where(match => 2 * match.Count >= Math.Max(1, live)),
        ];
        int most = found.Select(match => match.Count).DefaultIfEmpty().Max();
        found.RemoveAll(match => match.Count < LeastShare * most);
        if (ByPosition(survey, other, hasHeaders) is { Count: > 0 } inOrder)
        {
            found.Add(inOrder);
        }
        return [.. found.Where((match, i) => !found.Take(i).Any(earlier => earlier.Partners.AsSpan().SequenceEqual(match.Partners)))];
    }

    // To a decimetre, which another program's scalar does not change.
    private static (long, long) Place(Survey file, int trace)
    {
        static long Packed(System.Numerics.Complex point) =>
            (long)Math.Round(10 * point.Real) * 1_000_000_007 + (long)Math.Round(10 * point.Imaginary);
        var stations = file.Table.Coordinates[trace];
        return (Packed(stations.Source), Packed(stations.Receiver));
    }

    // A key that two live traces of either file share places neither of them.
    private static TraceMatch ByKey(Survey survey, Survey other, string by, Func<Survey, int, (long, long)> key)
    {
        const int Ambiguous = -1;
        Dictionary<(long, long), int> traces = [];
        foreach (int trace in Enumerable.Range(0, other.Traces).Where(other.Index.IsLive))
        {
            var value = key(other, trace);
            traces[value] = traces.ContainsKey(value) ? Ambiguous : trace;
        }
        int[] partners = new int[survey.Traces];
        int[] claims = new int[other.Traces];
        for (int trace = 0; trace < partners.Length; trace++)
        {
            partners[trace] = survey.Index.IsLive(trace) ? traces.GetValueOrDefault(key(survey, trace), Ambiguous) : Ambiguous;
            if (partners[trace] >= 0)
            {
                claims[partners[trace]]++;
            }
        }
        return Of(by, Array.ConvertAll(partners, partner => partner >= 0 && claims[partner] == 1 ? partner : -1));
    }

    private static TraceMatch? ByPosition(Survey survey, Survey other, bool hasHeaders)
    {
        bool linesDiffer = survey.File.Layout.Shape is [_, var traces, _] && other.File.Layout.Shape is [_, var own, _] && traces != own;
        if (other.Traces > survey.Traces || linesDiffer || (hasHeaders && other.Traces != survey.Traces))
        {
            return null;
        }
        // An array holds a cube inline by inline, however a file with headers does.
        int[] order =
            other.File.Layout.Shape.Count == 3 && survey.Geometry.Grids is [{ IsCube: true } cube] && cube.Members.Count() == survey.Traces
                ? [.. cube.Members]
                : [.. Enumerable.Range(0, survey.Traces)];
        int[] partners = new int[survey.Traces];
        foreach (var (place, trace) in order.Index())
        {
            partners[trace] = place < other.Traces && other.Index.IsLive(place) && survey.Index.IsLive(trace) ? place : -1;
        }
        return Of(other.Traces == survey.Traces ? "position" : $"position, as the first {other.Traces:N0} traces", partners);
    }

    private static TraceMatch Of(string by, int[] partners) => new(by, partners, partners.Count(partner => partner >= 0));
}
