using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>Moves a trace to another offset by differential moveout at the speed of water.</summary>
/// <param name="Decay">The power of the traveltime by which amplitudes fall with offset.</param>
/// <param name="MostGain">The bound on what that makes of an amplitude.</param>
/// <param name="StraightSamples">Over this many samples the moveout is taken to be straight.</param>
internal sealed record OffsetChange(double Decay, double MostGain, int StraightSamples)
{
    /// <summary>For a line whose sea floor has not been followed: the spreading of a line source.</summary>
    public static OffsetChange Assumed { get; } = new(Decay: 0.5, MostGain: 1.5, StraightSamples: 8);

    /// <summary>With the decay of a <see cref="SeaFloorCurve"/>.</summary>
    public static OffsetChange Measured(double decay) => new(decay, MostGain: 3, StraightSamples: 4);

    /// <param name="trace">It starts at time zero.</param>
    /// <param name="from">Its offset, as samples of travel through water.</param>
    /// <param name="to">The result's offset, likewise.</param>
    /// <param name="start">The time of the result's first sample, in samples.</param>
    /// <param name="result">The moved trace.</param>
    public void Apply(ReadOnlySpan<float> trace, double from, double to, double start, Span<float> result)
    {
        double change = from * from - to * to;
        double Origin(double t) => Math.Sqrt(Math.Max(0, t * t + change));
        for (int t = 0; t < result.Length; t += StraightSamples)
        {
            double first = Origin(start + t);
            double last = Origin(start + t + StraightSamples);
            var run = result[t..Math.Min(result.Length, t + StraightSamples)];
            Resampling.Read(trace, first, (last - first) / StraightSamples, run);
            double longer = (first + last) / Math.Max(1, 2 * (start + t) + StraightSamples);
            TensorPrimitives.Multiply(run, (float)Math.Min(MostGain, Decay == 0.5 ? Math.Sqrt(longer) : Math.Pow(longer, Decay)), run);
        }
    }
}
