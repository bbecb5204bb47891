using SeisOnnx.Metrics;
using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

/// <summary>Single gathers whose events are known in closed form.</summary>
internal static class Gathers
{
    public const double Interval = 0.004;

    public static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    public static double[] Offsets(int count, double first, double step) => [.. Enumerable.Range(0, count).Select(i => first + step * i)];

    public static MarineGather Of(Panel traces, double[] offsets, double interval = Interval) =>
        new(traces, offsets, traces.Without(), interval);

    /// <summary>A 25 Hz wavelet, at a time in seconds from its peak.</summary>
    public static double Wavelet(double seconds) => Math.Abs(seconds) > 0.08 ? 0 : Events.Ricker(seconds, 25);

    /// <summary>The sum of a function of offset in metres and time in seconds.</summary>
    public static Panel Traces(double[] offsets, int samples, Func<double, double, double> value) =>
        Events.Of(1, offsets.Length, samples, (_, trace, t) => value(offsets[trace], t * Interval));

    /// <summary>A shot of <see cref="MarineLines"/>, whose sea floor is at 173 ms.</summary>
    public static MarineGather Exact(bool multiples) =>
        Of(
            MarineLines.Segy(multiples, [0], _ => Enumerable.Range(3, 40)).Traces,
            Offsets(40, 3 * MarineLines.Spacing, MarineLines.Spacing)
        );

    /// <summary>A shot over a floor at 800 ms, under a direct wave and a bubble that are far louder, with a wavelet that peaks at 20 ms.</summary>
    public static MarineGather Deep(bool multiple, double gainPower = 0)
    {
        static double Reflection(double apex, double velocity, double x, double t) => Wavelet(t - 0.02 - double.Hypot(apex, x / velocity));
        static double Bubble(double t) => t < 0 ? 0 : Math.Exp(-4 * t) * Math.Sin(Math.Tau * 9 * t);
        double Value(double x, double t) =>
            Math.Pow(t, gainPower)
            * (
                2000 / x * (Wavelet(t - 0.02 - x / 1500) + 0.4 * Bubble(t - 0.06 - x / 1500))
                + Reflection(0.8, 1500, x, t)
                + 0.7 * Reflection(1.1, 1700, x, t)
                - (multiple ? 0.25 * Reflection(1.6, 1500, x, t) : 0)
            );
        double[] offsets = Offsets(32, 100, 25);
        return Of(Traces(offsets, 480, Value), offsets);
    }

    /// <summary>A file of one gather: a shot, or with its sources spread out, a CMP gather.</summary>
    public static SegyBuilder FileOf(MarineGather gather, bool midpoint = false) =>
        new SegyBuilder(gather.Traces)
            .With(SegyBuilder.Shot, i => midpoint ? i + 1 : 1)
            .With(SegyBuilder.Cdp, i => midpoint ? 7 : i + 1)
            .With(SegyBuilder.Offset, i => (long)gather.Offsets[i])
            .With(SegyBuilder.Scalar, _ => -100)
            .With(73, i => 1_000_000 - (midpoint ? (long)(50 * gather.Offsets[i]) : 0))
            .With(81, i => 1_000_000 + (long)((midpoint ? 50 : 100) * gather.Offsets[i]));
}
