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
        for (double depth = -margin; depth < image.Samples + margin; depth += spacing * -Math.Log(1 - random.Uniform()))
        {
            // A few strong reflectors stand among many weak ones.
            float amplitude = strength * random.Normal() * MathF.Exp(0.6f * random.Normal());
            float[] relief = random.Pick(textures),
                gain = random.Pick(textures);
            (double turn, double keep) = Math.SinCos(depth / Math.Max(400, 6 * fold));
            for (int i = 0; i < image.Count; i++)
            {
                (int y, int x) = Math.DivRem(i, image.Traces);
                double time =
                    depth
                    + dip * (x - image.Traces / 2.0)
                    + crossDip * (y - image.Lines / 2.0)
                    + fold * (keep * shallow[i] + turn * deep[i])
                    + roughness * relief[i];
                foreach (var fault in faults)
                {
                    time += fault.Throw(x, y, time);
                }
                wavelet.Add(image[i], time, amplitude * (1 + (float)patchiness * gain[i]));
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
            double distance = double.Hypot(i % image.Traces - x, i / image.Traces - y);
            wavelet.Add(
                image[i],
                apex + double.Hypot(depth, slowness * distance) - depth,
                amplitude / (float)(1 + distance * distance / (aperture * aperture))
            );
        }
    }

    private readonly struct Fault(SeededRandom random, Panel image, double peak)
    {
        private readonly double _trace = random.Uniform(0, image.Traces),
            _time = random.Uniform(0, image.Samples);
        private readonly double _tilt = random.Uniform(-0.5, 0.5),
            _strike = random.Uniform(-1, 1),
            _width = random.LogUniform(0.3, 2.5);
        private readonly double _throw = random.Sign() * random.LogUniform(0.1, 1.5) / peak;

        public double Throw(int x, int y, double time)
        {
            double side = (x - _trace - _tilt * (time - _time) - _strike * y) / _width;
            return _throw * 0.5 * side / Math.Sqrt(1 + side * side);
        }
    }
}
