using Cake.Core.IO;

namespace SeisOnnx.Cake;

/// <summary>The options of <c>seisonnx preview</c>.</summary>
public sealed class SeisOnnxPreviewSettings : SeisOnnxJobSettings
{
    /// <summary>The shots, CDPs or inlines to show, such as "5,40:44". The default is typical ones, and those that change most.</summary>
    public string? Gathers { get; set; }

    /// <summary>The traces to show, counted from 1, such as "101:180".</summary>
    public string? Traces { get; set; }

    /// <summary>The values to try, by an option's name, such as "strength", or by a dotted key of the YAML. Several entries multiply.</summary>
    public IDictionary<string, string[]> Vary { get; } = new Dictionary<string, string[]>();

    /// <summary>What an earlier job found, edited or not, to take in place of finding it.</summary>
    public FilePath? Analysis { get; set; }

    /// <summary>A YAML file to write with what the first variant found from the survey.</summary>
    public FilePath? SaveAnalysis { get; set; }
}
