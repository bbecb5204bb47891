using System.Runtime.CompilerServices;

namespace SeisOnnx.Prestack;

/// <summary>
/// Rays from the origin of a shot record, at offset / time = 50, 100, 200 and so on to 6,400 m/s. First arrivals, reflections and surface waves
/// each lie about their own rays. A value is given on each ray and interpolated between them, so it has no seams.
/// </summary>
internal static class VelocityFan
{
    public const int Rays = 8;

    private const double SlowestMetresPerSecond = 50;

    /// <summary>Where a sample lies, from 0 on the slowest ray to 7 on the fastest.</summary>
    public static double RayAt(double offset, double time) =>
        time <= 0 ? Rays - 1 : Math.Clamp(Math.Log2(offset / time / SlowestMetresPerSecond), 0, Rays - 1);

    /// <summary>Multiplies a trace by the factors of the rays that it crosses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<float> trace, double[] factors, double offset, double start, double interval)
    {
        for (int t = 0; t < trace.Length; t++)
        {
            double ray = RayAt(offset, start + t * interval);
            int below = Math.Min((int)ray, Rays - 2);
            trace[t] *= (float)double.Lerp(factors[below], factors[below + 1], ray - below);
        }
    }
}
