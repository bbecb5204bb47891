using SeisOnnx.Cleaning;

namespace SeisOnnx.ML;

/// <summary>The noises that the stage <c>clean</c> found.</summary>
public sealed class CleaningFindings
{
    internal CleaningFindings(IReadOnlyDictionary<NoiseKinds, IReadOnlyList<int>> traces) => Traces = traces;

    /// <summary>For each kind that was looked for, the traces that have it, counted from zero.</summary>
    public IReadOnlyDictionary<NoiseKinds, IReadOnlyList<int>> Traces { get; }
}
