using System.Text;
using SeisOnnx.Files;
using SeisOnnx.ML.Steps;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Pipelines;

/// <summary>What a job found of its survey. Correct a value, or delete it to have it found anew.</summary>
internal sealed record AnalysisFile
{
    public const int FormatVersion = 1;

    public int Version { get; init; } = FormatVersion;

    /// <summary>One item for each stage that analyses its input, in the stages' order. A stage without one analyses its input anew.</summary>
    public Analysis[] Analyses { get; init; } = [];

    /// <summary>The steps, each with what a file gives of its analysis.</summary>
    public static Step[] Give(string path, IReadOnlyList<Step> steps)
    {
        var root = YamlReader.ReadFile(path);
        var analyses = YamlBinder.Bind<AnalysisFile>(root, FormatVersion, []).Analyses;
        Step[] given = [.. steps.Select(step => step with { Given = null })];
        foreach (var (i, analysis) in analyses.Index())
        {
            int taker = Array.FindIndex(given, step => step.Given is null && step.Takes(analysis));
            if (taker < 0)
            {
                var listed = ((YamlMap)root)["analyses"]!;
                throw (listed is YamlList list ? list.Items[i] : listed).Fault(
                    $"no stage of this job takes the analysis '{AnalysisTableAttribute.NameOf(analysis.GetType())}'. "
                        + "Delete it, or give the file to the verb and the method that saved it."
                );
            }
            given[taker] = given[taker] with { Given = analysis };
        }
        return given;
    }

    /// <summary>Writes the analyses of a pipeline that has run.</summary>
    public static void Save(string path, Pipeline analysed, IEnumerable<string> inputs)
    {
        var file = new AnalysisFile { Analyses = [.. analysed.Steps.Select(step => step.Found).OfType<Analysis>()] };
        string text = $"""
            # What SeisOnnx {Release.Version} found. Correct a value, or delete it to have it found anew, and pass this file as --analysis.
            # 'seisonnx unpack' writes schemas/analysis.json, which explains each key.
            {YamlWriter.Write(file)}
            """;
        OutputFile.WriteAll(path, Encoding.UTF8.GetBytes(text), inputs);
    }
}
