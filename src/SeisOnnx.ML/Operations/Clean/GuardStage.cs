using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>The second half of a <see cref="Cleaner"/>, which decides how much of the network's proposal is removed.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Guard.1")]
internal sealed class GuardStage : Stage<GuardStage.Input, GuardStage.Output>
{
    protected override void Map(Input input, Output output)
    {
        var row = input.RecordedRow();
        row.Window = input.Window;
        var gather = CleaningRows.GatherOf(row, input.SampleInterval, input.Delay, input.Sources, input.Receivers);
        int traces = gather.Traces.Count;
        var found = new TraceFindings(
            Array.ConvertAll(input.Noise, kinds => (NoiseKinds)kinds),
            [.. input.Hum],
            Array.ConvertAll(input.NoiseRules, rule => (ChannelRule)rule),
            new(1, traces, TraceFindings.Subtracted.Count, [.. input.NoiseDrops])
        );
        var mended = new MendedGather(
            new(1, traces, gather.Traces.Samples, [.. input.Mended]),
            input.GainPower,
            found,
            input.Swell(traces)
        );
        var result = input.Results(traces) is var (band, signal, _) ? new NetworkResult(band, input.BandStep, signal) : null;
        var (line, notes) = SettingsJson.Read<Cleaner>(input.CleanerSettings).Finish(gather, mended, result, StageWork.Current);
        output.Set(line, row, notes.Kinds);
        output.Hum = notes.HumCycles;
        output.NoiseRules = Array.ConvertAll(notes.Rules, rule => (byte)rule);
        output.NoiseMeasures = RowMeasures.Of(notes, row.ToWindow()).ToValues();
    }

    internal sealed class Input : MendedColumns
    {
        public int[] Window { get; set; } = [];

        public double SampleInterval { get; set; }

        public double Delay { get; set; }

        public double[] Sources { get; set; } = [];

        public double[] Receivers { get; set; } = [];
    }

    internal sealed class Output : CleanedColumns
    {
        public float[] Hum { get; set; } = [];

        public byte[] NoiseRules { get; set; } = [];

        public float[] NoiseMeasures { get; set; } = [];
    }
}
