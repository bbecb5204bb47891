using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Enhancement;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>Gives every row the same band edge, so that they are all sharpened alike.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.BandEdge.1")]
internal sealed class BandEdgeStage : Stage<ConfiguredPanel, BandEdgeStage.Edge>
{
    /// <summary>Enough of a survey to tell its spectrum.</summary>
    public const int SampledPanels = 24;

    /// <summary>The corner of the rows together, from some of them.</summary>
    public static Edge Learn(IDataView rows)
    {
        var panels = LearningEstimator.Sample(rows, SampledPanels, "the band edge");
        var energies = new double[panels.Count][];
        new Work().For(panels.Count, i => energies[i] = BandCorner.EnergyAtAnyScale(panels[i].ToRecorded(), panels[i].ToLive()));
        return new() { BandEdge = BandCorner.Of(BandEdge.Sum(energies)) };
    }

    protected override void Map(ConfiguredPanel input, Edge output) => output.BandEdge = input.Read<Edge>().BandEdge;

    /// <summary>Both the stage's settings and its output.</summary>
    internal sealed class Edge
    {
        public double BandEdge { get; set; }
    }
}
