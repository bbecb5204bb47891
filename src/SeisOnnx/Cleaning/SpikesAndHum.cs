using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>Spikes and hum each disturb the search for the other, so spikes are taken out for a first time only to find the hum.</summary>
internal static class SpikesAndHum
{
    /// <param name="gather">Normalised. Its traces are changed in place.</param>
    /// <param name="wanted">The kinds to remove.</param>
    /// <param name="lineHumCycles">The line's tones in cycles a sample, which are tried even if the gather does not show them.</param>
    /// <param name="humSearch">What makes the search accept a tone.</param>
    /// <param name="sparesFirstBreaks">Whether a sharp first arrival stays.</param>
    /// <param name="notes">Receives what was found.</param>
    public static void Remove(
        RawGather gather,
        NoiseKinds wanted,
        double[] lineHumCycles,
        HumThresholds humSearch,
        bool sparesFirstBreaks,
        TraceFindings notes
    )
    {
        if ((wanted & (NoiseKinds.Spikes | NoiseKinds.Hum)) == 0)
        {
            return;
        }
        var line = gather.Traces;
        var smooth = line.Copy();
        var spikes = Spikes.Remove(smooth, gather.Live);
        if (wanted.HasFlag(NoiseKinds.Hum))
        {
            var quiet = smooth.Copy();
            double[] hum = Hum.Remove(quiet, gather.Live, gather.IntervalSeconds, humSearch, lineHumCycles);
            if (hum.Any(cycles => cycles > 0))
            {
                line.Combine(1, smooth.Minus(quiet), -1);
                foreach (int trace in Enumerable.Range(0, line.Count).Where(trace => hum[trace] > 0))
                {
                    notes.HumCycles[trace] = (float)hum[trace];
                    notes.Note(NoiseKinds.Hum, trace, Statistics.Rms(smooth[trace]), Statistics.Rms(quiet[trace]));
                }
                smooth = line.Copy();
                spikes = wanted.HasFlag(NoiseKinds.Spikes) ? Spikes.Remove(smooth, gather.Live) : spikes;
            }
        }
        bool[] isFar = FirstBreaks.FarFromSource(gather);
        for (int trace = 0; trace < line.Count && wanted.HasFlag(NoiseKinds.Spikes); trace++)
        {
            if (
                spikes[trace] != SpikeRule.None
                && (!sparesFirstBreaks || FirstBreaks.SpareFromSpikes(line[trace], smooth[trace], isFar[trace]))
            )
            {
                notes.Note(NoiseKinds.Spikes, trace, Statistics.Rms(line[trace]), Statistics.Rms(smooth[trace]));
                smooth[trace].CopyTo(line[trace]);
            }
        }
    }
}
