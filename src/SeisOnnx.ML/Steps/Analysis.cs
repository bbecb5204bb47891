using System.Text.Json;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Steps;

/// <summary>
/// What a step has learnt of a whole survey, with which it can work on any row alone. Its public properties are YAML keys, in the field's
/// words and units, and are null until they are known. They must also suit another line of the same survey. What holds for one file alone
/// is an internal property marked <c>JsonInclude</c>: shards share it, but it is not saved as YAML.
/// </summary>
[AnalysisTable]
internal abstract record Analysis
{
    /// <summary>What parts know it by.</summary>
    internal string Hash() => TextHash.Of(ToJson())[..16];

    internal string ToJson() => JsonSerializer.Serialize(this, GetType(), JsonSerializerOptions.Web);

    internal static Analysis? FromJson(string json, Type type) =>
        (Analysis?)JsonSerializer.Deserialize(json, type, JsonSerializerOptions.Web);
}

/// <summary>The analyses that the steps make, for the binder and the schema. The key of <c>SomeThingAnalysis</c> is "some-thing".</summary>
internal sealed class AnalysisTableAttribute : OneOfAttribute
{
    public override IReadOnlyDictionary<string, Type> Kinds =>
        StepNames.All.Values.Select(AnalysisOf).OfType<Type>().Distinct().ToDictionary(NameOf);

    public override string Noun => "analysis";

    public static string NameOf(Type analysis) => JsonNamingPolicy.KebabCaseLower.ConvertName(analysis.Name[..^nameof(Analysis).Length]);

    private static Type? AnalysisOf(Type? step) =>
        step is null ? null
        : step.IsGenericType && step.GetGenericTypeDefinition() == typeof(Step<>) ? step.GenericTypeArguments[0]
        : AnalysisOf(step.BaseType);
}
