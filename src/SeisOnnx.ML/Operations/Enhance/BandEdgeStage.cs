using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Enhancement;
using SeisOnnx.Interpolation;
using SeisOnnx.ML.Stages;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives every row the same band edge, so that they are all sharpened alike.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.BandEdge.1")]
internal sealed class BandEdgeStage : Stage<ConfiguredPanel, BandEdgeStage.Edge>
{
    /// <summary>Enough of a survey to tell its spectrum.</summary>
    public const int SampledPanels = 24;

    /// <summary>The corner of the rows together, from the middle line of some of them.</summary>
    public static Edge Learn(IDataView rows)
    {
        var panels = LearningEstimator.Sample(rows, SampledPanels, "the band edge");
        var energies = new double[panels.Count][];
        new Work().For(panels.Count, i =>
        {
            var panel = panels[i].ToRecorded();
            int middle = panel.Lines / 2;
            bool[] live = panels[i].ToLive().AsSpan(middle * panel.Traces, panel.Traces).ToArray();
            var line = LinearInterpolation.Fill(panel.Line(middle), live);
            double gain = Math.ScaleB(1, 2 * Amplitudes.Normalize(line, live));
            energies[i] = Array.ConvertAll(BandEdge.Energy(line, Work.Serial), energy => energy * gain);
        });
        return new() { BandEdge = BandEdge.Corner(BandEdge.Sum(energies)) };
    }

    protected override void Map(ConfiguredPanel input, Edge output) => output.BandEdge = input.Read<Edge>().BandEdge;

    /// <summary>Both the stage's settings and its output.</summary>
    internal sealed class Edge
    {
        public double BandEdge { get; set; }
    }
}
