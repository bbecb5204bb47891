using Microsoft.ML.Transforms;
using SeisOnnx.ML.Stages;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Normalize.1")]
internal sealed class NormalizeStage : Stage<SeismicPanel, NormalizeStage.Output>
{
    protected override void Map(SeismicPanel input, Output output)
    {
        var (states, live) = (input.ToStates(), input.ToLive());
        var recorded = input.ToRecorded();
        var normalized = recorded.Copy();
        output.GainPower = Amplitudes.Normalize(normalized, live);
        (output.Recorded, output.Samples, output.States) = (recorded.Values, normalized.Values, SeismicPanel.Encode(states));
    }

    internal sealed class Output : SamplesAndStates
    {
        public float[] Recorded { get; set; } = [];

        public int GainPower { get; set; }

        /// <summary>False until a method says otherwise.</summary>
        public bool ReplacesAll { get; set; }
    }
}
