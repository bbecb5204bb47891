using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>The frequencies in which swell and ground roll lie, on a coarser time axis. The network that removes them sees only these.</summary>
internal static class LowBand
{
    /// <summary>The sample interval that the network was trained at, in seconds.</summary>
    public const double Interval = 0.008;

    /// <summary>Where the band ends.</summary>
    public const double TopHz = 52;

    // The same in cycles a coarse sample.
    private const double Corner = 0.42;

    /// <summary>The highest frequency to clean of a noise that has this spectrum of <see cref="Cells"/> where it is loud. Its weaker tail reaches higher.</summary>
    public static double HighestHz(double[] spectrum) => Math.Min(TopHz, 1.5 * Cells.HertzBelow(spectrum, 0.98));

    /// <summary>How many coarse samples cover a trace.</summary>
    public static int Samples(int samples, double step) => (int)Math.Ceiling((samples - 1) / step) + 1;

    /// <param name="data">The traces.</param>
    /// <param name="step">Their samples for each coarse one.</param>
    public static Panel Of(Panel data, double step)
    {
        var smooth = step > 1 ? TraceFilter.Apply(data, frequency => TraceFilter.LowPass(frequency * step, Corner, 24)) : data;
        var coarse = new Panel(data.Lines, data.Traces, Samples(data.Samples, step));
        for (int trace = 0; trace < data.Count; trace++)
        {
            Resampling.Read(smooth[trace], 0, step, coarse[trace]);
        }
        return coarse;
    }

    /// <summary>Coarse traces on the data's own time axis.</summary>
    public static Panel Back(Panel coarse, double step, int samples)
    {
        var fine = new Panel(coarse.Lines, coarse.Traces, samples);
        // The last samples are mirrored, as the noise does not stop where the record does.
        const int Margin = 4;
        float[] extended = new float[coarse.Samples + 2 * Margin];
        for (int trace = 0; trace < coarse.Count; trace++)
        {
            var values = coarse[trace];
            if (values.ContainsAnyExcept(0))
            {
                values.CopyTo(extended.AsSpan(Margin));
                for (int i = 1; i <= Margin; i++)
                {
                    extended[Margin - i] = 2 * values[0] - values[Math.Min(i, values.Length - 1)];
                    extended[^(Margin + 1 - i)] = 2 * values[^1] - values[Math.Max(0, values.Length - 1 - i)];
                }
                Resampling.Read(extended, Margin, 1 / step, fine[trace]);
            }
        }
        return fine;
    }

    /// <summary>The time since the shot over the offset, in seconds a kilometre. A wave that runs along the surface keeps one value of it.</summary>
    /// <param name="offsets">For each trace, in metres.</param>
    /// <param name="start">The time of the first sample, in seconds.</param>
    /// <param name="samples">Coarse samples in a trace.</param>
    public static Panel Slowness(double[] offsets, double start, int samples)
    {
        var slowness = new Panel(1, offsets.Length, samples);
        for (int trace = 0; trace < offsets.Length; trace++)
        {
            var row = slowness[trace];
            for (int t = 0; t < samples; t++)
            {
                row[t] = (float)(1000 * Math.Max(Interval, start + t * Interval) / Math.Max(1, Math.Abs(offsets[trace])));
            }
        }
        return slowness;
    }
}
