using SeisOnnx.Cleaning;

namespace SeisOnnx.ML;

/// <summary>The noises that the stage <c>clean</c> found.</summary>
public sealed class CleaningFindings
{
    internal CleaningFindings(IReadOnlyDictionary<NoiseKinds, IReadOnlyList<int>> traces) => Traces = traces;

    /// <summary>For each kind that was looked for, the traces that have it, counted from zero. Noisy channels were replaced, and reversed ones put right.</summary>
    public IReadOnlyDictionary<NoiseKinds, IReadOnlyList<int>> Traces { get; }

    /// <summary>For swell, hum, spikes and ground roll, the mean fall in dB of the traces that had them. It is measured only at a strength of one.</summary>
    public IReadOnlyDictionary<NoiseKinds, double> RemovedDb { get; internal init; } = new Dictionary<NoiseKinds, double>();

    /// <summary>Which of swell, hum and ground roll the line has throughout.</summary>
    public NoiseKinds LineNoises { get; internal init; }

    /// <summary>The velocities at the edges of the cone of slow waves in metres a second, if there is one.</summary>
    public (double Slowest, double Fastest)? ConeVelocities { get; internal init; }

    /// <summary>The highest frequency at which ground roll is removed, if there is a cone.</summary>
    public double? GroundRollHighestHz { get; internal init; }

    /// <summary>The highest frequency at which swell is removed, if the line has a limit.</summary>
    public double? SwellHighestHz { get; internal init; }

    /// <summary>The fundamental frequencies of the line's hum.</summary>
    public IReadOnlyList<double> HumHz { get; internal init; } = [];

    /// <summary>The traces that misfit only because they are early or late, and were left, counted from zero.</summary>
    public IReadOnlyList<int> ShiftedTraces { get; internal init; } = [];

    /// <summary>Up to ten gathers in which most of the swell or ground roll was coherent as reflections are, the worst first. That part was not removed.</summary>
    public IReadOnlyList<(string Gather, double CoherentShare)> WorstGathers { get; internal init; } = [];
}
