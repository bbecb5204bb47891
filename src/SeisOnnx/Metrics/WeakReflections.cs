using SeisOnnx.Numerics;

namespace SeisOnnx.Metrics;

/// <summary>Reflections to add to recorded data, so that what a method does to signal can be measured where there is no truth.</summary>
internal static class WeakReflections
{
    // Where they lie at zero offset, as shares of the record, and their dips in samples a trace where there are no offsets.
    private static readonly (double Time, double Dip)[] Events = [(0.27, 0.05), (0.44, -0.2), (0.61, 0.35), (0.78, -0.1)];

    // A usual stacking velocity is the first, plus the second for each second of time.
    private const double SurfaceMetresPerSecond = 1800;
    private const double GradientPerSecond = 800;

    /// <summary>
    /// Four Ricker wavelets at the data's own dominant frequency. Each peaks at the RMS amplitude that a typical trace has about its time,
    /// so it is no stronger than what it lies among. Mutes and missing traces stay empty.
    /// </summary>
    /// <param name="data">Finite samples, with zeros for missing traces.</param>
    /// <param name="offsets">Each trace's, in metres, if the panel is a gather. The events are then hyperbolas, and else planes.</param>
    /// <param name="interval">Between samples, in seconds.</param>
    /// <param name="start">The time of the first sample, in seconds.</param>
    public static Panel For(Panel data, double[]? offsets, double interval, double start)
    {
        var added = data.Blank();
        int[] live = [.. Enumerable.Range(0, data.Count).Where(trace => data[trace].ContainsAnyExcept(0))];
        double period = DominantPeriod(data, live);
        foreach (var (share, dip) in Events)
        {
            double zero = Math.Max(interval, start + share * data.Samples * interval);
            double TimeAt(int trace) =>
                offsets is not null && interval > 0
                    ? (double.Hypot(zero, offsets[trace] / (SurfaceMetresPerSecond + GradientPerSecond * zero)) - start) / interval
                    : share * data.Samples + dip * (trace % data.Traces - data.Traces / 2.0) + 0.3 * dip * (trace / data.Traces);
            Range Around(int trace, double periods) =>
                (int)Math.Clamp(TimeAt(trace) - periods * period, 0, data.Samples)..(int)
                    Math.Clamp(TimeAt(trace) + periods * period + 1, 0, data.Samples);
            double[] levels = [.. live.Select(trace => Statistics.Rms(data[trace][Around(trace, 4)])).Where(level => level > 0)];
            double peak = levels.Length > 0 ? Statistics.Median(levels) : 0;
            foreach (int trace in live)
            {
                var samples = Around(trace, 2);
                for (int t = samples.Start.Value; t < samples.End.Value; t++)
                {
                    double square = Math.Pow(Math.PI * (t - TimeAt(trace)) / period, 2);
                    added[trace][t] += data[trace][t] == 0 ? 0 : (float)(peak * (1 - 2 * square) * Math.Exp(-square));
                }
            }
        }
        return added;
    }

    // In samples, from the zero crossings, which the loudest arrivals do not rule as they do a spectrum.
    private static double DominantPeriod(Panel data, int[] live)
    {
        const double Shortest = 6;
        long crossings = 1;
        long samples = 0;
        foreach (int trace in Subsample.Evenly(live, 256))
        {
            var values = data[trace];
            // Sums of neighbours keep white noise from setting the count.
            for (int t = 2; t < values.Length; t++)
            {
                samples += values[t] != 0 ? 1 : 0;
                crossings += Math.Sign(values[t - 2] + values[t - 1]) * Math.Sign(values[t - 1] + values[t]) < 0 ? 1 : 0;
            }
        }
        return Math.Max(Shortest, Math.Min(2.0 * samples / crossings, data.Samples / 12.0));
    }
}
