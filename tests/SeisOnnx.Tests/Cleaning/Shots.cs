using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Cleaning;

/// <summary>Small shots of exact events at 4 ms, for the pieces of cleaning.</summary>
internal static class Shots
{
    public const double Interval = 0.004;

    public static Panel Of(double[] offsets, Func<double, double, double> value, int samples = 400) =>
        Events.Of(1, offsets.Length, samples, (_, trace, t) => value(Math.Abs(offsets[trace]), t * Interval));

    public static double[] Spread(int traces = 48, double first = 50, double step = 25) =>
        [.. Enumerable.Range(0, traces).Select(i => first + step * i)];

    public static Panel Reflections(double[] offsets, double peakHz = 30, double velocity = 1900, int seed = 0)
    {
        var random = new SeededRandom(seed);
        double[] apexes = [.. Enumerable.Range(0, 12).Select(i => 0.15 + 0.11 * i + 0.07 * random.Uniform())];
        double Wave(int i, double offset, double time) =>
            Math.Sin(2.4 * i + 1) * Events.Ricker(time - double.Hypot(apexes[i], offset / (velocity * (1 + 0.3 * apexes[i]))), peakHz);
        return Of(offsets, (offset, time) => Enumerable.Range(0, apexes.Length).Sum(i => Wave(i, offset, time)) + 0.01 * random.Normal());
    }

    public static Panel GroundRoll(double[] offsets, double velocity = 600) =>
        Of(offsets, (offset, time) =>
            10 * Events.Ricker(time - 0.08 - offset / velocity, 11) + 6 * Events.Ricker(time - 0.1 - 1.4 * offset / velocity, 9)
        );

    /// <summary>Bursts of 4 to 8 Hz on some traces, each with a phase of its own.</summary>
    public static Panel Swell(int traces, params int[] struck) =>
        Events.Of(1, traces, 400, (_, trace, t) =>
            struck.Contains(trace)
                ? 3 * Math.Exp(-Math.Pow((t - 200) / 120.0, 2)) * (Math.Sin(0.11 * t + 2 * trace) + Math.Sin(0.19 * t + trace * trace))
                : 0
        );

    /// <summary>Swell of 3 to 7 Hz on a dozen traces around one, of which each shares most with the next. It is loudest at the given time.</summary>
    public static Panel SharedSwell(int traces, int centre, double loudestSeconds)
    {
        var random = new SeededRandom(8);
        var white = Events.Of(1, traces, 400, (_, _, _) => random.Normal());
        for (int trace = 1; trace < traces; trace++)
        {
            TensorPrimitives.MultiplyAdd(white[trace - 1], 0.85f, white[trace], white[trace]);
        }
        var low = TraceFilter.Apply(white, frequency => Math.Exp(-Math.Pow((frequency / Interval - 5) / 3, 2)));
        return Events.Of(1, traces, 400, (_, trace, t) =>
            12 * low[trace][t] * Math.Exp(-Math.Pow((trace - centre) / 4.0, 2) - Math.Pow((t * Interval - loudestSeconds) / 0.6, 2))
        );
    }

    public static RawGather Gather(Panel traces, double[]? offsets, double sourceX = 0) =>
        new(traces, [.. Enumerable.Range(0, traces.Count).Select(trace => traces[trace].ContainsAnyExcept(0))], Interval)
        {
            Stations = offsets?.Select(offset => new Stations(sourceX, sourceX + offset)).ToArray(),
        };

    public static Panel Plus(this Panel first, Panel second) => first.Copy().Combine(1, second, 1);

    public static Panel Reversed(this Panel panel, params int[] traces) =>
        Events.Of(1, panel.Traces, panel.Samples, (_, trace, t) => traces.Contains(trace) ? -panel[trace][t] : panel[trace][t]);

    /// <summary>How much of the second there is in the first.</summary>
    public static double ShareOf(this Panel part, Panel whole) =>
        TensorPrimitives.Dot<float>(part.Values, whole.Values) / TensorPrimitives.SumOfSquares<float>(whole.Values);

    public static double SnrDb(Panel truth, Panel estimate) => Events.Snr(truth, estimate, new bool[truth.Count]);
}
