using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Stages;

/// <summary>The settings of the stages that scale what an operation subtracts.</summary>
internal sealed record StrengthSettings(double Strength);

/// <summary>A processed row, beside the row as it was before.</summary>
internal class ScaledPanel : ConfiguredPanel
{
    public float[] UnprocessedSamples { get; set; } = [];

    public byte[] UnprocessedStates { get; set; } = [];

    /// <summary>Sets each remade trace to what it was, less the strength times what was subtracted. At zero it is not remade at all.</summary>
    /// <param name="output">Gets the row.</param>
    /// <param name="noiseOf">What was found in a trace. A replaced or reversed channel is all or nothing.</param>
    public void Scale(SamplesAndStates output, Func<int, NoiseKinds> noiseOf)
    {
        float strength = (float)Read<StrengthSettings>().Strength;
        var row = new SeismicPanel
        {
            Samples = UnprocessedSamples,
            Shape = Shape,
            States = UnprocessedStates,
        };
        if (strength == 0)
        {
            output.Samples = row.Samples;
            output.States = Encode(row.ToStates());
            return;
        }
        var before = row.ToPanel();
        var after = ToPanel().Copy();
        foreach (var (trace, state) in ToStates().Index())
        {
            if (state is TraceState.Changed or TraceState.Restored && !noiseOf(trace).HasFlag(NoiseKinds.NoisyChannels))
            {
                Blend(before[trace], noiseOf(trace).HasFlag(NoiseKinds.ReversedChannels) ? -1 : 1, after[trace], strength);
            }
        }
        output.Samples = after.Values;
        output.States = States;
    }

    private static void Blend(ReadOnlySpan<float> before, float polarity, Span<float> after, float strength)
    {
        for (int t = 0; t < after.Length; t++)
        {
            // A stray NaN has been filled, which is no subtraction.
            after[t] = float.IsFinite(before[t]) ? float.Lerp(polarity * before[t], after[t], strength) : after[t];
        }
    }
}

/// <summary>Scales what an operation subtracted.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Strength.1")]
internal sealed class StrengthStage : Stage<ScaledPanel, SamplesAndStates>
{
    /// <summary>An operation's stages, between those that keep its input and scale its effect.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="operation">The stages.</param>
    /// <param name="strength">From zero, which returns the input.</param>
    /// <param name="notesNoise">Whether they say which noises each trace has.</param>
    public static IEstimator<ITransformer> Around(
        TransformsCatalog catalog,
        IEstimator<ITransformer> operation,
        double strength,
        bool notesNoise
    ) =>
        catalog
            .CopyColumns(nameof(ScaledPanel.UnprocessedSamples), nameof(SeismicPanel.Samples))
            .Append(catalog.CopyColumns(nameof(ScaledPanel.UnprocessedStates), nameof(SeismicPanel.States)))
            .Append(operation)
            .Append(
                notesNoise
                    ? new ChannelStrengthStage().Estimator(catalog, new StrengthSettings(strength))
                    : new StrengthStage().Estimator(catalog, new StrengthSettings(strength))
            );

    protected override void Map(ScaledPanel input, SamplesAndStates output) => input.Scale(output, _ => NoiseKinds.None);
}

/// <summary>The same after cleaning, which also replaces and reverses channels.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.ChannelStrength.1")]
internal sealed class ChannelStrengthStage : Stage<ChannelStrengthStage.Input, ChannelStrengthStage.Output>
{
    protected override void Map(Input input, Output output)
    {
        input.Scale(output, trace => (NoiseKinds)input.Noise[trace]);
        output.Noise = input.Read<StrengthSettings>().Strength == 0 ? new byte[input.Noise.Length] : input.Noise;
    }

    internal sealed class Input : ScaledPanel
    {
        public byte[] Noise { get; set; } = [];
    }

    internal sealed class Output : SamplesAndStates
    {
        public byte[] Noise { get; set; } = [];
    }
}
