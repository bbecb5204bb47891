namespace SeisOnnx.Synthetic;

/// <summary>The phase velocity of a surface wave, in metres a second, as a function of the frequency in Hz.</summary>
internal static class Dispersion
{
    /// <summary>
    /// A mode of Love waves in a layer over a faster half-space of the same density. Its velocity c solves
    /// 2 pi f h q1 = atan(v2^2 q2 / (v1^2 q1)) + n pi, with q1^2 = 1/v1^2 - 1/c^2 and q2^2 = 1/c^2 - 1/v2^2 (Aki and Richards, 2002, section 7.1).
    /// Below its cut-off frequency it has the half-space's velocity.
    /// </summary>
    public static double Love(double frequency, int mode, double thickness, double layer, double halfSpace)
    {
        (double slow, double fast) = (layer, halfSpace);
        for (int halving = 0; halving < 24; halving++)
        {
            double c = (slow + fast) / 2;
            double q1 = Math.Sqrt(1 / (layer * layer) - 1 / (c * c));
            double q2 = Math.Sqrt(1 / (c * c) - 1 / (halfSpace * halfSpace));
            bool tooFast =
                2 * Math.PI * frequency * thickness * q1 > Math.Atan2(halfSpace * halfSpace * q2, layer * layer * q1) + mode * Math.PI;
            (slow, fast) = tooFast ? (slow, c) : (c, fast);
        }
        return (slow + fast) / 2;
    }

    /// <summary>One to three modes of a random ground, the slowest first, for waves that are strongest near the given frequency.</summary>
    public static Func<double, double>[] Modes(SeededRandom random, double slowest, double peak)
    {
        int count = random.Pick([1, 1, 2, 2, 2, 3]);
        if (random.Chance(0.4))
        {
            double halfSpace = slowest * random.LogUniform(1.25, 3);
            double thickness = slowest / peak * random.LogUniform(0.3, 1.6);
            return
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(mode => (Func<double, double>)(hertz => Love(hertz, mode, thickness, slowest, halfSpace))),
            ];
        }
        // Where the ground stiffens gradually, long waves are faster by a smooth law.
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(mode =>
                {
                    double least = Math.Min(1150, slowest * (mode == 0 ? 1 : random.Uniform(1.2, 1.6 + 0.7 * mode)));
                    (double excess, double corner, double order) = (
                        random.LogUniform(0.1, 1.6),
                        peak * random.LogUniform(0.35, 1.5),
                        random.Uniform(1, 3)
                    );
                    return (Func<double, double>)(hertz => least * (1 + excess * Math.Exp(-Math.Pow(hertz / corner, order))));
                }),
        ];
    }
}
