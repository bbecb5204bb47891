using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>
/// A profile with a few channels to a shot, or a few angle stacks to a CDP, looks like many tiny gathers.
/// Its traces are better compared along each channel or angle than within a gather.
/// </summary>
internal static class SmallGathers
{
    private const int MostTraces = 12;
    private const int MostTracesWarnedOf = 6;
    private const int FewestGathers = 8;

    /// <summary>The layers and what they are called, or null if the gathers are to stay.</summary>
    public static (List<Layer> Layers, string Kind)? Find(
        TraceFile file,
        TraceIndex index,
        SurveyGeometry geometry,
        NeighbourMisfit likeness
    )
    {
        var gathers = geometry.Grids;
        return gathers.Count >= FewestGathers && gathers[0].Traces <= MostTraces ? Search(file, index, gathers, likeness) : null;
    }

    private static (List<Layer>, string)? Search(
        TraceFile file,
        TraceIndex index,
        IReadOnlyList<TraceGrid> gathers,
        NeighbourMisfit likeness
    )
    {
        int size = gathers.Max(gather => gather.Traces);
        if (size > MostTraces)
        {
            return null;
        }
        var traces = gathers.SelectMany(gather => gather.Members);
        bool Labels(Func<int, int> label) =>
            traces.Select(label).Distinct().Take(size + 1).Count() == size
            && gathers.All(gather => gather.Members.DistinctBy(label).Count() == gather.Traces);
        int Channel(int trace) => index.Keys[trace].Channel;
        int Offset(int trace) => index.Keys[trace].Offset;
        bool shots = gathers[0].Name.StartsWith("shot", StringComparison.Ordinal);
        string? key =
            shots && Labels(Channel) ? "channel"
            : Labels(Offset) ? "offset"
            : null;
        if (key is null && gathers.Any(gather => gather.Traces != size))
        {
            return null;
        }
        int next = 0;
        var layers = key is null
            ? Layer.By(traces, "trace", _ => 1 + next++ % size)
            : Layer.By(traces, key, key == "channel" ? Channel : Offset);
        if (Layer.AreDistinct(layers, gathers.SelectMany(gather => NeighbourMisfit.Neighbours([.. gather.Members])), likeness))
        {
            return (layers, shots ? "channels" : "offsets or angles");
        }
        if (key is not null && size <= MostTracesWarnedOf && traces.Any(trace => !index.IsLive(trace)))
        {
            file.Warnings.Add(
                $"{file.Path} has gathers of only {size} traces, which are few to restore from. "
                    + $"To restore along each {key} instead, pass --gather-by {key}."
            );
        }
        return null;
    }
}
