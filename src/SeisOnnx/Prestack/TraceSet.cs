using System.Numerics;
using SeisOnnx.Geometry;

namespace SeisOnnx.Prestack;

/// <summary>Traces in memory, with their positions and the time of their first sample in seconds.</summary>
internal sealed record PlacedTraces(Stations[] Stations, Panel Samples, double Start)
{
    public int Count => Stations.Length;

    public PlacedTraces Take(int[] traces) => new(Array.ConvertAll(traces, trace => Stations[trace]), Samples.Take(traces), Start);
}

/// <summary>The traces that may be predicted from each other: those of one component that have sound positions.</summary>
/// <param name="Stations">The position of every trace, by its number.</param>
/// <param name="Live">The numbers of those that have data.</param>
/// <param name="Missing">The numbers of those to predict.</param>
/// <param name="Interval">Between samples, in seconds.</param>
/// <param name="Read">Gives any of the live traces, on one time axis and with finite samples. Any thread may call it.</param>
internal sealed record TraceSet(Stations[] Stations, int[] Live, int[] Missing, double Interval, Func<int[], PlacedTraces> Read)
{
    /// <summary>Reads what a trace's header says of its two ends, if it has one.</summary>
    public Func<int, (StationHeader Source, StationHeader Receiver)>? Headers { get; init; }

    /// <summary>The mean midpoint of some traces.</summary>
    public static Complex Centre(IReadOnlyCollection<Stations> traces) =>
        traces.Aggregate(Complex.Zero, (sum, trace) => sum + trace.Midpoint) / traces.Count;
}
