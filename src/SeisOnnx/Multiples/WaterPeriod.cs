using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>How strongly a shot's nearest trace repeats itself after one more bounce in the water, before and after its multiples were removed.</summary>
/// <param name="Lag">Where the data's autocorrelation has its trough, in samples. The sea surface reverses each bounce.</param>
/// <param name="Before">The depth of that trough, from 0 to 1.</param>
/// <param name="After">The size of the result's autocorrelation there.</param>
internal sealed record WaterPeriod(int Lag, double Before, double After)
{
    /// <param name="line">The line.</param>
    /// <param name="arrivals">Its first arrivals.</param>
    /// <param name="delay">Of the wavelet's peak, in samples.</param>
    /// <param name="shot">One of its shots.</param>
    /// <param name="result">That shot's primaries.</param>
    public static WaterPeriod Of(MarineLine line, FirstArrivals arrivals, double delay, LineShot shot, Panel result)
    {
        int nearest = Enumerable
            .Range(0, shot.Offsets.Length)
            .Where(trace => shot.Live[trace])
            .MinBy(trace => Math.Abs(shot.Offsets[trace]));
        float[] Prepared(Panel traces)
        {
            var trace = new Panel(1, 1, line.SamplesFromZero);
            Resampling.Read(traces[nearest], -line.Delay, 1, trace.Values);
            arrivals.Mute(trace.Values, shot.Offsets[nearest]);
            Amplitudes.Normalize(trace, [true]);
            return trace.Values;
        }
        static double Correlation(float[] trace, int lag) =>
            lag < trace.Length
                ? TensorPrimitives.Dot(trace.AsSpan(lag), trace.AsSpan(..^lag)) / (TensorPrimitives.SumOfSquares(trace) + 1e-30)
                : 0;
        float[] data = Prepared(shot.Read());
        double floor = Math.Max(arrivals.Period / 2, arrivals.SeaFloor - delay);
        double offset = line.WaterTime(shot.Offsets[nearest]);
        // The floor is not flat, so the trough is looked for around the usual period.
        double usual = double.Hypot(2 * floor, offset) - double.Hypot(floor, offset);
        int lag = Enumerable.Range((int)Math.Max(1, 0.8 * usual), (int)(0.6 * usual) + 2).MinBy(at => Correlation(data, at));
        return new(lag, Math.Abs(Correlation(data, lag)), Math.Abs(Correlation(Prepared(result), lag)));
    }
}
