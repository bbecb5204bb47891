using System.Numerics.Tensors;
using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.ML.Stages;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

/// <summary>The settings of <see cref="SpikesHumAndChannelsStage"/>.</summary>
/// <param name="Kinds">The noises to remove.</param>
internal sealed record CleanSettings(NoiseKinds Kinds);

/// <summary>What the stage before the network hands to the one after it. Meanwhile the row's samples are its low band.</summary>
internal class CleanColumns : SamplesAndStates
{
    public int[] Shape { get; set; } = [];

    /// <summary>The row as it came.</summary>
    public float[] Recorded { get; set; } = [];

    public int[] RecordedShape { get; set; } = [];

    public byte[] RecordedStates { get; set; } = [];

    public int GainPower { get; set; }

    /// <summary>Normalised, and without the noises that have an exact model.</summary>
    public float[] Mended { get; set; } = [];

    /// <summary>The low band, which the network's result replaces in the samples.</summary>
    public float[] Band { get; set; } = [];

    /// <summary>The row's samples for each of the low band's.</summary>
    public double BandStep { get; set; }

    public int WantedNoise { get; set; }

    /// <summary>The <see cref="NoiseKinds"/> of each trace.</summary>
    public byte[] Noise { get; set; } = [];

    /// <summary>The frequency of each trace's hum in cycles a sample, or zero.</summary>
    public float[] Hum { get; set; } = [];

    /// <summary>Of each sample of the low band, or zeros if the offsets are unknown.</summary>
    public float[] Slowness { get; set; } = [];

    public float[] Guide { get; set; } = [];
}

/// <summary>Removes spikes and hum, turns reversed channels, sets noisy ones aside, and gives the network the low band if that looks noisy.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.ExactNoise.1")]
internal sealed class SpikesHumAndChannelsStage : Stage<PlacedPanel, CleanColumns>
{
    // The network has seen no spacing below this many metres. A finer spread is shown to it as a larger and slower copy.
    private const double FinestSpacing = 4;

    protected override void Map(PlacedPanel input, CleanColumns output)
    {
        var wanted = input.Read<CleanSettings>().Kinds;
        var (line, live, interval) = (input.ToRecorded(), input.ToLive(), input.SampleInterval > 0 ? input.SampleInterval : 0);
        if (line.Lines > 1)
        {
            throw new InputException(
                $"Cleaning takes one line at a time, and a row is a block of a cube. Run the pipeline 'clean' on the file, or make a row of each inline."
            );
        }
        output.Recorded = [.. line.Values];
        output.GainPower = Amplitudes.Normalize(line, live);
        var found = new NoiseKinds[line.Count];
        var (spiky, hum) = RemoveSpikesAndHum(line, live, interval, wanted);
        if ((wanted & (NoiseKinds.NoisyChannels | NoiseKinds.ReversedChannels)) != 0)
        {
            found = Array.ConvertAll(BadChannels.Find(line, live, interval), kind => kind & wanted);
        }
        for (int trace = 0; trace < line.Count; trace++)
        {
            TensorPrimitives.Multiply(line[trace], found[trace] == NoiseKinds.ReversedChannels ? -1 : 1, line[trace]);
            live[trace] &= found[trace] != NoiseKinds.NoisyChannels;
            found[trace] |= !live[trace] ? NoiseKinds.None : (spiky[trace] ? NoiseKinds.Spikes : 0) | (hum[trace] > 0 ? NoiseKinds.Hum : 0);
        }
        output.RecordedShape = input.Shape;
        output.RecordedStates = SeismicPanel.Encode(input.ToStates());
        output.Mended = line.Values;
        output.WantedNoise = (int)wanted;
        output.Noise = Array.ConvertAll(found, kinds => (byte)kinds);
        output.Hum = Array.ConvertAll(hum, cycles => (float)cycles);
        Offer(input, line.Keep(live), live, interval > 0 && (wanted & (NoiseKinds.Swell | NoiseKinds.GroundRoll)) != 0, output);
    }

    // Each disturbs the search for the other, so spikes are taken out for a first time only to find the hum.
    private static (bool[] Spiky, double[] Hum) RemoveSpikesAndHum(Panel line, bool[] live, double interval, NoiseKinds wanted)
    {
        var smooth = line.Copy();
        bool[] spiky = (wanted & (NoiseKinds.Spikes | NoiseKinds.Hum)) != 0 ? Spikes.Remove(smooth, live) : new bool[line.Count];
        var quiet = smooth.Copy();
        double[] hum = wanted.HasFlag(NoiseKinds.Hum) ? Hum.Remove(quiet, live, interval) : new double[line.Count];
        bool hums = hum.Any(cycles => cycles > 0);
        if (hums)
        {
            line.Combine(1, smooth.Minus(quiet), -1);
        }
        if (!wanted.HasFlag(NoiseKinds.Spikes))
        {
            return (new bool[line.Count], hum);
        }
        if (hums)
        {
            return (Spikes.Remove(line, live), hum);
        }
        line.CopyFrom(smooth, spiky);
        return (spiky, hum);
    }

    // A row without live traces costs the network nothing.
    private static void Offer(PlacedPanel input, Panel line, bool[] live, bool wanted, CleanColumns output)
    {
        double[]? offsets = input.ToOffsets();
        double spacing = offsets?.Zip(offsets.Skip(1), (a, b) => Math.Abs(b - a)).Order().ElementAt(offsets.Length * 2 / 3)
            ?? FinestSpacing;
        double larger = Math.Clamp(FinestSpacing / spacing, 1, Math.Clamp(LowBand.Interval / (2 * input.SampleInterval), 1, 4));
        output.BandStep = wanted ? LowBand.Interval / larger / input.SampleInterval : 0;
        // Far coarser samples than seconds of seismic time are depths, or no seismic data.
        wanted &= output.BandStep >= 0.5 && LowBand.Samples(line.Samples, output.BandStep) >= SwellAndGroundRoll.FewestSamples;
        var band = wanted ? LowBand.Of(line, output.BandStep) : new Panel(1, line.Traces, 1);
        var slowness =
            wanted && offsets is not null
                ? LowBand.Slowness(Array.ConvertAll(offsets, offset => larger * offset), larger * input.Delay, band.Samples)
                : null;
        var suspects = wanted ? SwellAndGroundRoll.Suspect(band, live, slowness) : NoiseKinds.None;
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
internal sealed class SwellAndGroundRollStage : Stage<CleanColumns, SwellAndGroundRollStage.Output>
{
    protected override void Map(CleanColumns input, Output output)
    {
        var row = new SeismicPanel
        {
            Samples = input.Recorded,
            Shape = input.RecordedShape,
            States = input.RecordedStates,
        };
        var (recorded, states) = (row.ToPanel(), row.ToStates());
        var line = new Panel(1, recorded.Traces, recorded.Samples, [.. input.Mended]);
        var found = Array.ConvertAll(input.Noise, kinds => (NoiseKinds)kinds);
        bool[] sound = [.. states.Zip(found, (state, kinds) => state.HasData() && kinds != NoiseKinds.NoisyChannels)];
        // The network gives two results for each sample, unless it did not run.
        if (input.Band is { Length: > 0 } band && input.Samples.Length == 2 * band.Length)
        {
            Panel Low(float[] values) => new Panel(1, line.Traces, band.Length / line.Traces, values).Keep(sound);
            var (noise, slow) = SwellAndGroundRoll.Select(
                Low(band),
                Low(input.Samples[..band.Length]),
                Low(input.Samples[band.Length..]),
                Low(input.Slowness),
                (NoiseKinds)input.WantedNoise
            );
            line.Combine(1, LowBand.Back(noise, input.BandStep, line.Samples), -1);
            found = [.. found.Select((kinds, trace) => sound[trace] ? kinds | slow[trace] : kinds)];
        }
        if (found.Contains(NoiseKinds.NoisyChannels))
        {
            var filled = WienerInterpolation.Fill(line.Keep(sound), sound, passes: 3, StageWork.Current);
            Mutes.Apply(filled, recorded.Keep(sound), sound);
            line.CopyFrom(filled, Array.ConvertAll(found, kinds => kinds == NoiseKinds.NoisyChannels));
        }
        if (!float.IsFinite(TensorPrimitives.Sum(line.Values)))
        {
            throw new ArithmeticException(
                "Cleaning gave NaN or infinite values, so nothing was written. If a model of your own was used, its training may have diverged."
            );
        }
        Amplitudes.Scale(line.Values, input.GainPower);
        TensorPrimitives.Clamp<float>(line.Values, float.MinValue, float.MaxValue, line.Values);
        Mutes.Keep(line, recorded);
        line.CopyFrom(recorded, Array.ConvertAll(found, kinds => kinds == NoiseKinds.None));
        output.Samples = line.Values;
        output.Shape = input.RecordedShape;
        output.States = SeismicPanel.Encode([.. states.Zip(found, (state, kinds) => kinds != NoiseKinds.None ? state.Changed()
                : state == TraceState.Damaged ? TraceState.Live
                : state)]);
        output.Noise = Array.ConvertAll(found, kinds => (byte)kinds);
    }

    internal sealed class Output : SamplesAndStates
    {
        public int[] Shape { get; set; } = [];

        public byte[] Noise { get; set; } = [];

        public float[] Guide { get; set; } = [];
    }
}
