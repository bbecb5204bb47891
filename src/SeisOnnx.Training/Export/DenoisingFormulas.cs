using SeisOnnx.NetworkInputs;
using static SeisOnnx.NetworkInputs.DenoisingInputs;
using static SeisOnnx.NetworkInputs.ModelInput;
using static SeisOnnx.Training.Export.EnvelopeFormulas;

namespace SeisOnnx.Training.Export;

/// <summary><see cref="DenoisingInputs"/> in ONNX operators, for a line with none beside it.</summary>
internal static class DenoisingFormulas
{
    public static InputFormulas Prepare(LineFormulas recorded)
    {
        Formula line = recorded.Filled(recorded.Data),
            everyTrace = recorded.Live * 0 + 1;
        Formula Local(Formula values) => Rms(values, everyTrace, SmoothedTraces, SmoothedSamples) + Quiet;
        Formula bend = Bend(line, Axis.Traces),
            amplitude = Local(line),
            roughness = Local(bend) + amplitude * LeastRoughness,
            hiss = Local(Bend(bend, Axis.Samples)),
            own = (Rms(line, everyTrace, 0, OwnSamples) * Headroom + Quiet) / amplitude,
            share = own / (own * own + 1).Apply("Sqrt"),
            loudest = line * 0 + Loudest,
            shrunk = loudest / (line / (amplitude * share)).Apply("Abs").AtLeast(Loudest),
            level = amplitude * share / shrunk,
            grain = (hiss / BentWhite).Apply("Max", [roughness * LeastHiss]),
            nothing = line * 0;
        Formula RootShare(Formula part) => (part / amplitude).Apply("Sqrt") * 3 - 2;
        return new(
            [
                line / level,
                (bend / roughness).AtLeast(-Loudest).AtMost(loudest),
                nothing,
                nothing,
                RootShare(roughness),
                (recorded.Live * 2 - 1).SpreadLike(line),
                (shrunk - share) * 2,
                RootShare(hiss),
                nothing,
                (level * OutputUnit / grain).Apply("Log"),
                (grain / amplitude / OutputUnit).Apply("Log"),
            ],
            line,
            level * OutputUnit
        );
    }

    private static Formula Bend(Formula values, Axis axis)
    {
        Formula places = values.Places(axis),
            before = values.At(axis, (places - 1).AtLeast(0)),
            after = values.At(axis, (places + 1).AtMost(values.Size(axis).ToFloat() - 1));
        return values - (before + after) * 0.5f;
    }
}
