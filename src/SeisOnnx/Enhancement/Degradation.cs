using System.ComponentModel.DataAnnotations;
using SeisOnnx.Geometry;
using SeisOnnx.Signal;

namespace SeisOnnx.Enhancement;

/// <summary>The low-pass and uniform noise of Dutta et al. (2019), as recipes and pipelines write it.</summary>
internal sealed record Degradation
{
    /// <summary>Where the zero-phase filter halves the amplitude, in Hz. Zero is no filter.</summary>
    [Range(0.0, 1e6)]
    public double LowPass { get; init; } = 5;

    /// <summary>The noise's RMS, as a share of the unfiltered data's.</summary>
    [Range(0.0, 1000.0)]
    public double Noise { get; init; } = 0.5;

    public int Seed { get; init; }

    /// <param name="data">A panel.</param>
    /// <param name="window">Its place, from which the noise follows, so that overlapping panels agree.</param>
    /// <param name="corner">In cycles a sample, or zero.</param>
    /// <param name="noise">As a share of the RMS.</param>
    /// <param name="rms">The whole survey's, or zero for the panel's own.</param>
    /// <param name="seed">Chooses the noise.</param>
    public static Panel Apply(Panel data, PanelWindow window, double corner, double noise, double rms, int seed)
    {
        var result = corner > 0 ? TraceFilter.Apply(data, frequency => TraceFilter.LowPass(frequency, corner, 4)) : data.Copy();
        double widest = Math.Sqrt(3) * noise * (rms > 0 ? rms : Math.Sqrt(data.Values.Average(value => (double)value * value)));
        for (int i = 0; i < data.Count; i++)
        {
            var random = new SeededRandom(seed, window.Grid, window.Lines.Start + i / data.Traces, window.Traces.Start + i % data.Traces);
            random.Skip(window.Samples.Start);
            foreach (ref float value in result[i])
            {
                value += (float)random.Uniform(-widest, widest);
            }
        }
        return result;
    }
}
