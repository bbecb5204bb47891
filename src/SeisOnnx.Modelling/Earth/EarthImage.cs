using SeisOnnx.Signal;

namespace SeisOnnx.Modelling.Earth;

/// <summary>What a perfect migration would show: the reflectivity under a Ricker wavelet, with one sample for each node.</summary>
internal static class EarthImage
{
    /// <param name="earth">The model.</param>
    /// <param name="peak">The wavelet's peak frequency, in cycles a sample.</param>
    public static Panel Of(EarthModel earth, double peak)
    {
        var reflectivity = earth.Velocity.Blank();
        for (int column = 0; column < reflectivity.Count; column++)
        {
            float Impedance(int z) => earth.Velocity[column][z] * earth.Density[column][z];
            for (int z = 1; z < reflectivity.Samples - 1; z++)
            {
                reflectivity[column][z] = 0.25f * MathF.Log(Impedance(z + 1) / Impedance(z - 1));
            }
        }
        return TraceFilter.Apply(reflectivity, frequency => Waves.Ricker.Spectrum(frequency, peak));
    }
}
