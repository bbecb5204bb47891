namespace SeisOnnx.Synthetic;

/// <summary>Shot and CDP gathers: reflection hyperbolas, slower multiples, and linear arrivals steep enough to alias.</summary>
internal static class SyntheticGather
{
    /// <summary>A window of a gather. The record starts <paramref name="delay"/> samples before it.</summary>
    public static Panel Create(SeededRandom random, int traces, int samples, int delay)
    {
        var gather = new Panel(1, traces, samples);
        double peak = random.LogUniform(0.04, 0.2),
            slowness = random.LogUniform(1, 7);
        double source = random.Chance(0.35) ? random.Uniform(0, traces) : -random.LogUniform(1, 120);
        // Moveout correction flattens the primaries and leaves the multiples curved.
        double correction = random.Chance(0.25) ? random.Uniform(0.9, 1.05) : 0,
            spacing = random.LogUniform(0.2, 2) / peak,
            multiples = random.Uniform(0, 0.6);
        var wavelet = new Wavelet(random, peak);
        float[][] textures = [.. Enumerable.Range(0, 6).Select(_ => Undulation.Create(random, gather, random.LogUniform(20, 200)))];
        float roughness = (float)random.LogUniform(0.02, 1);
        for (double start = random.Uniform(5, 80); start < delay + samples + 30; start += spacing * -Math.Log(1 - random.Uniform()))
        {
            double primary = slowness / (1 + start / 500),
                own = random.Chance(multiples) ? random.Uniform(primary, slowness) : primary;
            double apex = source + random.Uniform(-3, 3),
                avo = random.Uniform(-1.5, 0.7);
            float amplitude = random.Normal() * MathF.Exp(0.7f * random.Normal());
            float[] relief = random.Pick(textures),
                gain = random.Pick(textures);
            for (int i = 0; i < traces; i++)
            {
                double time = Hyperbola(start, own * (i - apex)),
                    flattened = time - correction * (Hyperbola(start, primary * (i - source)) - start);
                float strength = (float)(
                    (1 + avo * (1 - start * start / (time * time))) * (1 + 0.25 * gain[i]) / Math.Sqrt(1 + time / 200)
                );
                wavelet.Add(gather[i], flattened + roughness * relief[i] - delay, amplitude * strength);
            }
        }
        for (int train = random.Below(4); train > 0; train--)
        {
            AddLinearTrain(random, gather, source, slowness, peak, random.Pick(textures));
        }
        return gather;
    }

    // double.Hypot guards against overflow, which takes several times as long.
    private static double Hyperbola(double start, double moveout) => Math.Sqrt(start * start + moveout * moveout);

    // Refractions, guided waves and ground roll: a fan of straight events.
    private static void AddLinearTrain(SeededRandom random, Panel gather, double source, double slowness, double peak, float[] relief)
    {
        double ratio = random.LogUniform(0.4, 2.5),
            slope = slowness * ratio * (random.Chance(0.15) ? -1 : 1),
            spread = random.Uniform(0, 0.06);
        double pulse = peak * random.Uniform(0.5, 1) / Math.Max(1, ratio),
            centre = Math.Abs(random.Uniform(0, gather.Traces) - source),
            time = random.Uniform(0, gather.Samples);
        var wavelet = new Wavelet(random, pulse);
        float strength = (float)random.LogUniform(0.1, 2);
        for (int count = random.Between(1, 10); count > 0; count--, time += random.Uniform(0.3, 2) / pulse, slope *= 1 + spread)
        {
            float amplitude = strength * random.Normal();
            for (int i = 0; i < gather.Traces; i++)
            {
                double offset = Math.Abs(i - source);
                wavelet.Add(
                    gather[i],
                    time + slope * (offset - centre) + 0.5 * relief[i],
                    amplitude * (float)Math.Sqrt((centre + 10) / (offset + 10))
                );
            }
        }
    }
}
