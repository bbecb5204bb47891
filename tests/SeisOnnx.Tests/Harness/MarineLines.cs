using System.Numerics;

namespace SeisOnnx.Tests.Harness;

/// <summary>
/// Exact records over flat reflectors in a uniform medium, from plane waves: R(kx) = sum of r exp(-2 i kz z), primaries R w, and data R w / (1 + R).
/// It shares nothing with the product's finite differences or its convolution.
/// </summary>
internal static class MarineLines
{
    public const double Spacing = 12.5;
    public const int Samples = 200;

    /// <summary>What the trials would find of these lines, for --analysis. A test that is not about them runs several times as fast with it.</summary>
    public const string Analysis = "analyses: [multiples: {gainPower: 0, obliquity: 0, extendsBeyondEnds: true, followsSeaFloor: true}]";

    private const int Wavenumbers = 256;

    private static readonly Lazy<Panel> WithMultiples = new(() => ByOffset(true));
    private static readonly Lazy<Panel> Without = new(() => ByOffset(false));

    /// <summary>A file of shots at the given stations, each with receivers at the given offsets in stations. It runs north-east, in decimetres.</summary>
    public static SegyBuilder Segy(bool multiples, int[] shots, Func<int, IEnumerable<int>> offsets)
    {
        (int Shot, int Offset)[] traces = [.. shots.SelectMany(shot => offsets(shot).Select(offset => (shot, offset)))];
        var records = (multiples ? WithMultiples : Without).Value.Take([.. traces.Select(trace => Math.Abs(trace.Offset))]);
        return new SegyBuilder(records)
            .With(SegyBuilder.Shot, i => traces[i].Shot + 1)
            .With(SegyBuilder.Cdp, i => 200 + 2 * traces[i].Shot + traces[i].Offset)
            .With(SegyBuilder.Offset, i => (long)Math.Round(Spacing * traces[i].Offset))
            .With(SegyBuilder.Scalar, _ => -10)
            .With(73, i => 4_000_000 + 100 * traces[i].Shot)
            .With(77, i => 60_000_000 + 75 * traces[i].Shot)
            .With(81, i => 4_000_000 + 100 * (traces[i].Shot + traces[i].Offset))
            .With(85, i => 60_000_000 + 75 * (traces[i].Shot + traces[i].Offset));
    }

    /// <summary>One side of the shot, with a near gap, and a shot at every second station.</summary>
    public static SegyBuilder Towed(bool multiples, int shots = 16) =>
        Segy(multiples, [.. Enumerable.Range(0, shots).Select(i => 2 * i)], _ => Enumerable.Range(-32, 30));

    public static SegyBuilder Fixed(bool multiples, int stations = 48) =>
        Segy(multiples, [.. Enumerable.Range(0, stations)], shot => Enumerable.Range(-shot, stations));

    private static Panel ByOffset(bool multiples)
    {
        // A complex frequency damps what would wrap around.
        const double Damping = 3,
            Period = 2 * Samples * 0.004;
        var records = new Panel(1, 64, Samples);
        for (int f = 1; f < 100; f++)
        {
            var omega = new Complex(Math.Tau * f / Period, -Damping);
            Complex ratio = omega / (Math.Tau * 22),
                wavelet = ratio * ratio * Complex.Exp(-ratio * ratio);
            Complex[] plane =
            [
                .. Enumerable
                    .Range(0, Wavenumbers / 2)
                    .Select(k =>
                    {
                        var down = Complex.Sqrt(Math.Pow(Math.Tau * k / (Wavenumbers * Spacing), 2) - omega * omega / (1500 * 1500));
                        var response =
                            0.4 * Complex.Exp(-2 * 130 * down) - 0.15 * Complex.Exp(-2 * 335 * down) + 0.12 * Complex.Exp(-2 * 470 * down);
                        return (k == 0 ? 1 : 2) * wavelet * response / (multiples ? 1 + response : 1);
                    }),
            ];
            for (int offset = 0; offset < records.Traces; offset++)
            {
                var value = plane.Select((wave, k) => wave * double.CosPi(2.0 * k * offset / Wavenumbers)).Aggregate(Complex.Add);
                for (int t = 0; t < Samples; t++)
                {
                    records[offset][t] += (float)(value * Complex.Exp(Complex.ImaginaryOne * omega * t * 0.004)).Real;
                }
            }
        }
        return records;
    }
}
