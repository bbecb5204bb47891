using System.Numerics;

namespace SeisOnnx.Synthetic;

/// <summary>Stacked sections and cubes by convolution: folded and faulted layers, with crossing dips and diffractions.</summary>
internal static class SyntheticImage
{
    public static Panel Create(SeededRandom random, int lines, int traces, int samples)
    {
        var image = new Panel(lines, traces, samples);
        double peak = random.LogUniform(0.045, 0.2);
        var wavelet = new Wavelet(random, peak);
        AddLayers(random, image, wavelet, peak, random.LogUniform(0.1, 2), 1);
        for (int set = random.Below(4) - 1; set > 0; set--)
        {
            AddLayers(
                random,
                image,
                new Wavelet(random, peak * random.Uniform(0.6, 1.1)),
                peak,
                random.LogUniform(0.5, 4),
                (float)random.LogUniform(0.1, 0.8)
            );
        }
        for (int count = random.Chance(0.35) ? random.Between(1, 2 + traces * samples / 600) : 0; count > 0; count--)
        {
            AddDiffraction(random, image, wavelet);
        }
        if (random.Chance(0.5))
        {
            Imperfections.Mix(image, (float)random.Uniform(0.1, 0.25), random.Between(1, 3));
        }
        return image;
    }

    private static void AddLayers(SeededRandom random, Panel image, Wavelet wavelet, double peak, double steepest, float strength)
    {
        double wavelength = random.LogUniform(50, 400),
            dip = random.Uniform(-steepest, steepest),
            crossDip = random.Uniform(-steepest, steepest) / 2;
        double fold = random.Uniform(0, steepest) * wavelength / 9,
            spacing = random.LogUniform(0.15, 1.5) / peak;
        double roughness = random.LogUniform(0.005, 0.15) / peak,
            patchiness = random.Uniform(0, 0.9),
            grain = random.LogUniform(10, 120);
        float[] shallow = Undulation.Create(random, image, wavelength),
            deep = Undulation.Create(random, image, wavelength);
        float[][] textures = [.. Enumerable.Range(0, 10).Select(_ => Undulation.Create(random, image, grain))];
        int faultCount = random.Chance(0.5) ? random.Between(1, 1 + image.Traces / 20) : 0;
        Fault[] faults = [.. Enumerable.Range(0, faultCount).Select(_ => new Fault(random, image, peak))];
        double margin = Math.Abs(dip) * image.Traces / 2 + Math.Abs(crossDip) * image.Lines / 2 + 2 * fold + 30;
        double[] tilt = OverTraces(image, (x, y) => dip * (x - image.Traces / 2.0) + crossDip * (y - image.Lines / 2.0)),
            times = new double[tilt.Length];
        for (double depth = -margin; depth < image.Samples + margin; depth += spacing * -Math.Log(1 - random.Uniform()))
        {
            // A few strong reflectors stand among many weak ones.
            float amplitude = strength * random.Normal() * MathF.Exp(0.6f * random.Normal());
            float[] relief = random.Pick(textures),
                gain = random.Pick(textures);
            (double turn, double keep) = Math.SinCos(depth / Math.Max(400, 6 * fold));
            for (int i = 0; i < image.Count; i++)
            {
                times[i] = depth + tilt[i] + fold * (keep * shallow[i] + turn * deep[i]) + roughness * relief[i];
            }
            foreach (var fault in faults)
            {
                fault.Displace(times);
            }
            for (int i = 0; i < image.Count; i++)
            {
                wavelet.Add(image[i], times[i], amplitude * (1 + (float)patchiness * gain[i]));
            }
        }
    }

    private static void AddDiffraction(SeededRandom random, Panel image, Wavelet wavelet)
    {
        double x = random.Uniform(-0.2, 1.2) * image.Traces,
            y = random.Uniform(0, image.Lines - 1),
            apex = random.Uniform(-0.3, 1) * image.Samples;
        double depth = random.LogUniform(40, 600),
            slowness = random.LogUniform(1, 5),
            aperture = random.LogUniform(10, 100);
        float amplitude = random.Normal();
        for (int i = 0; i < image.Count; i++)
        {
            double along = i % image.Traces - x,
                across = i / image.Traces - y,
                squaredDistance = along * along + across * across;
            wavelet.Add(
                image[i],
                apex + Math.Sqrt(depth * depth + slowness * slowness * squaredDistance) - depth,
                amplitude / (float)(1 + squaredDistance / (aperture * aperture))
            );
        }
    }

    // A value for each trace, and then zeros up to a whole vector.
    private static double[] OverTraces(Panel image, Func<int, int, double> valueAt)
    {
        double[] values = new double[(image.Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];
        for (int i = 0; i < image.Count; i++)
        {
            values[i] = valueAt(i % image.Traces, i / image.Traces);
        }
        return values;
    }

    private sealed class Fault
    {
        private readonly double _tilt;
        private readonly double _throw;

        // How far each trace lies to the side of the fault at time zero, in the fault's widths.
        private readonly double[] _sides;

        public Fault(SeededRandom random, Panel image, double peak)
        {
            double trace = random.Uniform(0, image.Traces),
                time = random.Uniform(0, image.Samples),
                tilt = random.Uniform(-0.5, 0.5),
                strike = random.Uniform(-1, 1),
                width = random.LogUniform(0.3, 2.5);
            _throw = random.Sign() * random.LogUniform(0.1, 1.5) / peak;
            _tilt = tilt / width;
            _sides = OverTraces(image, (x, y) => (x - trace + tilt * time - strike * y) / width);
        }

        public void Displace(double[] times)
        {
            for (int i = 0; i < times.Length; i += Vector<double>.Count)
            {
                Vector<double> time = new(times, i),
                    side = new Vector<double>(_sides, i) - _tilt * time;
                (time + _throw * 0.5 * side / Vector.SquareRoot(Vector<double>.One + side * side)).CopyTo(times, i);
            }
        }
    }
}
