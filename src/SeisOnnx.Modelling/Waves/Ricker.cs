namespace SeisOnnx.Modelling.Waves;

/// <summary>The zero-phase wavelet (1 - 2 a) exp(-a), with a = (pi x peak x time)^2.</summary>
internal static class Ricker
{
    /// <summary>The frequency, as a multiple of the peak, above which the amplitude is under 3.3% of the peak's.</summary>
    public const double Highest = 2.5;

    /// <summary>The periods before its middle in which it is not negligible.</summary>
    public const double Lead = 1.3;

    public static double Integral(double time, double peak) => time * Math.Exp(-Math.Pow(Math.PI * peak * time, 2));

    public static double Spectrum(double frequency, double peak) =>
        2 / Math.Sqrt(Math.PI) * frequency * frequency / (peak * peak * peak) * Math.Exp(-Math.Pow(frequency / peak, 2));
}
