namespace SeisOnnx.Models;

/// <summary>
/// How data becomes a network's input. Training and inference both come here.
/// Stored models depend on every number in a scheme, so a change needs a new scheme with a new name.
/// </summary>
internal sealed record InputScheme(string Name, ModelTask Task, int Channels, Func<Recording, Work, ModelInput> Prepare)
{
    public static InputScheme ZeroFilled { get; } =
        new("zero-filled", ModelTask.Interpolate, 1, (data, _) => InterpolationInputs.ZeroFilled(data));

    public static InputScheme UnitPeak { get; } = new("unit-peak", ModelTask.Interpolate, 1, (data, _) => InterpolationInputs.UnitPeak(data));

    public static InputScheme WienerGuided { get; } = new("wiener-guided", ModelTask.Interpolate, 8, InterpolationInputs.WienerGuided);

    public static InputScheme LinearGuided { get; } =
        new("linear-guided", ModelTask.Interpolate, LinearInputs.Channels, (data, _) => LinearInputs.Prepare(data));

    public static InputScheme Denoising { get; } = new("noise-guided", ModelTask.Enhance, 8, EnhancementInputs.Denoising);

    public static InputScheme Sharpening { get; } = new("band-guided", ModelTask.Enhance, 12, EnhancementInputs.Sharpening);

    public static InputScheme Slice { get; } = new("slice", ModelTask.Slices, 2, (data, _) => SliceInputs.Prepare(data)) { Outputs = 2 };

    public static InputScheme SrmeGuided { get; } =
        new("srme-guided", ModelTask.Demultiple, 8, (data, _) => MultipleInputs.SrmeGuided(data)) { Guide = Guide.Multiples };

    public static InputScheme LowBands { get; } =
        new("low-bands", ModelTask.Clean, CleaningInputs.Channels, (data, _) => CleaningInputs.Banded(data)) { Guide = Guide.Slowness, Outputs = 2 };

    public static IReadOnlyDictionary<string, InputScheme> All { get; } =
        (
            (InputScheme[])
                [
                    ZeroFilled,
                    UnitPeak,
                    WienerGuided,
                    LinearGuided,
                    Slice,
                    Denoising,
                    Sharpening,
                    SrmeGuided,
                    LowBands,
                    new("zero-filled-and-mask", ModelTask.Interpolate, 2, (data, _) => InterpolationInputs.ZeroFilledAndMask(data)),
                    new("shot", ModelTask.Demultiple, 1, (data, _) => MultipleInputs.Shot(data)),
                    new("shot-and-prediction", ModelTask.Demultiple, 2, (data, _) => MultipleInputs.Shot(data))
                    {
                        Guide = Guide.Prediction,
                        Outputs = 2,
                    },
                    new("image", ModelTask.Enhance, 1, (data, _) => EnhancementInputs.Image(data, Guide.None)),
                    new("image-classes", ModelTask.Enhance, 1 + Lithology.Classes, (data, _) => EnhancementInputs.Image(data, Guide.Classes))
                    {
                        Guide = Guide.Classes,
                    },
                    new("image-salt", ModelTask.Enhance, 2, (data, _) => EnhancementInputs.Image(data, Guide.Probability))
                    {
                        Guide = Guide.Probability,
                    },
                ]
        ).ToDictionary(scheme => scheme.Name);

    /// <summary>The channels of the network's output.</summary>
    public int Outputs { get; init; } = 1;

    public Guide Guide { get; init; }
}
