using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using SeisOnnx.ML.Tiling;

namespace SeisOnnx.ML.Stages;

/// <summary>The settings of the stages of release 0.1.0, as its saved chains hold them. A new stage has a record of its own.</summary>
internal sealed record StageSettings
{
    public string? Mask { get; init; }

    public int Seed { get; init; }

    public string? Method { get; init; }

    public int Iterations { get; init; }

    public int Samples { get; init; }

    /// <summary>The lowest and highest frequency, in cycles a sample.</summary>
    public double[]? Band { get; init; }

    public double Corner { get; init; }

    public double Noise { get; init; }

    public double Rms { get; init; }
}

/// <summary>A stage's settings as the text of a column.</summary>
internal static class SettingsJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        TypeInfoResolver = JsonTypeInfoResolver.Combine(CompiledSettings.Default, new DefaultJsonTypeInfoResolver()),
    };

    public static string Write<T>(T settings) => JsonSerializer.Serialize(settings, Options);

    public static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    public static string KeyOf(string property) => Options.PropertyNamingPolicy!.ConvertName(property);
}

/// <summary>The default chains' settings need no reflection, which would slow the start.</summary>
[JsonSerializable(typeof(StageSettings))]
[JsonSerializable(typeof(TileSettings))]
internal sealed partial class CompiledSettings : JsonSerializerContext;
