using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Every step by its name in YAML, for the binder and the schema.</summary>
internal sealed class StepTableAttribute : OneOfAttribute
{
    private static readonly Dictionary<string, Type> Steps = new()
    {
        ["mask"] = typeof(MaskStep),
        ["degrade"] = typeof(DegradeStep),
        ["contaminate"] = typeof(ContaminateStep),
        ["clean"] = typeof(CleanStep),
        ["predict"] = typeof(PredictStep),
        ["srme"] = typeof(SrmeStep),
        ["epsi"] = typeof(EpsiStep),
        ["subtract"] = typeof(SubtractStep),
        ["gather-srme"] = typeof(GatherSrmeStep),
        ["radon"] = typeof(RadonStep),
        ["match"] = typeof(MatchStep),
        ["apply"] = typeof(ApplyStep),
        ["normalize"] = typeof(NormalizeStep),
        ["generator"] = typeof(GeneratorStep),
        ["linear"] = typeof(LinearStep),
        ["cubic"] = typeof(CubicStep),
        ["wiener"] = typeof(WienerStep),
        ["pocs"] = typeof(PocsStep),
        ["refine"] = typeof(RefineStep),
        ["slices"] = typeof(SlicesStep),
        ["restore"] = typeof(RestoreStep),
        ["prestack"] = typeof(PrestackStep),
        ["regularise"] = typeof(RegulariseStep),
        ["measure"] = typeof(MeasureStep),
        ["similarity"] = typeof(SimilarityStep),
    };

    public override IReadOnlyDictionary<string, Type> Kinds => Steps;

    public override string Noun => "stage";
}
