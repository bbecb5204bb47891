using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>
/// How much stronger each shot and each channel is than its neighbours. The earth changes smoothly from one to the next,
/// so what is rough in the traces' amplitudes is the equipment's (after Taner and Koehler, 1981).
/// </summary>
/// <param name="Shots">The logarithm of each shot's gain.</param>
/// <param name="Channels">The same for each channel, by its place.</param>
internal sealed record SurfaceConsistentGains(double[] Shots, Dictionary<int, double> Channels)
{
    private const int Rounds = 8;

    /// <summary>Fits log amplitude = shot + channel + offset by alternating means. On a streamer the last two are one.</summary>
    public static SurfaceConsistentGains Of(MarineLine line, FirstArrivals arrivals, Work work)
    {
        var byShot = new Level[line.Shots.Count][];
        work.For(byShot.Length, shot => byShot[shot] = Levels(line, shot, arrivals));
        Level[] all = [.. byShot.SelectMany(shot => shot)];
        Dictionary<int, double> shots = [];
        Dictionary<int, double> channels = [];
        Dictionary<int, double> offsets = [];
        double Shot(Level trace) => shots.GetValueOrDefault(trace.Shot);
        double Channel(Level trace) => channels.GetValueOrDefault(trace.Channel);
        double Offset(Level trace) => offsets.GetValueOrDefault(trace.Offset);
        Dictionary<int, double> Means(Func<Level, int> key, Func<Level, double> value) =>
            all.GroupBy(key).ToDictionary(group => group.Key, group => group.Average(value));
        for (int round = 0; round < Rounds; round++)
        {
            if (!line.IsTowed)
            {
                offsets = Means(trace => trace.Offset, trace => trace.Log - Shot(trace) - Channel(trace));
            }
            channels = Means(trace => trace.Channel, trace => trace.Log - Shot(trace) - Offset(trace));
            shots = Means(trace => trace.Shot, trace => trace.Log - Channel(trace) - Offset(trace));
        }
        double[] ofShots = [.. Enumerable.Range(0, byShot.Length).Select(shot => shots.GetValueOrDefault(shot, double.NaN))];
        int[] numbers = [.. channels.Keys.Order()];
        double[] ofChannels = Array.ConvertAll(numbers, number => channels[number]);
        return new(Rough(ofShots), numbers.Zip(Rough(ofChannels)).ToDictionary());
    }

    /// <summary>The RMS of the shots' departures, as a share.</summary>
    public double OfShots => Math.Sqrt(Shots.Average(log => log * log));

    public double OfChannels => Math.Sqrt(Channels.Values.DefaultIfEmpty().Average(log => log * log));

    public double At(MarineLine line, int shot, int trace) =>
        Math.Exp(Shots[shot] + Channels.GetValueOrDefault(ChannelOf(line, shot, trace)));

    // What a local parabola leaves. Values that are not finite are passed over, and get zero.
    private static double[] Rough(double[] logs)
    {
        var thresholds = CalibrationThresholds.Default;
        int[] known = [.. Enumerable.Range(0, logs.Length).Where(i => double.IsFinite(logs[i]))];
        double[] values = Array.ConvertAll(known, i => logs[i]);
        double[] rough = new double[logs.Length];
        double roughness = Roughness(values);
        if (roughness <= thresholds.LeastRoughness)
        {
            return rough;
        }
        // The less there is, the narrower the parabola, so that little of the earth's own changes is taken.
        int reach = (int)Math.Clamp(110 * roughness, 4, 11);
        for (int i = 0; i < values.Length; i++)
        {
            rough[known[i]] = Math.Clamp(values[i] - Parabola(values, i, reach), -thresholds.MostRoughness, thresholds.MostRoughness);
        }
        return rough;
    }

    // The deviation of the values' random part, from their fourth differences, which the smooth part all but lacks.
    private static double Roughness(double[] values)
    {
        float[] differences = new float[Math.Max(0, values.Length - 4)];
        for (int i = 0; i < differences.Length; i++)
        {
            double fourth = values[i] - 4 * values[i + 1] + 6 * values[i + 2] - 4 * values[i + 3] + values[i + 4];
            differences[i] = (float)(fourth / Math.Sqrt(70));
        }
        return differences.Length < 4 ? 0 : Statistics.Rms(differences);
    }

    // The value at one place of the parabola through the values around it.
    private static double Parabola(double[] values, int place, int reach)
    {
        int first = Math.Clamp(place - reach, 0, Math.Max(0, values.Length - 2 * reach - 1));
        double[] near = values[first..Math.Min(values.Length, first + 2 * reach + 1)];
        double[] Power(int power) => [.. near.Select((_, k) => Math.Pow(first + k - place, power))];
        return LeastSquares.Fit([Power(0), Power(1), Power(2)], near)[0];
    }

    private static int ChannelOf(MarineLine line, int shot, int trace)
    {
        double moved = line.IsTowed ? 0 : line.Shots[shot].Position - line.Shots[0].Position;
        return (int)Math.Floor((line.Shots[shot].Offsets[trace] + moved) / line.Spacing + 0.3);
    }

    private static Level[] Levels(MarineLine line, int number, FirstArrivals arrivals)
    {
        var shot = line.Shots[number];
        var traces = shot.Read();
        float[] fromZero = new float[line.SamplesFromZero];
        Level Of(int trace)
        {
            Signal.Resampling.Read(traces[trace], -line.Delay, 1, fromZero);
            arrivals.Mute(fromZero, shot.Offsets[trace]);
            int offset = (int)Math.Round(Math.Abs(shot.Offsets[trace]) / line.Spacing);
            return new(number, ChannelOf(line, number, trace), offset, Math.Log(Statistics.Rms(fromZero)));
        }
        return
        [
            .. Enumerable.Range(0, traces.Count).Where(trace => shot.Live[trace]).Select(Of).Where(level => double.IsFinite(level.Log)),
        ];
    }

    /// <summary>The logarithm of one trace's RMS, with its offset in stations.</summary>
    private readonly record struct Level(int Shot, int Channel, int Offset, double Log);
}
