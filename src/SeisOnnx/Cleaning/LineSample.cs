using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Cleaning;

/// <summary>Finds a line's noises from a bounded number of gathers along all of it.</summary>
/// <param name="gathers">How many the line has.</param>
/// <param name="read">Gives one of them, to any thread.</param>
/// <param name="work">Threads and cancellation.</param>
internal sealed class LineSample(int gathers, Func<int, RawGather> read, Work work)
{
    private const int GathersForSlowWaves = 16;
    private const int GathersForHum = 6;

    // Swell belongs to the line if this share of the sampled gathers have it.
    private const double Throughout = 0.3;

    // A tone needs a majority, as it is then tried on every trace, and ringing signal passes for one in a gather now and then.
    private const double MostGathers = 0.5;

    // The mains wander by a few tenths of a percent.
    private const double SameTone = 0.01;

    public ConeVerdict FindCone() =>
        ConeSearch.Decide(
            Each(GathersForSlowWaves, gather => BandGather.Of(gather, scaled: true) is { } band ? ConeSearch.Count(band) : null)
        );

    /// <summary>The highest frequency of the swell outside a cone, or null unless the line has ambient swell throughout.</summary>
    public double? FindSwellHz(Cone? cone)
    {
        SwellEvidence? Search(RawGather gather) =>
            BandGather.Of(gather, scaled: false) is { } band ? new SwellBursts(band, cone, lineHasSwell: false).Evidence : null;
        var bursts = Each(GathersForSlowWaves, gather =>
        {
            // Noisy channels must not make a line's swell. Finding them takes time, which a quiet gather is spared.
            var found = Search(gather);
            return found is { ProvesAmbientSwell: true } && WithoutNoisyChannels(gather) is { } sound ? Search(sound) : found;
        });
        double[] highest = [.. bursts.Where(found => found.ProvesAmbientSwell).Select(found => found.HighestHz)];
        return highest.Length > Throughout * bursts.Length ? Math.Round(Statistics.Quantile<double>(highest, 0.9)) : null;
    }

    public double[] FindHumHz()
    {
        double[][] tones = Each(GathersForHum, gather =>
        {
            Spikes.Remove(gather.Traces, gather.Live);
            double interval = gather.IntervalSeconds;
            return interval > 0
                ? Hum.Fundamentals(gather.Traces, gather.Live, interval).Select(cycles => cycles / interval).ToArray()
                : null;
        });
        List<double> common = [];
        List<double> left = [.. tones.SelectMany(found => found).Order()];
        while (left.Count > 0)
        {
            var alike = left.FindAll(hertz => hertz <= left[0] * (1 + 2 * SameTone));
            if (alike.Count > MostGathers * tones.Length)
            {
                common.Add(Math.Round(Statistics.Median(alike), 2));
            }
            left.RemoveRange(0, alike.Count);
        }
        return [.. common];
    }

    public StationFaults? FindStations(int most) =>
        Math.Min(most, gathers) < ChannelThresholds.Default.FewestWitnesses ? null : StationVotes.Count(Each(most, StationVotes.Cast));

    // Null if it has none.
    private static RawGather? WithoutNoisyChannels(RawGather gather)
    {
        bool[] sound =
        [
            .. gather.Live.Zip(ChannelJudge.Alone(gather), (live, verdict) => live && verdict.Rule.Kind() != NoiseKinds.NoisyChannels),
        ];
        return sound.SequenceEqual(gather.Live) ? null : gather with { Traces = gather.Traces.Keep(sound), Live = sound };
    }

    private T[] Each<T>(int most, Func<RawGather, T?> measure)
        where T : class
    {
        int[] chosen = Subsample.Evenly([.. Enumerable.Range(0, gathers)], most);
        var results = new T?[chosen.Length];
        work.For(chosen.Length, i =>
        {
            var gather = read(chosen[i]).AlongTheSpread();
            gather = gather with { Traces = gather.Traces.Copy() };
            Amplitudes.Normalize(gather.Traces, gather.Live);
            results[i] = gather.Live.Contains(true) ? measure(gather) : null;
        });
        return [.. results.OfType<T>()];
    }
}
