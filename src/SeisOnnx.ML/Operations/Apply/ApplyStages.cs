using Microsoft.ML.Transforms;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;
using SeisOnnx.Pairs;
using SeisOnnx.Signal;

namespace SeisOnnx.ML.Operations;

/// <summary>Appends each trace's offset to the guide, which is all that the network's stages read of a row beside its samples.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Offsets.1")]
internal sealed class OffsetsStage : Stage<OffsetsStage.Input, OffsetsStage.Output>
{
    protected override void Map(Input input, Output output)
    {
        int count = input.ToPanel().Count;
        if (input.Sources?.Length != 2 * count || input.Receivers?.Length != 2 * count)
        {
            throw new InputException(
                $"What the model does depends on offset, and a panel of {count:N0} traces lacks their Sources or Receivers. Load the rows with LoadWithGeometry, or set both."
            );
        }
        float Offset(int i) =>
            (float)double.Hypot(input.Receivers[2 * i] - input.Sources[2 * i], input.Receivers[2 * i + 1] - input.Sources[2 * i + 1]);
        output.Guide = [.. input.Guide ?? [], .. Enumerable.Range(0, count).Select(Offset)];
    }

    internal sealed class Input : SeismicPanel
    {
        public double[] Sources { get; set; } = [];

        public double[] Receivers { get; set; } = [];
    }

    internal sealed class Output
    {
        public float[] Guide { get; set; } = [];
    }
}

/// <summary>Normalises a row, and measures what it is like.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Profile.1")]
internal sealed class ProfileStage : Stage<SeismicPanel, ProfileStage.Output>
{
    protected override void Map(SeismicPanel input, Output output)
    {
        bool[] live = input.ToLive();
        var normalized = input.ToRecorded();
        output.GainPower = Amplitudes.Normalize(normalized, live);
        output.Samples = normalized.Values;
        output.States = SeismicPanel.Encode(input.ToStates());
        output.InputProfile = DataProfile.Of(normalized, live, output.GainPower) is { } profile
            ? [profile.Frequency, profile.Coherence, profile.LevelDb]
            : [];
    }

    internal sealed class Output : SamplesAndStates
    {
        public int GainPower { get; set; }

        public float[] InputProfile { get; set; } = [];
    }
}

/// <summary>Gives a network's result the data's units. Missing traces stay missing. Mutes are not put back, as a process may fill them.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Remake.1")]
internal sealed class RemakeStage : Stage<RemakeStage.Input, SamplesAndStates>
{
    protected override void Map(Input input, SamplesAndStates output)
    {
        var result = input.ToPanel().Keep(input.ToLive());
        RestoreStage.Unscale(result, input.GainPower);
        output.Samples = result.Values;
        output.States = SeismicPanel.Encode(Array.ConvertAll(input.ToStates(), state => state.Changed()));
    }

    internal sealed class Input : SeismicPanel
    {
        public int GainPower { get; set; }
    }
}
