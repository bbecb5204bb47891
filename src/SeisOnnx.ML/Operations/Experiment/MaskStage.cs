using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Mask.1")]
internal sealed class MaskStage : Stage<ConfiguredPanel, MaskStage.Output>
{
    protected override void Map(ConfiguredPanel input, Output output)
    {
        var settings = input.Read<StageSettings>();
        var mask = TraceMask.Parse(settings.Mask!, settings.Seed);
        var (truth, window, states, live) = (input.ToPanel(), input.ToWindow(), input.ToStates(), input.ToLive());
        output.TruthStates = SeismicPanel.Encode(states);
        for (int i = 0; i < states.Length; i++)
        {
            if (
                live[i]
                && mask.Removes(window.Grid, window.GridSize, window.Lines.Start + i / truth.Traces, window.Traces.Start + i % truth.Traces)
            )
            {
                (states[i], live[i], output.TruthStates[i]) = (TraceState.Missing, false, (byte)TraceState.Restored);
            }
        }
        (output.Truth, output.Samples, output.States) = (truth.Values, truth.Keep(live).Values, SeismicPanel.Encode(states));
    }

    internal sealed class Output : SamplesAndStates
    {
        public float[] Truth { get; set; } = [];

        /// <summary>The states before masking, with "restored" for the traces that were removed.</summary>
        public byte[] TruthStates { get; set; } = [];
    }
}
