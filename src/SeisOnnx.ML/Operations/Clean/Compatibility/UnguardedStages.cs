using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

// Release 0.2 cleaned each gather alone, and trusted its network. Its saved chains, pipelines and half-finished jobs run these stages.

/// <summary>The settings of <see cref="SpikesHumAndChannelsStage"/>.</summary>
/// <param name="Kinds">The noises to remove.</param>
internal sealed record CleanSettings(NoiseKinds Kinds);

internal sealed class UnguardedColumns : CleanColumns
{
    /// <summary>Of each sample of the low band, or zeros if the offsets are unknown.</summary>
    public float[] Slowness { get; set; } = [];
}

/// <summary>Removes spikes and hum, puts reversed channels right, sets noisy ones aside, and gives the network the low band if that looks noisy.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.ExactNoise.1")]
internal sealed class SpikesHumAndChannelsStage : Stage<PlacedPanel, UnguardedColumns>
{
    // The network has seen no spacing below this many metres. A finer spread is shown to it as a larger and slower copy.
    private const double FinestSpacing = 4;

    protected override void Map(PlacedPanel input, UnguardedColumns output)
    {
        var wanted = input.Read<CleanSettings>().Kinds;
        var gather = CleaningRows.GatherOf(input);
        var line = gather.Traces;
        output.Recorded = [.. line.Values];
        output.GainPower = Amplitudes.Normalize(line, gather.Live);
        var notes = new TraceFindings(line.Count);
        var humSearch = HumThresholds.Default with { SlackSteps = 0.5, FewestPeriods = 0 };
        SpikesAndHum.Remove(gather, wanted, [], humSearch, sparesFirstBreaks: false, notes);
        if ((wanted & NoiseNames.Channels) != 0)
        {
            notes.Judge(line, [.. BadChannels.Find(line, gather.Live, gather.IntervalSeconds).Select(verdict => verdict.Rule)], wanted);
        }
        bool[] live = notes.Sound(gather.Live);
        output.RecordedShape = input.Shape;
        output.RecordedStates = SeismicPanel.Encode(input.ToStates());
        output.Mended = line.Values;
        output.WantedNoise = (int)wanted;
        output.Noise = Array.ConvertAll(notes.Kinds, kinds => (byte)kinds);
        output.Hum = notes.HumCycles;
        Offer(input, line.Keep(live), live, gather.IntervalSeconds > 0 && (wanted & NoiseNames.SlowWaves) != 0, output);
    }

    // A row without live traces costs the network nothing.
    private static void Offer(PlacedPanel input, Panel line, bool[] live, bool wanted, UnguardedColumns output)
    {
        double[]? offsets = input.ToOffsets();
        double spacing = offsets
            ?.Zip(offsets.Skip(1), (a, b) => Math.Abs(b - a))
            .Order()
            .ElementAt(Math.Min(offsets.Length * 2 / 3, offsets.Length - 2))
            ?? FinestSpacing;
        double larger = Math.Clamp(FinestSpacing / spacing, 1, Math.Clamp(LowBand.Interval / (2 * input.SampleInterval), 1, 4));
        output.BandStep = wanted ? LowBand.Interval / larger / input.SampleInterval : 0;
        // Far coarser samples than seconds of seismic time are depths, or no seismic data.
        wanted &= output.BandStep >= 0.5 && LowBand.Samples(line.Samples, output.BandStep) >= BandGather.FewestSamples;
        var band = wanted ? LowBand.Of(line, output.BandStep) : new Panel(1, line.Traces, 1);
        var slowness =
            wanted && offsets is not null
                ? LowBand.Slowness(Array.ConvertAll(offsets, offset => larger * offset), larger * input.Delay, band.Samples)
                : null;
        var suspects = wanted ? UnguardedSelection.Suspect(band, live, slowness) : NoiseKinds.None;
        bool suspected = suspects != NoiseKinds.None;
        output.Samples = band.Values;
        output.Band = suspected ? band.Values : [];
        output.Shape = band.Shape;
        output.Slowness = (slowness ?? band.Blank()).Values;
        output.Guide = suspects.HasFlag(NoiseKinds.GroundRoll) ? output.Slowness : band.Blank().Values;
        output.States = SeismicPanel.Encode(Array.ConvertAll(live, has => has && suspected ? TraceState.Live : TraceState.Missing));
    }
}

/// <summary>Subtracts the swell and ground roll that the network found, restores the noisy channels, and puts every other trace back as it came.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.SlowNoise.1")]
internal sealed class SwellAndGroundRollStage : Stage<UnguardedColumns, CleanedColumns>
{
    protected override void Map(UnguardedColumns input, CleanedColumns output)
    {
        var row = input.RecordedRow();
        var recorded = row.ToPanel();
        var line = new Panel(1, recorded.Traces, recorded.Samples, [.. input.Mended]);
        var found = Array.ConvertAll(input.Noise, kinds => (NoiseKinds)kinds);
        bool[] sound = [.. row.ToLive().Zip(found, (live, kinds) => live && kinds != NoiseKinds.NoisyChannels)];
        if (input.Results(line.Traces) is var (band, signal, withSwell))
        {
            var slowness = new Panel(1, band.Traces, band.Samples, input.Slowness);
            var (noise, slow) = UnguardedSelection.Select(
                band.Keep(sound),
                signal.Keep(sound),
                withSwell.Keep(sound),
                slowness.Keep(sound),
                (NoiseKinds)input.WantedNoise
            );
            line.Combine(1, LowBand.Back(noise, input.BandStep, line.Samples), -1);
            found = [.. found.Select((kinds, trace) => sound[trace] ? kinds | slow[trace] : kinds)];
        }
        Cleaner.Restore(line, recorded, sound, found, input.GainPower, StageWork.Current);
        output.Set(line, row, found);
    }
}
