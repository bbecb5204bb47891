using System.Numerics;

namespace SeisOnnx.Tests.Harness;

/// <summary>Three dipping planes in a uniform medium. The time of each reflection is exact at any source and receiver, by the source's image.</summary>
internal static class DippingEarth
{
    public const int SourceX = 73,
        SourceY = 77,
        GroupY = 85,
        Samples = 128;

    public const double Velocity = 2000;

    private static readonly Complex Origin = new(400_000, 6_000_000);

    private static readonly (double Depth, Vector3 Normal, double Size)[] Planes =
    [
        (130, Vector3.Normalize(new(0.04f, 0.02f, 1)), 1),
        (260, Vector3.Normalize(new(-0.1f, 0.03f, 1)), -0.7),
        (380, Vector3.Normalize(new(0.07f, -0.05f, 1)), 0.6),
    ];

    /// <summary>A streamer line that runs north-east, with shots and channels 25 m apart.</summary>
    public static SegyBuilder Line(int shots = 20, int channels = 20)
    {
        var along = new Complex(0.8, 0.6);
        return Of(shots, channels, (shot, _) => 25 * shot * along, (shot, channel) => 25 * (shot - 2 - channel) * along)
            .With(SegyBuilder.Cdp, i => 100 + 2 * (i / channels) - i % channels);
    }

    /// <summary>Four lines of 10 receivers, 25 m apart along the line and 50 m across, under a grid of 4 x 6 shots.</summary>
    public static SegyBuilder Patch() =>
        Of(
            24,
            40,
            (shot, _) => new(37.5 + 50 * (shot / 6), 12.5 + 25 * (shot % 6)),
            (_, channel) => new(25 * (channel % 10), 50 * (channel / 10))
        );

    /// <summary>The file with zeros for some traces.</summary>
    public static SegyBuilder Dead(this SegyBuilder segy, Func<int, bool> dead) =>
        segy with
        {
            Traces = segy.Traces.Keep([.. Enumerable.Range(0, segy.Traces.Count).Select(trace => !dead(trace))]),
        };

    /// <summary>The true traces at the coordinates that a file's headers give.</summary>
    public static Panel At(SegyBuilder layout, string path)
    {
        double[] factors = Array.ConvertAll(layout.Column(path, SegyBuilder.Scalar), scalar =>
            scalar < 0 ? -1.0 / scalar : Math.Max(1, scalar)
        );
        Complex[] Points(int x, int y) =>
            [.. layout.Column(path, x).Zip(layout.Column(path, y), factors).Select(p => p.Third * new Complex(p.First, p.Second) - Origin)];
        var (sources, receivers) = (Points(SourceX, SourceY), Points(SegyBuilder.GroupX, GroupY));
        return Events.Of(1, sources.Length, Samples, (_, trace, t) => Value(sources[trace], receivers[trace], t));
    }

    private static SegyBuilder Of(int shots, int channels, Func<int, int, Complex> source, Func<int, int, Complex> receiver)
    {
        Complex Source(int i) => source(i / channels, i % channels);
        Complex Receiver(int i) => receiver(i / channels, i % channels);
        static long Decimetres(double metres) => (long)Math.Round(10 * metres);
        return new SegyBuilder(Events.Of(1, shots * channels, Samples, (_, i, t) => Value(Source(i), Receiver(i), t)))
            .With(SegyBuilder.Shot, i => 101 + i / channels)
            .With(SegyBuilder.Channel, i => 1 + i % channels)
            .With(SegyBuilder.Cdp, _ => 0)
            .With(SegyBuilder.Offset, i => (long)Math.Round((Receiver(i) - Source(i)).Magnitude))
            .With(SegyBuilder.Scalar, _ => -10)
            .With(SourceX, i => Decimetres((Origin + Source(i)).Real))
            .With(SourceY, i => Decimetres((Origin + Source(i)).Imaginary))
            .With(SegyBuilder.GroupX, i => Decimetres((Origin + Receiver(i)).Real))
            .With(GroupY, i => Decimetres((Origin + Receiver(i)).Imaginary));
    }

    private static double Value(Complex source, Complex receiver, int sample)
    {
        Vector3 from = new((float)source.Real, (float)source.Imaginary, 0),
            to = new((float)receiver.Real, (float)receiver.Imaginary, 0);
        return Planes.Sum(plane =>
        {
            var image = from + 2 * ((float)plane.Depth - Vector3.Dot(from, plane.Normal)) * plane.Normal;
            return plane.Size * Events.Ricker(sample - Vector3.Distance(image, to) / Velocity / 0.004, peak: 0.1);
        });
    }
}
