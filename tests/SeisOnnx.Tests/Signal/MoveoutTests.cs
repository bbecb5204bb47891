using SeisOnnx.Geometry;
using SeisOnnx.Prestack;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Signal;

public sealed class MoveoutTests
{
    private const double Interval = 0.004;
    private const int Samples = 400;

    // Zero-offset times in seconds. The velocity rises with them.
    private static readonly double[] Reflectors = [0.4, 0.7, 1.0, 1.3];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Moveout_flattens_its_events_and_is_undone(bool hyperbolic)
    {
        Stations[] stations = [.. Enumerable.Range(0, 9).Select(i => new Stations(0, 300 + 25 * i))];
        var gather = Record(stations, (time, offset) => hyperbolic ? double.Hypot(time, offset / 2000) : time - 0.2 + offset / 1500);
        var velocities = new Velocities(0, 0, new([0], [2000]), Linear: 1500);
        var moveout = new Moveout(hyperbolic ? MoveoutKind.Normal : MoveoutKind.Linear, velocities, gather, Interval);
        var flat = new Panel(1, gather.Count, moveout.Samples);
        float[] back = new float[Samples];
        for (int trace = 0; trace < gather.Count; trace++)
        {
            double offset = stations[trace].Offset.Magnitude;
            moveout.Apply(gather.Samples[trace], offset, flat[trace]);
            moveout.Undo(flat[trace], offset, back);
            Assert.InRange(Misfit(gather.Samples[trace].ToArray(), back), 0, 1e-4);
        }
        // Before, the events of the two ends do not overlap. After, only the stretch of their wavelets differs.
        Assert.InRange(Misfit(gather.Samples[0].ToArray(), gather.Samples[8].ToArray()), 1, 4);
        Assert.InRange(Misfit(flat[0].ToArray(), flat[8].ToArray()), 0, hyperbolic ? 0.01 : 1e-4);
    }

    [Fact]
    public void Semblance_finds_a_velocity_that_rises_with_time()
    {
        static double Velocity(double time) => 1600 + 600 * time;
        var found = Scan((time, offset) => double.Hypot(time, offset / Velocity(time)));
        // The trial velocities are 3% apart.
        Assert.All(Reflectors, time => Assert.InRange(found.Stacking.At(time) / Velocity(time), 0.96, 1.04));
    }

    [Fact]
    public void Semblance_finds_the_velocity_of_straight_events() =>
        Assert.InRange(Scan((time, offset) => time - 0.3 + offset / 900).Linear / 900, 0.98, 1.02);

    private static Velocities Scan(Func<double, double, double> arrival)
    {
        Stations[] stations =
        [
            .. from midpoint in Enumerable.Range(0, 16)
            from channel in Enumerable.Range(1, 32)
            select new Stations(25 * midpoint - 15 * channel, 25 * midpoint + 15 * channel),
        ];
        var set = new TraceSet(stations, [.. Enumerable.Range(0, stations.Length)], [], Interval, Record(stations, arrival).Take);
        return Assert.Single(VelocityScan.Of(set, SurveyScales.Measure(set), Work.Serial));
    }

    private static PlacedTraces Record(Stations[] stations, Func<double, double, double> arrival)
    {
        double Value(int trace, int t) =>
            Reflectors.Sum(time => Events.Ricker(t - arrival(time, stations[trace].Offset.Magnitude) / Interval));
        return new(stations, Events.Of(1, stations.Length, Samples, (_, trace, t) => Value(trace, t)), Start: 0);
    }

    private static double Misfit(float[] truth, float[] estimate) =>
        truth.Zip(estimate, (a, b) => Math.Pow(a - b, 2)).Sum() / truth.Sum(value => value * value);
}
