namespace SeisOnnx.NetworkInputs;

/// <summary>What a model can be for.</summary>
internal enum ModelTask
{
    Interpolate,
    Slices,
    Enhance,
    Demultiple,
    Clean,

    /// <summary>Any process, which was learnt from pairs.</summary>
    Apply,
}

internal static class ModelTasks
{
    /// <summary>The task as models' metadata spells it. Its shipped pipeline has the same name.</summary>
    public static string Name(this ModelTask task) => task.ToString().ToLowerInvariant();
}
