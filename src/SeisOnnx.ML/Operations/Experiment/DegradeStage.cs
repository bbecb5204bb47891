using Microsoft.ML.Transforms;
using SeisOnnx.Enhancement;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Degrade.1")]
internal sealed class DegradeStage : Stage<ConfiguredPanel, MaskStage.Output>
{
    protected override void Map(ConfiguredPanel input, MaskStage.Output output)
    {
        var (settings, states, live) = (input.Read<StageSettings>(), input.ToStates(), input.ToLive());
        var truth = input.ToPanel();
        output.Samples = Degradation
            .Apply(input.ToRecorded(), input.ToWindow(), settings.Corner, settings.Noise, settings.Rms, settings.Seed)
            .Keep(live)
            .Values;
        (output.Truth, output.TruthStates) = (
            truth.Values,
            SeismicPanel.Encode(Array.ConvertAll(states, state => state.HasData() ? TraceState.Live : state))
        );
        output.States = SeismicPanel.Encode(Array.ConvertAll(states, state => state.Changed()));
    }
}
