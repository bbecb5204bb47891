using System.Numerics.Tensors;
using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.ML.Stages;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Restore.1")]
internal sealed class RestoreStage : Stage<RestoreStage.Input, SamplesAndStates>
{
    /// <summary>Gives a normalised result the data's units, and refuses one that is not finite.</summary>
    public static void Unscale(Panel result, int gainPower)
    {
        if (!float.IsFinite(TensorPrimitives.Sum(result.Values)))
        {
            throw new ArithmeticException(
                "The method gave NaN or infinite values, so nothing was written. If a model of your own was used, its training may have diverged."
            );
        }
        Amplitudes.Scale(result.Values, gainPower);
        TensorPrimitives.Clamp<float>(result.Values, float.MinValue, float.MaxValue, result.Values);
    }

    protected override void Map(Input input, SamplesAndStates output)
    {
        var (result, live, restored) = (input.ToPanel().Copy(), input.ToLive(), input.NeedsRestoring());
        var recorded = new Panel(result.Lines, result.Traces, result.Samples, input.Recorded);
        Unscale(result, input.GainPower);
        if (input.ReplacesAll)
        {
            result = result.Keep(live);
            Mutes.Keep(result, recorded);
            (output.Samples, output.States) = (
                result.Values,
                SeismicPanel.Encode(Array.ConvertAll(input.ToStates(), state => state.Changed()))
            );
            return;
        }
        result.CopyFrom(recorded, live);
        Mutes.Apply(result, recorded, live);
        output.Samples = result.Values;
        output.States = SeismicPanel.Encode(Array.ConvertAll(input.ToStates(), state => state switch
                {
                    TraceState.Missing when restored => TraceState.Restored,
                    TraceState.Damaged => TraceState.Live,
                    _ => state,
                }));
    }

    internal sealed class Input : SeismicPanel
    {
        public float[] Recorded { get; set; } = [];

        public int GainPower { get; set; }

        public bool ReplacesAll { get; set; }
    }
}
