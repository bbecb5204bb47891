using SeisOnnx.Metrics;

namespace SeisOnnx.Tests.Harness;

/// <summary>Plane Ricker events, whose value is known at any position.</summary>
internal static class Events
{
    /// <summary>In whole numbers, which every wide enough sample format stores exactly.</summary>
    public static Panel Planes(int traces = 48, int samples = 120, int lines = 1, double spacing = 1) =>
        Of(lines, traces, samples, (line, trace, t) =>
        {
            double x = spacing * (trace + 0.8 * line);
            return Math.Round(
                8000 * Ricker(t - 0.2 * samples - 0.45 * x)
                    - 6000 * Ricker(t - 0.6 * samples + 0.25 * x)
                    + 4000 * Ricker(t - 0.8 * samples - 0.05 * x)
            );
        });

    /// <summary>Undulating layers that fill a line of any length.</summary>
    public static Panel Layers(int traces, int samples) =>
        Of(1, traces, samples, (_, x, t) =>
            Math.Sin(0.5 * (t + 12 * Math.Sin(x / 31.0)))
            + 0.7 * Math.Sin(0.23 * (t - 0.4 * x) + 1)
            + 0.4 * Math.Sin(0.81 * (t + 6 * Math.Cos(x / 23.0)))
        );

    public static Panel Of(int lines, int traces, int samples, Func<int, int, int, double> value) =>
        new(
            lines,
            traces,
            samples,
            [
                .. Enumerable
                    .Range(0, lines * traces * samples)
                    .Select(i => (float)value(i / samples / traces, i / samples % traces, i % samples) + 0f),
            ]
        );

    public static double Ricker(double samples, double peak = 0.08)
    {
        double a = Math.Pow(Math.PI * peak * samples, 2);
        return (1 - 2 * a) * Math.Exp(-a);
    }

    public static bool[] Without(this Panel panel, params int[] dead) =>
        [.. Enumerable.Range(0, panel.Count).Select(trace => !dead.Contains(trace))];

    public static double Snr(Panel truth, Panel estimate, bool[] live) => Recovery.OnRemoved(truth, estimate, live).SnrDb;
}
