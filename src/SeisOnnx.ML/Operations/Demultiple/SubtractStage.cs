using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Subtract.1")]
internal sealed class SubtractStage : Stage<SeismicPanel, SamplesAndStates>
{
    protected override void Map(SeismicPanel input, SamplesAndStates output)
    {
        var (states, live) = (input.ToStates(), input.ToLive());
        var recorded = input.ToRecorded();
        var primaries = recorded.Minus(input.ToGuide(Guide.Multiples)).Keep(live);
        Interpolation.Mutes.Keep(primaries, recorded);
        (output.Samples, output.States) = (primaries.Values, SeismicPanel.Encode(Array.ConvertAll(states, state => state.Changed())));
    }
}
