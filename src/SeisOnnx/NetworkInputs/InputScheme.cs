using SeisOnnx.Enhancement;

namespace SeisOnnx.NetworkInputs;

/// <summary>
/// How data becomes a network's input. Training and inference both come here.
/// Stored models depend on every number in a scheme, so a change needs a new scheme with a new name.
/// </summary>
internal sealed record InputScheme(string Name, ModelTask Task, int Channels, Func<Recording, Work, ModelInput> Prepare)
{
    public static InputScheme ZeroFilled { get; } =
        new("zero-filled", ModelTask.Interpolate, 1, (data, _) => InterpolationInputs.ZeroFilled(data));

    public static InputScheme UnitPeak { get; } =
        new("unit-peak", ModelTask.Interpolate, 1, (data, _) => InterpolationInputs.UnitPeak(data));

    public static InputScheme WienerGuided { get; } = new("wiener-guided", ModelTask.Interpolate, 8, InterpolationInputs.WienerGuided);

    /// <summary>This prepares a lone line. The lines of a cube get their inputs from <see cref="CubeInputs"/>.</summary>
    public static InputScheme CubeGuided { get; } = new("cube-guided", ModelTask.Interpolate, 12, CubeInputs.OfLine);

    public static InputScheme LinearGuided { get; } =
        new("linear-guided", ModelTask.Interpolate, LinearInputs.Channels, (data, _) => LinearInputs.Prepare(data));

    public static InputScheme Denoising { get; } = new("noise-guided", ModelTask.Enhance, 8, EnhancementInputs.Denoising);

    public static InputScheme LocalLevel { get; } =
        new("local-level", ModelTask.Enhance, DenoisingInputs.Channels, (data, _) => DenoisingInputs.Prepare(data)) { ByLine = true };

    /// <summary>The network only removes noise, and a filter follows it.</summary>
    public static InputScheme LocalLevelSharpened { get; } =
        LocalLevel with
        {
            Name = "local-level-sharpened",
            FindCorner = BandCorner.Of,
            Finish = Enhancement.Sharpening.Finish,
        };

    public static InputScheme Sharpening { get; } = Sharpens("band-guided", BandEdge.Of);

    public static InputScheme CornerGuided { get; } = Sharpens("corner-guided", BandEdge.Corner);

    public static InputScheme Slice { get; } = new("slice", ModelTask.Slices, 2, (data, _) => SliceInputs.Prepare(data)) { Outputs = 2 };

    public static InputScheme SrmeGuided { get; } =
        new("srme-guided", ModelTask.Demultiple, 8, (data, _) => MultipleInputs.SrmeGuided(data)) { Guide = Guide.Multiples };

    public static InputScheme LowBands { get; } =
        new("low-bands", ModelTask.Clean, CleaningInputs.Channels, (data, _) => CleaningInputs.Banded(data))
        {
            Guide = Guide.Slowness,
            Outputs = 2,
        };

    public static IReadOnlyDictionary<string, InputScheme> All { get; } =
        (
            (InputScheme[])
                [
                    ZeroFilled,
                    UnitPeak,
                    WienerGuided,
                    CubeGuided,
                    LinearGuided,
                    Slice,
                    Denoising,
                    LocalLevel,
                    LocalLevelSharpened,
                    Sharpening,
                    CornerGuided,
                    SrmeGuided,
                    LowBands,
                    Of(new PairedInputs()),
                    new("zero-filled-and-mask", ModelTask.Interpolate, 2, (data, _) => InterpolationInputs.ZeroFilledAndMask(data)),
                    new("shot", ModelTask.Demultiple, 1, (data, _) => MultipleInputs.Shot(data)),
                    new("shot-and-prediction", ModelTask.Demultiple, 2, (data, _) => MultipleInputs.Shot(data))
                    {
                        Guide = Guide.Prediction,
                        Outputs = 2,
                    },
                    new("image", ModelTask.Enhance, 1, (data, _) => EnhancementInputs.Image(data, Guide.None)),
                    new("image-classes", ModelTask.Enhance, 1 + Lithology.Classes, (data, _) =>
                        EnhancementInputs.Image(data, Guide.Classes)
                    )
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

    /// <summary>If the channels that change their sign with the data's polarity come first, how many they are. Else zero.</summary>
    public int Signed { get; init; }

    /// <summary>Whether it prepares one line at a time, which in a cube comes from <see cref="BlockLines"/>, and not a whole block.</summary>
    public bool ByLine { get; init; }

    /// <summary>If it undoes a low-pass, how it finds the corner from the spectrum of the coherent energy.</summary>
    public Func<double[], double>? FindCorner { get; init; }

    /// <summary>What is done to the network's result for a whole panel, given that, the panel as it came, and its <see cref="Recording.BandEdge"/>.</summary>
    public Func<Panel, Panel, double, Panel> Finish { get; init; } = (result, _, _) => result;

    /// <summary>For a learnt process, the numbers that were fitted to its pairs, which are stored beside the name.</summary>
    public PairedInputs? Paired { get; private init; }

    /// <summary>For interpolation, whether the network corrects an estimate, and does not give the line itself.</summary>
    public bool Corrects => this == WienerGuided || this == CubeGuided || this == LinearGuided;

    public static InputScheme Of(PairedInputs paired) =>
        new("paired", ModelTask.Apply, paired.Channels, (data, _) => paired.Prepare(data)) { Signed = paired.Signed, Paired = paired };

    /// <summary>The scheme with the numbers that a file has for it, if it is one that needs any.</summary>
    public InputScheme With(string? paired, string file) => Paired is null ? this : Of(PairedInputs.FromJson(paired ?? "null", file));

    private static InputScheme Sharpens(string name, Func<double[], double> findCorner) =>
        new(name, ModelTask.Enhance, 12, (data, work) => EnhancementInputs.Sharpening(data, findCorner, work)) { FindCorner = findCorner };
}
