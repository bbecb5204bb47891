using System.Runtime.InteropServices;
using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Synthetic;

/// <summary>
/// Surface waves as a sum of modes: at the distance x, each has the spectrum A(f) exp(-2 pi i f x / c(f) - pi f x / (Q c(f))) / sqrt(x).
/// The ground is uneven, the geophones differ, and a scatterer may send some of the waves back.
/// </summary>
internal sealed class GroundRoll
{
    private readonly SeededRandom _random;
    private readonly double _peak;
    private readonly Func<double, double>[] _modes;

    public GroundRoll(SeededRandom random)
    {
        _random = random;
        _peak = random.LogUniform(6, 22);
        Slowest = random.LogUniform(160, 1000);
        _modes = Dispersion.Modes(random, Slowest, _peak);
    }

    /// <summary>About the speed of its tail, in metres a second.</summary>
    public double Slowest { get; }

    /// <summary>A window of a shot record, of an arbitrary size.</summary>
    /// <param name="offsets">For each trace, in metres.</param>
    /// <param name="start">The time of the first sample, in seconds.</param>
    /// <param name="interval">Between samples, in seconds.</param>
    /// <param name="samples">In each trace.</param>
    public Panel Record(double[] offsets, double start, double interval, int samples)
    {
        // What arrives outside the transform's length is left out, so that it cannot wrap around.
        int length = 2 * Fft.NextSize(Math.Max(256, samples * 2 / 3));
        int lead = (length - samples) / 2;
        var spectra = new (float Real, float Imaginary)[offsets.Length, length / 2];
        double origin = start - lead * interval - _random.Uniform(0, 0.12);
        foreach (var (mode, velocity) in _modes.Index())
        {
            double[] paths = Uneven(offsets);
            double height = mode == 0 ? 1 : _random.LogUniform(0.15, 1.5);
            AddMode(spectra, velocity, _peak * (mode == 0 ? 1 : _random.Uniform(1, 1.7)), paths, height, origin, interval);
        }
        if (_random.Chance(0.25))
        {
            double scatterer = _random.Pick(offsets);
            double aside = _random.LogUniform(5, 300);
            double[] paths = Array.ConvertAll(offsets, offset => double.Hypot(scatterer, aside) + double.Hypot(offset - scatterer, aside));
            AddMode(spectra, _modes[0], _peak, Uneven(paths), _random.LogUniform(0.05, 0.5), origin, interval);
        }
        var record = ToTime(spectra, lead, samples);
        Imperfections.Jitter(_random, record, (float)_random.LogUniform(0.02, 0.35), (float)_random.LogUniform(0.02, 0.7));
        return record;
    }

    private static Panel ToTime((float Real, float Imaginary)[,] spectra, int lead, int samples)
    {
        int length = 2 * spectra.GetLength(1);
        var (record, fft, buffer) = (new Panel(1, spectra.GetLength(0), samples), new Fft([length]), new Complex16Buffer(length));
        var lanes = MemoryMarshal.Cast<Complex16, float>(buffer.Span);
        for (int first = 0; first < record.Traces; first += Complex16.Width)
        {
            int count = Math.Min(Complex16.Width, record.Traces - first);
            lanes.Clear();
            for (int i = 0; i < count * length / 2; i++)
            {
                (int k, int lane) = Math.DivRem(i, count);
                (lanes[2 * k * Complex16.Width + lane], lanes[(2 * k + 1) * Complex16.Width + lane]) = spectra[first + lane, k];
            }
            fft.Transform(buffer.Span, inverse: true);
            for (int i = 0; i < count * samples; i++)
            {
                (int t, int lane) = Math.DivRem(i, count);
                record[first + lane][t] = lanes[2 * (lead + t) * Complex16.Width + lane];
            }
        }
        return record;
    }

    // The distances as the waves feel them, where the ground is now faster and now slower.
    private double[] Uneven(double[] offsets)
    {
        float[] relief = Undulation.Create(_random, new Panel(1, offsets.Length, 1), _random.LogUniform(10, 120));
        double size = _random.LogUniform(0.03, 1.2) * Math.Abs(offsets[^1] - offsets[0]) / offsets.Length;
        double otherSide = Math.Exp(0.1 * _random.Normal());
        return [.. offsets.Select((offset, i) => Math.Abs(Math.Abs(offset) * (offset < 0 ? otherSide : 1) + size * relief[i]))];
    }

    private void AddMode(
        (float Real, float Imaginary)[,] spectra,
        Func<double, double> velocity,
        double peak,
        double[] paths,
        double height,
        double origin,
        double interval
    )
    {
        int length = 2 * spectra.GetLength(1);
        (double order, double tail, double phase) = (_random.LogUniform(1.5, 7), _random.Uniform(1, 2), _random.Uniform(0, 2));
        (double quality, double nearest, double span) = (_random.LogUniform(30, 800), paths.Min(), length * interval);
        double spreading = _random.Uniform(0.1, 0.7);
        float[] heights = Array.ConvertAll(paths, path => (float)(height * Math.Pow(path + 15, -spreading)));
        double earlierWavenumber = 0;
        for (int k = 1; k < length / 2; k++)
        {
            double hertz = k / span;
            double wavenumber = hertz / velocity(hertz);
            double groupSlowness = (wavenumber - earlierWavenumber) * span;
            double amplitude = Math.Pow(hertz / peak, order) * Math.Exp(order / tail * (1 - Math.Pow(hertz / peak, tail)));
            earlierWavenumber = wavenumber;
            for (int trace = 0; trace < paths.Length && amplitude > 1e-4; trace++)
            {
                double arrival = (paths[trace] * groupSlowness - origin) / span;
                double inside = Math.Clamp(12 * Math.Min(arrival, 1 - arrival) - 0.3, 0, 1);
                float size =
                    (float)(amplitude * inside * heights[trace])
                    * MathF.Exp((float)(-Math.PI * wavenumber * (paths[trace] - 0.8 * nearest) / quality));
                (float sin, float cos) = float.SinCosPi((float)((phase - 2 * (wavenumber * paths[trace] - hertz * origin)) % 2));
                spectra[trace, k].Real += size * cos;
                spectra[trace, k].Imaginary += size * sin;
            }
        }
    }
}
