using System.Numerics.Tensors;

namespace SeisOnnx.Synthetic;

/// <summary>A smooth random surface over a panel's traces, with an RMS of about one: a sum of waves near one wavelength.</summary>
internal static class Undulation
{
    public static float[] Create(SeededRandom random, Panel panel, double wavelength)
    {
        const int Waves = 4;
        float[] surface = new float[panel.Count],
            angles = new float[panel.Count];
        for (int wave = 0; wave < Waves; wave++)
        {
            double length = random.LogUniform(0.3, 2),
                azimuth = panel.Lines > 1 ? random.Uniform(0, Math.PI) : 0,
                phase = random.Uniform(0, 2 * Math.PI);
            (double across, double along) = Math.SinCos(azimuth);
            float step = (float)(2 * Math.PI / (wavelength * length)),
                height = (float)(length * Math.Sqrt(2.0 / Waves));
            for (int i = 0; i < surface.Length; i++)
            {
                angles[i] = (float)(step * (along * (i % panel.Traces) + across * (i / panel.Traces)) + phase);
            }
            TensorPrimitives.Sin<float>(angles, angles);
            TensorPrimitives.MultiplyAdd(angles, height, surface, surface);
        }
        return surface;
    }
}
