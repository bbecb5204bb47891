using System.Text.Json.Nodes;
using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

/// <summary>Exact streamer records, gained, made uneven or delayed as real ones are.</summary>
public sealed class CalibrationTests : FolderTest
{
    private const int Channels = 30;

    private string Ready => Write("ready.yaml", MarineLines.Analysis);

    [Theory]
    [InlineData(-0.5)]
    [InlineData(0)]
    [InlineData(1.7)]
    [Trait("Tier", "slow")]
    public void A_gain_in_time_is_found_and_put_back(double power)
    {
        var (json, snr) = Demultiple((traces, trace, t) => traces[trace][t] * Math.Pow((t + 0.5) / 100, power));
        Assert.Equal(power, (double)json["gainPower"]!, power == 0 ? 0 : 0.2);
        Assert.InRange(snr, 12, 80);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_saved_analysis_gives_the_same_samples_without_any_trial()
    {
        static double Gained(Panel traces, int trace, int t) => traces[trace][t] * (t + 0.5) / 100;
        double found = Demultiple(Gained, "--save-analysis", At("found.yaml")).Snr;
        Assert.Equal(found, Demultiple(Gained, "--analysis", At("found.yaml")).Snr);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_given_gain_is_used_as_it_is()
    {
        static double Gained(Panel traces, int trace, int t) => traces[trace][t] * Math.Pow((t + 0.5) / 100, 2);
        var (json, right) = Demultiple(Gained, "--analysis", Ready, "--gain-power", "2");
        Assert.Equal(2, (double)json["gainPower"]!);
        Assert.InRange(right - Demultiple(Gained, "--analysis", Ready, "--gain-power", "0").Snr, 1, 80);
        Refused("--gain-power is 9", "demultiple", At("in.sgy"), At("no.sgy"), "--gain-power", "9");
    }

    [Fact]
    public void Uneven_shots_and_channels_are_evened_for_the_prediction_only()
    {
        static double Strength(int stream, int number) => Math.Exp(0.2 * new SeededRandom(stream, number).Normal());
        var (json, snr) = Demultiple(
            (traces, trace, t) => traces[trace][t] * Strength(1, trace / Channels) * Strength(2, trace % Channels),
            "--analysis",
            Ready
        );
        Assert.InRange((double)json["shotUnevenness"]!, 0.1, 0.3);
        Assert.InRange((double)json["channelUnevenness"]!, 0.1, 0.3);
        Assert.InRange(snr, 15, 80);
    }

    [Fact]
    public void The_sea_floor_and_the_wavelets_delay_are_told_apart()
    {
        var (json, snr) = Demultiple((traces, trace, t) => t < 15 ? 0 : traces[trace][t - 15], "--analysis", Ready);
        Assert.Equal(2 * 130 / 1500.0, (double)json["seaFloorSeconds"]!, 0.012);
        Assert.Equal(0.06, (double)json["waveletDelaySeconds"]!, 0.012);
        Assert.InRange(snr, 12, 80);
    }

    [Fact]
    public void The_check_sees_the_water_period_fade_and_a_weak_primary_survive()
    {
        var (json, _) = Demultiple((traces, trace, t) => traces[trace][t], "--analysis", Ready, "--check", "--report", At("r.html"));
        Assert.Equal(2 * 130 / 1500.0, (double)json["waterPeriodSeconds"]!, 0.008);
        Assert.InRange((double)json["autocorrelationAfter"]! / (double)json["autocorrelationBefore"]!, 0, 0.3);
        Assert.InRange((double)json["primarySurvival"]!, 0.9, 1.1);
        Assert.All(["Stacks", "Weak primary"], words => Assert.Contains(words, File.ReadAllText(At("r.html")), StringComparison.Ordinal));
    }

    [Fact]
    public void The_near_offsets_that_are_made_are_those_that_were_not_recorded()
    {
        static Panel Exact(int first, int count) => MarineLines.Segy(true, [0], _ => Enumerable.Range(first, count)).Traces;
        double[] offsets = [.. Enumerable.Range(-35, Channels).Select(station => station * MarineLines.Spacing)];
        var recorded = Exact(-35, Channels);
        var line = new MarineLine(
            [.. Enumerable.Range(0, 24).Select(shot => new LineShot(25 * shot, offsets, recorded.Without(), recorded.Copy))],
            MarineLines.Samples,
            0.004
        );
        var near = new NearOffsets(line, new FirstArrivals(line), _ => recorded);
        var made = near.Between(0, 600, Work.Serial)[12];
        Assert.Equal([-62.5, -50, -37.5, -25, -12.5, 0], made.Offsets);
        Assert.InRange(Events.Snr(Exact(-5, 6), made.Traces, new bool[6]), 15, 80);
        Assert.Equal(made.Traces.Values, near.Between(300, 300, Work.Serial)[12].Traces.Values);
    }

    [Fact]
    public void A_spectrum_in_16_bit_floats_gives_nearly_the_same_convolution()
    {
        using var data = new Spread(40, 64);
        var random = new SeededRandom(1);
        Enumerable.Range(0, 40).ToList().ForEach(shot => data.SetShot(shot, Events.Of(1, 40, 64, (_, _, _) => random.Normal())));
        Panel Convolved(bool compact)
        {
            using var convolution = new DataConvolution(data, Work.Serial, compact);
            using var result = new Spread(40, 64);
            convolution.Weigh(1, 2);
            convolution.Apply(0, adjoint: false, (i, samples) => data[i].CopyTo(samples), (i, samples) => samples[..64].CopyTo(result[i]));
            return result.GetShot(5);
        }
        Assert.InRange(Events.Snr(Convolved(false), Convolved(true), new bool[40]), 60, 90);
    }

    private (JsonNode Json, double Snr) Demultiple(Func<Panel, int, int, double> change, params string[] options)
    {
        SegyBuilder Line(bool multiples) =>
            MarineLines.Towed(multiples, shots: 24) is var line
                ? line with
                {
                    Traces = Events.Of(1, line.Traces.Count, MarineLines.Samples, (_, trace, t) => change(line.Traces, trace, t)),
                }
                : line;
        var json = Run(["demultiple", Write("in.sgy", Line(true)), At("out.sgy"), "--method", "srme", "--json", .. options]).Json;
        return (json, Events.Snr(Line(false).Traces, Load(At("out.sgy")), new bool[24 * Channels]));
    }
}
