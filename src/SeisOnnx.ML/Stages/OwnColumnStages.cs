using Microsoft.ML.Transforms;

namespace SeisOnnx.ML.Stages;

[CustomMappingFactoryAttribute("SeisOnnx.BlankPanel.1")]
internal sealed class BlankPanelStage : Stage<BlankPanelStage.Input, SeismicPanel>
{
    public const string Prefix = "Given";

    // A new panel is blank already, and nothing writes to it.
    protected override void Map(Input input, SeismicPanel output) { }

    internal sealed class Input
    {
        public float[] GivenSamples { get; set; } = [];
    }
}

[CustomMappingFactoryAttribute("SeisOnnx.Shape.1")]
internal sealed class ShapeStage : Stage<ConfiguredPanel, ShapeStage.Output>
{
    protected override void Map(ConfiguredPanel input, Output output)
    {
        (int length, int samples) = (input.Samples?.Length ?? 0, input.Read<StageSettings>().Samples);
        output.Shape =
            length > 0 && length % samples == 0
                ? [length / samples, samples]
                : throw new InputException(
                    $"A row has {length:N0} samples, which are not whole traces of {samples:N0}. Check SamplesPerTrace."
                );
    }

    internal sealed class Output
    {
        public int[] Shape { get; set; } = [];
    }
}
