using SeisOnnx.NetworkInputs;
using static SeisOnnx.NetworkInputs.ModelInput;
using static SeisOnnx.Training.Export.EnvelopeFormulas;

namespace SeisOnnx.Training.Export;

/// <summary>A <see cref="ModelInput"/> in ONNX operators. It has no base if that is zero.</summary>
internal sealed record InputFormulas(Formula[] Channels, Formula? Base, Formula Scale);

/// <summary>For each trace, the nearest other live trace on each side, and its distance. At a line's end, one neighbour serves for both.</summary>
internal sealed record Neighbours(Formula Left, Formula Right, Formula ToLeft, Formula ToRight)
{
    /// <param name="live">One for a live trace and zero for a missing one. At least one is live.</param>
    public static Neighbours Of(Formula live)
    {
        Formula known = live.Reshape(-1).Apply("NonZero").ToFloat().Reshape(1, 1, -1, 1),
            count = live.Sum(Axis.Traces),
            after = live.Apply("CumSum", [live.Integers((long)Axis.Traces).Apply("Squeeze")]),
            before = after - live - 1;
        Formula left = known.At(Axis.Traces, before.Below(live.Number(0)).Choose(after, before).AtMost(count - 1)),
            right = known.At(Axis.Traces, after.Below(count).Choose(after, before).AtLeast(0)),
            places = live.Places(Axis.Traces);
        return new(left, right, (places - left).Apply("Abs").AtLeast(1), (right - places).Apply("Abs").AtLeast(1));
    }

    /// <summary>What lies on the straight line between each trace's neighbours.</summary>
    public Formula Interpolate(Formula line) => line.At(Axis.Traces, Left) + Step(line) * (ToLeft / (ToLeft + ToRight));

    public Formula Step(Formula line) => line.At(Axis.Traces, Right) - line.At(Axis.Traces, Left);
}

/// <summary>A normalised line with zeros for its missing traces, a one for each live trace, and their neighbours.</summary>
internal sealed record LineFormulas(Formula Data, Formula Live, Neighbours Neighbours)
{
    /// <summary>The live traces of a line, and linear interpolation between them.</summary>
    public Formula Filled(Formula line) => Live.Number(0).Below(Live).Choose(line, Neighbours.Interpolate(line));
}

/// <summary>The plain input schemes in ONNX operators. Each export checks them against <see cref="InputScheme"/>, which defines them.</summary>
internal static class SchemeFormulas
{
    public static IReadOnlyDictionary<string, Func<LineFormulas, InputFormulas>> All { get; } =
        new Dictionary<string, Func<LineFormulas, InputFormulas>>
        {
            ["linear-guided"] = LinearGuided,
            ["local-level"] = DenoisingFormulas.Prepare,
            ["zero-filled"] = ZeroFilled,
            ["zero-filled-and-mask"] = ZeroFilledAndMask,
            ["unit-peak"] = line => Scaled(line.Data, Peak(line.Data, 16, 32) * 1.25f + (Quiet + 1e-3f)),
            ["image"] = Image,
            ["shot"] = Shot,
        };

    private static InputFormulas Scaled(Formula data, Formula scale) => new([data / scale], null, scale);

    private static InputFormulas ZeroFilled(LineFormulas line) => Scaled(line.Data, Rms(line.Data, line.Live, 32, 64) * 3.5f + Quiet);

    private static InputFormulas ZeroFilledAndMask(LineFormulas line)
    {
        var inputs = ZeroFilled(line);
        return inputs with { Channels = [.. inputs.Channels, line.Live.SpreadLike(line.Data)] };
    }

    private static InputFormulas Image(LineFormulas line)
    {
        var filled = line.Filled(line.Data);
        return Scaled(filled, Rms(filled, line.Live * 0 + 1, 32, 64) * 2 + Quiet);
    }

    private static InputFormulas Shot(LineFormulas line)
    {
        var overall = (line.Data * line.Data).Apply("ReduceMean").Apply("Sqrt");
        return Scaled(line.Data, Rms(line.Data, line.Live, 32, 64) * 3 + (overall * 0.3f + Quiet));
    }

    private static InputFormulas LinearGuided(LineFormulas line)
    {
        var (data, live, neighbours) = line;
        Formula Local(Formula values) => Rms(values, live, LinearInputs.SmoothedTraces, LinearInputs.SmoothedSamples);
        Formula Distance(Formula traces) => (traces.Apply("Log") * LinearInputs.DistanceScale).SpreadLike(data);
        Formula spread = (neighbours.ToLeft * neighbours.ToRight).Apply("Pow", [data.Number(LinearInputs.Growth)]),
            estimate = line.Filled(data),
            bend = line.Filled((data - neighbours.Interpolate(data)) / spread);
        Formula amplitude = Local(estimate) + Quiet,
            curvature = Local(bend) + amplitude * LinearInputs.LeastError,
            error = curvature / amplitude * spread,
            ratio = error / (error + 2) * 2;
        return new(
            [
                estimate / amplitude,
                bend / curvature,
                bend / amplitude,
                neighbours.Step(data) / amplitude,
                ratio.Apply("Sqrt"),
                (live * 2 - 1).SpreadLike(data),
                Distance(neighbours.ToLeft),
                Distance(neighbours.ToRight),
            ],
            estimate,
            ratio * amplitude
        );
    }
}
