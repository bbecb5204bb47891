using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

[CustomMappingFactoryAttribute("SeisOnnx.Measure.1")]
internal sealed class MeasureStage : Stage<MeasureStage.Input, MeasureStage.Output>
{
    protected override void Map(Input input, Output output)
    {
        var (estimate, window) = (input.ToPanel(), input.ToWindow());
        var truth = new Panel(estimate.Lines, estimate.Traces, estimate.Samples, input.Truth);
        (Recovery whole, Recovery removed) = (default, default);
        foreach (
            int i in Enumerable
                .Range(0, truth.Count)
                .Where(i => window.CoreHolds(i) && (TraceState)input.TruthStates[i] is not (TraceState.Missing or TraceState.Absent))
        )
        {
            var score = Recovery.Of(truth[i][window.Samples.Core], estimate[i][window.Samples.Core]);
            (whole, removed) = (whole + score, (TraceState)input.TruthStates[i] == TraceState.Restored ? removed + score : removed);
        }
        (output.SnrDb, output.Rmse, output.RemovedSnrDb, output.RemovedRmse) = (whole.SnrDb, whole.Rmse, removed.SnrDb, removed.Rmse);
        output.Energies =
        [
            whole.SignalEnergy,
            whole.ErrorEnergy,
            whole.Samples,
            removed.SignalEnergy,
            removed.ErrorEnergy,
            removed.Samples,
        ];
    }

    internal sealed class Input : SeismicPanel
    {
        public float[] Truth { get; set; } = [];

        public byte[] TruthStates { get; set; } = [];
    }

    internal sealed class Output
    {
        public double SnrDb { get; set; }

        public double Rmse { get; set; }

        public double RemovedSnrDb { get; set; }

        public double RemovedRmse { get; set; }

        /// <summary>Signal energy, error energy and sample count, whole and then removed, from which the rows' scores add up.</summary>
        public double[] Energies { get; set; } = [];
    }
}
