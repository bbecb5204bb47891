using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Learning;

/// <summary>Six small shots of random reflections, whose value is known at any time. Every second one is an example.</summary>
internal static class Shots
{
    public const int Count = 6,
        Channels = 16,
        Length = 160;

    public static Panel Raw { get; } = Of(Length, (x, t) => Value(x, t));

    public static int[] Taught { get; } = [.. Enumerable.Range(0, Count * Channels).Where(trace => trace / Channels % 2 == 1)];

    public static int[] Untaught { get; } = [.. Enumerable.Range(0, Count * Channels).Except(Taught)];

    public static double Value(int trace, double time)
    {
        const int Spacing = 4,
            Reach = 6;
        double sum = 0;
        for (int nearest = (int)(time / Spacing), i = nearest - Reach; i <= nearest + Reach; i++)
        {
            var reflection = new SeededRandom(trace / Channels, i);
            double dip = reflection.Uniform(-0.3, 0.3);
            sum += reflection.Normal() * Events.Ricker(time - Spacing * (i + reflection.Uniform()) - dip * (trace % Channels - 8), 0.12);
        }
        return sum;
    }

    public static Panel Of(int samples, Func<int, int, double> value) => Events.Of(1, Count * Channels, samples, (_, x, t) => value(x, t));

    public static SegyBuilder AsFile(Panel traces) =>
        new SegyBuilder(traces)
            .With(Shot, trace => 1 + trace / Channels)
            .With(Channel, trace => 1 + trace % Channels)
            .With(Cdp, trace => 1 + 2 * (trace / Channels) + trace % Channels)
            .With(Offset, trace => 50 + 25 * (trace % Channels));
}
