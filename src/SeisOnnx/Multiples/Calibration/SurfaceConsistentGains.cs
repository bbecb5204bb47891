using SeisOnnx.Prestack;

namespace SeisOnnx.Multiples;

/// <summary>
/// How much stronger each shot and each channel is than its neighbours. The earth changes smoothly from one to the next,
/// so what is rough in the traces' amplitudes is the equipment's (after Taner and Koehler, 1981).
/// </summary>
/// <param name="Shots">The logarithm of each shot's gain.</param>
/// <param name="Channels">The same for each channel, by its place.</param>
internal sealed record SurfaceConsistentGains(double[] Shots, Dictionary<int, double> Channels)
{
    // Less roughness than this is the earth's, or noise.
    private const double Least = 0.015;

    public static SurfaceConsistentGains Of(MarineLine line, FirstArrivals arrivals, Work work)
    {
        var levels = new (int Shot, int Channel, int Offset, double Log)[line.Shots.Count][];
        work.For(levels.Length, shot => levels[shot] = Levels(line, shot, arrivals));
        var all = levels.SelectMany(shot => shot).ToArray();

        // Alternating means of log amplitude = shot + channel + offset. On a streamer the last two are one.
        double[] shots = new double[levels.Length];
        Dictionary<int, double> channels = [];
        Dictionary<int, double> offsets = [];
        for (int round = 0; round < 8; round++)
        {
            if (!line.IsTowed)
            {
                offsets = all.GroupBy(trace => trace.Offset)
                    .ToDictionary(
                        group => group.Key,
                        group => group.Average(trace => trace.Log - shots[trace.Shot] - channels.GetValueOrDefault(trace.Channel))
                    );
            }
            channels = all.GroupBy(trace => trace.Channel)
                .ToDictionary(
                    group => group.Key,
                    group => group.Average(trace => trace.Log - shots[trace.Shot] - offsets.GetValueOrDefault(trace.Offset))
                );
            shots = Array.ConvertAll(levels, shot =>
                shot.Length == 0
                    ? double.NaN
                    : shot.Average(trace => trace.Log - channels[trace.Channel] - offsets.GetValueOrDefault(trace.Offset))
            );
        }
        int[] numbers = [.. channels.Keys.Order()];
        return new(Rough(shots), numbers.Zip(Rough(Array.ConvertAll(numbers, number => channels[number]))).ToDictionary());
    }

    /// <summary>The RMS of the shots' departures, as a share.</summary>
    public double OfShots => Math.Sqrt(Shots.Average(log => log * log));

    public double OfChannels => Math.Sqrt(Channels.Values.DefaultIfEmpty().Average(log => log * log));

    public double At(MarineLine line, int shot, int trace) =>
        Math.Exp(Shots[shot] + Channels.GetValueOrDefault(ChannelOf(line, shot, trace)));

    // What a local parabola leaves. Fourth differences, which the smooth part all but lacks, tell whether there is anything to take.
    private static double[] Rough(double[] logs)
    {
        const int Reach = 11;
        int[] known = [.. Enumerable.Range(0, logs.Length).Where(i => double.IsFinite(logs[i]))];
        double[] values = Array.ConvertAll(known, i => logs[i]);
        double[] rough = new double[logs.Length];
        double[] fourth =
        [
            .. Enumerable
                .Range(0, Math.Max(0, values.Length - 4))
                .Select(i => (values[i] - 4 * values[i + 1] + 6 * values[i + 2] - 4 * values[i + 3] + values[i + 4]) / Math.Sqrt(70)),
        ];
        double deviation = fourth.Length < 4 ? 0 : TraceGains.Rms(Array.ConvertAll(fourth, value => (float)value));
        // The less there is, the narrower the parabola, so that little of the earth's own changes is taken.
        int reach = (int)Math.Clamp(110 * deviation, 4, Reach);
        for (int i = 0; i < values.Length && deviation > Least; i++)
        {
            int first = Math.Clamp(i - reach, 0, Math.Max(0, values.Length - 2 * reach - 1));
            double[] near = values[first..Math.Min(values.Length, first + 2 * reach + 1)];
            double middle = (near.Length - 1) / 2.0;
            double meanSquare = (near.Length * near.Length - 1) / 12.0;
            Func<int, double>[] shapes = [_ => 1, k => k - middle, k => (k - middle) * (k - middle) - meanSquare];
            double smooth = shapes.Sum(shape =>
                shape(i - first) * near.Select((value, k) => value * shape(k)).Sum() / near.Select((_, k) => shape(k) * shape(k)).Sum()
            );
            rough[known[i]] = Math.Clamp(values[i] - smooth, -2, 2);
        }
        return rough;
    }

    private static int ChannelOf(MarineLine line, int shot, int trace) =>
        (int)
            Math.Floor(
                (line.Shots[shot].Offsets[trace] + (line.IsTowed ? 0 : line.Shots[shot].Position - line.Shots[0].Position)) / line.Spacing
                    + 0.3
            );

    private static (int, int, int, double)[] Levels(MarineLine line, int number, FirstArrivals arrivals)
    {
        var shot = line.Shots[number];
        var traces = shot.Read();
        float[] fromZero = new float[line.SamplesFromZero];
        double Level(int trace)
        {
            Signal.Resampling.Read(traces[trace], -line.Delay, 1, fromZero);
            arrivals.Mute(fromZero, shot.Offsets[trace]);
            return Math.Log(TraceGains.Rms(fromZero));
        }
        return
        [
            .. Enumerable
                .Range(0, traces.Count)
                .Where(trace => shot.Live[trace])
                .Select(trace =>
                    (number, ChannelOf(line, number, trace), (int)Math.Round(Math.Abs(shot.Offsets[trace]) / line.Spacing), Level(trace))
                )
                .Where(trace => double.IsFinite(trace.Item4)),
        ];
    }
}
