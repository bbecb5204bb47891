using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SeisOnnx.Metrics;

namespace SeisOnnx.Reports;

/// <summary>What a job or a verb found, both as labelled lines for a person and as fields for <c>--json</c>.</summary>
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

    /// <summary>Adds the lines and the fields of another.</summary>
    public Result Add(Result other)
    {
        Lines.AddRange(other.Lines);
        return Fields([.. other.Json.Select(field => (field.Key, field.Value?.DeepClone()))]);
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

    public Result AddComparison(Comparison scores) =>
        AddScores(scores.Whole, scores.Removed)
            .Add("Peak SNR", $"{scores.PsnrDb:F2} dB", ("psnrDb", Number(scores.PsnrDb)))
            .AddSimilarity(scores.Similarity);

    public Result AddSimilarity(Similarity score) =>
        Add(
            "Structure",
            score.Scales == 0
                ? $"not scored: SSIM needs {StructuralSimilarity.Window} traces and samples, and a truth that is not constant"
                : $"SSIM {score.Ssim:F4}, MS-SSIM {score.MsSsim:F4}{(score.Scales < 5 ? $" over {score.Scales} of the 5 scales, as the image is too small for more" : "")}",
            ("ssim", Number(score.Ssim)),
            ("msSsim", Number(score.MsSsim)),
            ("msSsimScales", score.Scales)
        );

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

    public override string ToString() => string.Join('\n', Lines.Select(line => $"{line.Label + ":", -17}{line.Text}").Concat(_after));
}
