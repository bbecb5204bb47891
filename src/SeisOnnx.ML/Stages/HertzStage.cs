using System.Text.Json.Nodes;
using Microsoft.ML;
using Microsoft.ML.Transforms;

namespace SeisOnnx.ML.Stages;

/// <summary>Turns a setting in Hz into cycles a sample, by each row's own sample interval. So one saved chain suits every file.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Hertz.1")]
internal sealed class HertzStage : Stage<HertzStage.Input, HertzStage.Output>
{
    private const string Marker = "inHertz",
        Remedy = $"Load the rows with LoadWithGeometry, or make them of the class {nameof(SurveyPanel)} and set its SampleInterval.";

    /// <summary>Gives every row these settings, with one property, a number or a list of them, in its own cycles a sample.</summary>
    public static IEstimator<ITransformer> Giving(TransformsCatalog catalog, string json, string property)
    {
        var settings = JsonNode.Parse(json)!;
        settings[Marker] = SettingsJson.KeyOf(property);
        return new NeedingInterval(SettingsKeyStage.Giving(catalog, settings.ToJsonString()).Append(new HertzStage().Estimator(catalog)));
    }

    protected override void Map(Input input, Output output)
    {
        if (!(input.SampleInterval > 0))
        {
            throw new InputException($"The chain has a setting in Hz, and a row's sample interval is {input.SampleInterval}. {Remedy}");
        }
        JsonNode Cycles(JsonNode? hertz) => (double)hertz! * input.SampleInterval;
        var settings = JsonNode.Parse(input.Settings)!;
        string key = (string)settings[Marker]!;
        settings[key] = settings[key] is JsonArray list ? new JsonArray([.. list.Select(Cycles)]) : Cycles(settings[key]);
        output.Settings = settings.ToJsonString();
    }

    internal class Output
    {
        public string Settings { get; set; } = "";
    }

    internal sealed class Input : Output
    {
        public double SampleInterval { get; set; }
    }

    // ML.NET's own message for an absent column gives no remedy.
    private sealed class NeedingInterval(IEstimator<ITransformer> inner) : IEstimator<ITransformer>
    {
        public ITransformer Fit(IDataView input) => inner.Fit(input);

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) =>
            inputSchema.Any(column => column.Name == nameof(Input.SampleInterval))
                ? inner.GetOutputSchema(inputSchema)
                : throw new InputException($"The chain has a setting in Hz, and the rows have no sample interval. {Remedy}");
    }
}
