using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Transforms;

namespace SeisOnnx.ML.Stages;

/// <summary>
/// What is done to each row. ML.NET saves only a custom mapping's contract name, so a stage has no state: its settings reach it as a JSON column,
/// which a stock <c>MapValue</c> carries through saving and loading. A contract name ends in its format version.
/// </summary>
internal abstract class Stage<TInput, TOutput> : CustomMappingFactory<TInput, TOutput>
    where TInput : class, new()
    where TOutput : class, new()
{
    public override Action<TInput, TOutput> GetMapping() => Map;

    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog) =>
        catalog.CustomMapping(GetMapping(), GetType().GetCustomAttribute<CustomMappingFactoryAttributeAttribute>(false)!.ContractName);

    /// <param name="catalog">The catalog.</param>
    /// <param name="settings">A record, which the stage gets back from <see cref="ConfiguredPanel.Read{T}"/>.</param>
    /// <param name="inHertz">The property of it, if any, that is given in Hz. The stage gets it in cycles a sample of each row.</param>
    public IEstimator<ITransformer> Estimator<TSettings>(TransformsCatalog catalog, TSettings settings, string? inHertz = null)
    {
        string json = SettingsJson.Write(settings);
        var given = inHertz is null ? SettingsKeyStage.Giving(catalog, json) : HertzStage.Giving(catalog, json, inHertz);
        return given.Append(Estimator(catalog));
    }

    protected abstract void Map(TInput input, TOutput output);
}

/// <summary>Gives <c>MapValue</c> a column to look up.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.SettingsKey.1")]
internal sealed class SettingsKeyStage : Stage<SettingsKeyStage.Input, SettingsKeyStage.Output>
{
    /// <summary>Gives every row the same text as its settings.</summary>
    public static IEstimator<ITransformer> Giving(TransformsCatalog catalog, string json) =>
        new SettingsKeyStage()
            .Estimator(catalog)
            .Append(
                catalog.Conversion.MapValue(nameof(ConfiguredPanel.Settings), [KeyValuePair.Create(0, json)], nameof(Output.SettingsKey))
            );

    protected override void Map(Input input, Output output) => output.SettingsKey = 0;

    internal sealed class Input
    {
        public int[] Shape { get; set; } = [];
    }

    internal sealed class Output
    {
        public int SettingsKey { get; set; }
    }
}
