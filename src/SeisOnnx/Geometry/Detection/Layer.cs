namespace SeisOnnx.Geometry;

/// <summary>Traces that share their places with others but must not be mixed with them: one component, channel or angle.</summary>
/// <param name="Name">Such as "component 12".</param>
/// <param name="Traces">In file order.</param>
/// <param name="Component">What tells its sensor from the others, or zero.</param>
internal sealed record Layer(string Name, int[] Traces, short Component = 0)
{
    private static readonly Thresholds Rule = new();

    /// <summary>One layer for each label, in order of their first traces. The label is asked once for each trace, in order.</summary>
    public static List<Layer> By(IEnumerable<int> traces, string name, Func<int, int> label, Func<int, int>? component = null) =>
        [
            .. traces
                .GroupBy(label)
                .Select(group => new Layer($"{name} {group.Key}", [.. group], (short)(component?.Invoke(group.Key) ?? 0))),
        ];

    /// <summary>Whether a trace is clearly more like the next of its own layer than like those that it is stored with.</summary>
    public static bool AreDistinct(List<Layer> layers, IEnumerable<TracePair> stored, NeighbourMisfit likeness) =>
        likeness.Misfit(layers.SelectMany(layer => NeighbourMisfit.Neighbours(layer.Traces)))
        < Rule.MisfitShare * likeness.Misfit(stored) - Rule.Margin;

    private sealed record Thresholds
    {
        /// <summary>The misfit within layers, as a share of that between stored neighbours. Chance gives about 1.</summary>
        public double MisfitShare { get; init; } = 0.8;

        /// <summary>A misfit that it must win by too, so that nearly equal traces decide nothing.</summary>
        public double Margin { get; init; } = 1e-3;
    }
}
