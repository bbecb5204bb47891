using Microsoft.ML.Transforms;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Similarity.1")]
internal sealed class SimilarityStage : Stage<SimilarityStage.Input, SimilarityStage.Output>
{
    protected override void Map(Input input, Output output)
    {
        var estimate = input.ToPanel();
        if (input.Truth.Length != estimate.Values.Length)
        {
            throw new InputException(
                $"A row has {estimate.Values.Length:N0} samples, and its column Truth has {input.Truth.Length:N0}. Give both the same shape."
            );
        }
        (output.PsnrDb, var similarity) = StructuralSimilarity.Of(
            new Panel(estimate.Lines, estimate.Traces, estimate.Samples, input.Truth),
            estimate
        );
        (output.Ssim, output.MsSsim, output.MsSsimScales) = (similarity.Ssim, similarity.MsSsim, similarity.Scales);
    }

    internal sealed class Input : SeismicPanel
    {
        public float[] Truth { get; set; } = [];
    }

    internal sealed class Output
    {
        public double PsnrDb { get; set; }

        public double Ssim { get; set; }

        public double MsSsim { get; set; }

        public int MsSsimScales { get; set; }
    }
}
