using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Synthetic;

namespace SeisOnnx.ML.Operations;

/// <summary>The settings of <see cref="ContaminateStage"/>.</summary>
internal sealed record ContaminateSettings(NoiseKinds Kinds, double Level, int Seed);

/// <summary>Adds the noises of a raw recording to a row.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Contaminate.1")]
internal sealed class ContaminateStage : Stage<PlacedPanel, MaskStage.Output>
{
    protected override void Map(PlacedPanel input, MaskStage.Output output)
    {
        var (kinds, level, seed) = input.Read<ContaminateSettings>();
        var (truth, window) = (input.ToRecorded(), input.ToWindow());
        if (!(input.SampleInterval > 0))
        {
            throw new InputException(
                $"A row lacks its sample interval. Load the rows with LoadWithGeometry, or set it on each {nameof(SurveyPanel)}."
            );
        }
        var line = new Panel(1, truth.Count, truth.Samples, [.. truth.Values]);
        var random = new SeededRandom(seed, window.Grid, window.Lines.Start, window.Traces.Start);
        RecordingNoise.Add(random, line, kinds, level, (input.Delay, input.SampleInterval), input.ToOffsets());
        output.Truth = truth.Values;
        output.TruthStates = SeismicPanel.Encode(input.ToStates());
        output.Samples = line.Keep(input.ToLive()).Values;
        output.States = SeismicPanel.Encode(Array.ConvertAll(input.ToStates(), state => state.Changed()));
    }
}
