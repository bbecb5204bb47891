using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;

namespace SeisOnnx.Prestack;

/// <summary>
/// Near the source, normal moveout would stretch the first arrivals beyond use. They are straight, so that corner of a window is predicted
/// again after linear moveout at the first stacking velocity.
/// </summary>
internal sealed class DirectWaves(SurveyScales scales, double interval, KrigingParameters approach, Velocities velocities, bool balanced)
{
    // Of the window's energy. A corner with less has been muted, or is silent.
    private const double Negligible = 2e-3;

    private readonly double _period = 1 / scales.DominantFrequency;
    private readonly double _velocity = velocities.Stacking.At(0);

    /// <summary>Replaces the first arrivals of traces that were predicted with normal moveout.</summary>
    public void Mend(PlacedTraces live, Stations[] positions, Panel predicted)
    {
        double nearest = positions.Min(trace => trace.Offset.Magnitude);
        if (
            approach is not { Moveout: MoveoutKind.Normal, HasDirectWaves: true }
            || 2.5 * nearest > live.Stations.Max(trace => trace.Offset.Magnitude)
        )
        {
            return;
        }
        int SampleOf(double time) => (int)Math.Clamp((time - live.Start) / interval, 0, predicted.Samples);
        double corner = Enumerable.Range(0, live.Count).Sum(i => Energy(live.Samples[i][..SampleOf(End(live.Stations[i]))]));
        if (!(corner > Negligible * Energy(live.Samples.Values)))
        {
            return;
        }
        var early = new Panel(1, live.Count, SampleOf(live.Stations.Concat(positions).Max(End) + 3 * _period));
        for (int i = 0; i < live.Count; i++)
        {
            Fade(live.Samples[i], early[i], End(live.Stations[i]) + 1.5 * _period, live.Start);
        }
        var straight = new WindowInterpolation(
            scales,
            interval,
            approach with
            {
                Moveout = MoveoutKind.Linear,
            },
            velocities with
            {
                Linear = _velocity,
            },
            balanced
        );
        var arrivals = straight.Predict(live with { Samples = early }, positions);
        for (int i = 0; i < positions.Length; i++)
        {
            var trace = predicted[i][..early.Samples];
            TensorPrimitives.Subtract(arrivals[i], trace, arrivals[i]);
            Fade(arrivals[i], arrivals[i], End(positions[i]), live.Start);
            TensorPrimitives.Add(trace, arrivals[i], trace);
        }
    }

    private static double Energy(ReadOnlySpan<float> values) => values.IsEmpty ? 0 : Math.Pow(Statistics.Rms(values), 2) * values.Length;

    // In seconds.
    private double End(Stations trace) => trace.Offset.Magnitude / _velocity + 1.2 * _period;

    // Copies a trace up to a time, and tapers it over the period after that.
    private void Fade(ReadOnlySpan<float> from, Span<float> to, double end, double start)
    {
        for (int t = 0; t < to.Length; t++)
        {
            to[t] = from[t] * (float)(0.5 + 0.5 * double.CosPi(Math.Clamp((start + t * interval - end) / _period, 0, 1)));
        }
    }
}
