using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.ML;
using Microsoft.ML.Transforms;
using SeisOnnx.Models;

namespace SeisOnnx.ML.Stages;

/// <summary>
/// A step of a chain. ML.NET saves only a custom mapping's contract name, so a stage has no state: its settings reach it as a JSON column,
/// which a stock <c>MapValue</c> carries through saving and loading. A contract name ends in its format version.
/// </summary>
internal abstract class Stage<TInput, TOutput> : CustomMappingFactory<TInput, TOutput>
    where TInput : class, new()
    where TOutput : class, new()
{
    public override Action<TInput, TOutput> GetMapping() => Map;

    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog) =>
        catalog.CustomMapping(
            GetMapping(),
            (
                (CustomMappingFactoryAttributeAttribute)
                    GetType().GetCustomAttributes(typeof(CustomMappingFactoryAttributeAttribute), false)[0]
            ).ContractName
        );

    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog, StageSettings settings) =>
        new SettingsKeyStage()
            .Estimator(catalog)
            .Append(
                catalog.Conversion.MapValue(
                    nameof(ConfiguredPanel.Settings),
                    [KeyValuePair.Create(0, settings.ToJson())],
                    nameof(SettingsKeyStage.Output.SettingsKey)
                )
            )
            .Append(Estimator(catalog));

    protected abstract void Map(TInput input, TOutput output);
}

/// <summary>Gives <c>MapValue</c> a column to look up.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.SettingsKey.1")]
internal sealed class SettingsKeyStage : Stage<SettingsKeyStage.Input, SettingsKeyStage.Output>
{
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

/// <summary>The settings of whichever stage follows.</summary>
internal sealed record StageSettings
{
    public string? Mask { get; init; }

    public int Seed { get; init; }

    public string? Method { get; init; }

    public int Iterations { get; init; }

    public string? Inputs { get; init; }

    public int[]? Multiple { get; init; }

    public int[]? Halo { get; init; }

    public int Dimensions { get; init; }

    public int Samples { get; init; }

    /// <summary>The lowest and highest frequency, in cycles a sample.</summary>
    public double[]? Band { get; init; }

    public double Corner { get; init; }

    public double Noise { get; init; }

    public double Rms { get; init; }

    [JsonIgnore]
    public InputScheme Scheme =>
        InputScheme.All.GetValueOrDefault(Inputs!)
        ?? throw new InputException($"The saved chain wants the inputs '{Inputs}', which this release cannot prepare. Update SeisOnnx.");

    public string ToJson() => JsonSerializer.Serialize(this, StageJson.Default.StageSettings);
}

[JsonSerializable(typeof(StageSettings))]
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault
)]
internal sealed partial class StageJson : JsonSerializerContext;

internal class ConfiguredPanel : SeismicPanel
{
    public string Settings { get; set; } = "";

    public StageSettings ReadSettings() => JsonSerializer.Deserialize(Settings, StageJson.Default.StageSettings)!;
}

/// <summary>Asking for the gain makes a chain that forgot to normalise fail at once, when it is fitted.</summary>
internal class NormalizedPanel : ConfiguredPanel
{
    public int GainPower { get; set; }
}

internal class SamplesColumn
{
    public float[] Samples { get; set; } = [];
}

internal sealed class EstimateColumns : SamplesColumn
{
    /// <summary>Whether the estimate stands for the recorded traces too, which are then not put back.</summary>
    public bool ReplacesAll { get; set; }
}

internal class SamplesAndStates : SamplesColumn
{
    public byte[] States { get; set; } = [];
}
