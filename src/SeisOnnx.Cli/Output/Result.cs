using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SeisOnnx.Metrics;

namespace SeisOnnx.Cli.Output;

/// <summary>What a verb found, both as labelled lines for a person and as fields for <c>--json</c>.</summary>
internal sealed class Result
{
    private static readonly JsonSerializerOptions Records = new(JsonSerializerDefaults.Web)
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    private readonly List<string> _after = [];

    public JsonObject Json { get; } = [];

    public List<(string Label, string Text)> Lines { get; } = [];

    /// <summary>Why the exit status is a failing one, although there is a result to print.</summary>
    public string? Failure { get; init; }

    /// <summary>JSON has no infinity or NaN, so those become null.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    /// <summary>A record, or a list of them, with its keys in camel case.</summary>
    public static JsonNode? Node<T>(T value) => JsonSerializer.SerializeToNode(value, Records);

    public Result Add(string label, string text, params ReadOnlySpan<(string Key, JsonNode? Value)> fields)
    {
        Lines.Add((label, text));
        return Fields(fields);
    }

    public Result Fields(params ReadOnlySpan<(string Key, JsonNode? Value)> fields)
    {
        foreach (var (key, value) in fields)
        {
            Json[key] = value;
        }
        return this;
    }

    public Result AddScores(Recovery? whole, Recovery? removed)
    {
        static string Text(Recovery score) => score.Samples == 0 ? "none" : $"SNR {score.SnrDb:F2} dB, RMSE {score.Rmse:G4}";
        if (whole is { } all)
        {
            Add("All traces", Text(all), ("snrDb", Number(all.SnrDb)), ("rmse", Number(all.Rmse)));
        }
        return removed is { } part
            ? Add("Removed traces", Text(part), ("removedSnrDb", Number(part.SnrDb)), ("removedRmse", Number(part.Rmse)))
            : this;
    }

    /// <summary>Adds a table below the lines, with its first column to the left and the others to the right.</summary>
    public Result AddTable(IEnumerable<string[]> table)
    {
        string[][] rows = [.. table];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        _after.AddRange([
            "",
            .. rows.Select(row =>
                string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])))
                    .TrimEnd()
            ),
        ]);
        return this;
    }

    public string ToJson() => Json.ToJsonString(Indented);

    public override string ToString() => string.Join('\n', Lines.Select(line => $"{line.Label + ":",-17}{line.Text}").Concat(_after));
}
