using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>
/// A profile with a few channels to a shot, or a few angle stacks to a CDP, looks like many tiny gathers.
/// Its traces are better compared along each channel or angle than within a gather.
/// </summary>
internal static class SmallGathers
{
    private static readonly Thresholds Rule = new();

    /// <summary>The layers and what they are called, or null if the gathers are to stay.</summary>
    public static (List<Layer> Layers, string Kind)? Find(
        TraceFile file,
        TraceIndex index,
        SurveyGeometry geometry,
        NeighbourMisfit likeness
    )
    {
        var gathers = geometry.Grids;
        return gathers.Count >= Rule.FewestGathers && gathers[0].Traces <= Rule.MostTraces ? Search(file, index, geometry, likeness) : null;
    }

    private static (List<Layer>, string)? Search(TraceFile file, TraceIndex index, SurveyGeometry geometry, NeighbourMisfit likeness)
    {
        var gathers = geometry.Grids;
        int size = gathers.Max(gather => gather.Traces);
        if (size > Rule.MostTraces)
        {
            return null;
        }
        var traces = gathers.SelectMany(gather => gather.Members);
        bool Labels(Func<int, int> label) =>
            traces.Select(label).Distinct().Take(size + 1).Count() == size
            && gathers.All(gather => gather.Members.DistinctBy(label).Count() == gather.Traces);
        int Channel(int trace) => index.Keys[trace].Channel;
        int Offset(int trace) => index.Keys[trace].Offset;
        bool byChannel = geometry.FoundShots && Labels(Channel);
        string? key =
            byChannel ? "channel"
            : Labels(Offset) ? "offset"
            : null;
        if (key is null && gathers.Any(gather => gather.Traces != size))
        {
            return null;
        }
        int next = 0;
        var layers = key is null ? Layer.By(traces, "trace", _ => 1 + next++ % size) : Layer.By(traces, key, byChannel ? Channel : Offset);
        if (Layer.AreDistinct(layers, gathers.SelectMany(gather => NeighbourMisfit.Neighbours([.. gather.Members])), likeness))
        {
            return (layers, geometry.FoundShots ? "channels" : "offsets or angles");
        }
        if (key is not null && size <= Rule.MostTracesWarnedOf && traces.Any(trace => !index.IsLive(trace)))
        {
            file.Warnings.Add(
                $"{file.Path} has gathers of only {size} traces, which are few to restore from. "
                    + $"To restore along each {key} instead, pass --gather-by {key}."
            );
        }
        return null;
    }

    private sealed record Thresholds
    {
        /// <summary>In a gather. A larger one has enough neighbours to be restored by itself.</summary>
        public int MostTraces { get; init; } = 12;

        /// <summary>In a gather that stays one. With so few, restoring along the line is worth suggesting.</summary>
        public int MostTracesWarnedOf { get; init; } = 6;

        /// <summary>Fewer would make layers that are no longer than the gathers.</summary>
        public int FewestGathers { get; init; } = 8;
    }
}
