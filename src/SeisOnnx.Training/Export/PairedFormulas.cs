using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;
using static SeisOnnx.NetworkInputs.PairedInputs;
using static SeisOnnx.Training.Export.EnvelopeFormulas;

namespace SeisOnnx.Training.Export;

/// <summary><see cref="PairedInputs"/> in ONNX operators, for a whole section or gather.</summary>
internal static class PairedFormulas
{
    /// <summary>The graph's further inputs, where the model has a use for them: a value for each sample, and metres for each trace.</summary>
    public const string Guide = "guide",
        Offsets = "offsets";

    /// <param name="inputs">The scheme.</param>
    /// <param name="recorded">The normalised line.</param>
    /// <param name="unit">What it was divided by.</param>
    public static InputFormulas Prepare(PairedInputs inputs, LineFormulas recorded, Formula unit)
    {
        var (line, live, _) = recorded;
        Formula everyTrace = live * 0 + 1,
            times = line.Places(Axis.Samples) / inputs.Samples;
        Formula Shared(Formula values) => Rms(values, live, SharedTraces, SharedSamples) + Quiet;
        static Formula Contrast(Formula a, Formula b) => b / (a + b) * -4 + 2;
        static Formula Coordinate(Formula share) => share.AtLeast(0).AtMost(share.Number(1)) * 3 - 1.5f;
        bool own = inputs.OwnSamples > 0;
        Formula shared = Shared(line),
            level = own ? Rms(line, everyTrace, 0, inputs.OwnSamples) + shared * LeastOwnShare : shared,
            gain = line.Numbers([.. inputs.Gains.Select(knot => MathF.Log(knot))], 1, 1, 1, inputs.Gains.Length)
                .Between(Axis.Samples, times * (inputs.Gains.Length - 1))
                .Apply("Exp"),
            resultLevel = inputs.Levelled ? (gain / unit).SpreadLike(line) : gain * level;
        var second = inputs.Second == SecondInput.None ? null : (line with { Name = Guide } - inputs.SecondCentre) / inputs.SecondSize;
        second = inputs.Second == SecondInput.Waves ? second! / unit : second;

        Formula[] parts =
        [
            .. (inputs.Second == SecondInput.Waves ? [line, second!] : (Formula[])[line]).Select(part => own ? part / level : part),
        ];
        long[] pads = [PanelFilter.TraceReach, PanelFilter.SampleReach, PanelFilter.TraceReach, PanelFilter.SampleReach];
        var filtered = parts[0]
            .Join(Axis.Channels, parts[1..])
            .Apply("Conv", [line.Numbers(inputs.Taps, 1, parts.Length, PanelFilter.Traces, PanelFilter.Samples)], ("pads", pads));
        var estimate = filtered * (own ? resultLevel : gain) + resultLevel * inputs.Bias;

        List<Formula> signed = [line / level, (estimate / resultLevel).AtLeast(-Largest).AtMost(line.Number(Largest))];
        List<Formula> unsigned = [Edges(line, live), Contrast(own ? level : Rms(line, everyTrace, 0, ShortSamples), shared)];
        if (own)
        {
            signed.Add(line / shared);
        }
        if (inputs.Second == SecondInput.Waves)
        {
            var secondLevel = Shared(second!);
            signed.Add(second! / secondLevel);
            unsigned.Add(Contrast(secondLevel, shared));
        }
        else if (second is not null)
        {
            unsigned.Add(second);
        }
        if (inputs.Time)
        {
            unsigned.Add(Coordinate(times).SpreadLike(line));
        }
        if (inputs.FarthestOffset > 0)
        {
            unsigned.Add(Coordinate((line with { Name = Offsets }).Apply("Abs") / inputs.FarthestOffset).SpreadLike(line));
        }
        return new([.. signed, .. unsigned], estimate, resultLevel * inputs.Unit);
    }

    private static Formula Edges(Formula line, Formula live)
    {
        Formula Near(Axis axis, float fading)
        {
            var places = line.Places(axis);
            return (places.AtMost(line.Size(axis).ToFloat() - 1 - places) / -fading).Apply("Exp");
        }
        return line.Number(0).Below(live).Choose(Near(Axis.Samples, EdgeSamples) + 1 + Near(Axis.Traces, EdgeTraces), line.Number(-1));
    }
}
