using Cake.Core.IO;
using Cake.Core.Tooling;

namespace SeisOnnx.Cake;

/// <summary>What every alias takes.</summary>
public class SeisOnnxSettings : ToolSettings
{
    /// <summary>The most threads to use.</summary>
    public int? Threads { get; set; }
}

/// <summary>What the aliases take that run a YAML file.</summary>
public abstract class SeisOnnxJobSettings : SeisOnnxSettings
{
    /// <summary>"auto", "cpu", "cuda" or "cuda:N".</summary>
    public string? Device { get; set; }

    /// <summary>Changes to the YAML, by dotted key.</summary>
    public IDictionary<string, string> Set { get; } = new Dictionary<string, string>();
}

/// <summary>The options of <c>seisonnx convert</c>.</summary>
public sealed class SeisOnnxConvertSettings : SeisOnnxSettings
{
    /// <summary>The output's sample format, such as "ieee", if not the input's.</summary>
    public string? Format { get; set; }

    /// <summary>SPS files or tables, from which positions, elevations, offsets and CDP numbers are filled in.</summary>
    public IList<FilePath> Geometry { get; } = [];

    /// <summary>The distance between CDPs, if not half that between receivers.</summary>
    public double? BinMetres { get; set; }
}

/// <summary>The options of <c>seisonnx train</c>.</summary>
public sealed class SeisOnnxTrainSettings : SeisOnnxJobSettings
{
    /// <summary>The run's folder. The default is runs/ and the recipe's name.</summary>
    public DirectoryPath? Output { get; set; }

    /// <summary>A folder of field data.</summary>
    public DirectoryPath? Data { get; set; }

    /// <summary>The steps in all, if not the recipe's.</summary>
    public int? Steps { get; set; }

    /// <summary>Goes on from the folder's checkpoint, if it has one.</summary>
    public bool Resume { get; set; }
}

/// <summary>The options of <c>seisonnx run</c>.</summary>
public class SeisOnnxRunSettings : SeisOnnxJobSettings
{
    /// <summary>A shipped model's name, or a file, for the pipeline's first generator.</summary>
    public string? Model { get; set; }

    /// <summary>The labels or probabilities that a conditional model needs.</summary>
    public FilePath? Condition { get; set; }

    /// <summary>For the pipeline "match": the multiples that another system predicted.</summary>
    public FilePath? Prediction { get; set; }

    /// <summary>For a pipeline with the stage "radon": the stacking velocities of gathers before NMO.</summary>
    public FilePath? RadonVelocity { get; set; }

    /// <summary>For a pipeline with the stage "radon": the residual moveout in ms above which an event is a multiple.</summary>
    public double? RadonCutMs { get; set; }

    /// <summary>A file to score the result against.</summary>
    public FilePath? Truth { get; set; }

    /// <summary>A page with pictures and scores to write.</summary>
    public FilePath? Report { get; set; }

    /// <summary>The output's sample format, such as "ieee", if not the input's.</summary>
    public string? Format { get; set; }

    /// <summary>Scales what is subtracted: 0 returns the input, and 1 is the default.</summary>
    public double? Strength { get; set; }

    /// <summary>A file to write with the input less the output.</summary>
    public FilePath? Removed { get; set; }

    /// <summary>Writes only these shots, CDPs or inlines, such as "5,40:44".</summary>
    public string? Gathers { get; set; }

    /// <summary>Writes only these traces, counted from 1, such as "101:180".</summary>
    public string? Traces { get; set; }

    /// <summary>What an earlier job found, edited or not, to take in place of finding it.</summary>
    public FilePath? Analysis { get; set; }

    /// <summary>A YAML file to write with what was found from the survey.</summary>
    public FilePath? SaveAnalysis { get; set; }

    /// <summary>A file to write with the standard deviation of each restored sample's error.</summary>
    public FilePath? Uncertainty { get; set; }

    /// <summary>A JSON file to write with the restored, replaced and reversed traces.</summary>
    public FilePath? TraceList { get; set; }

    /// <summary>Adds the release and the settings to the SEG-Y text header.</summary>
    public bool History { get; set; }

    /// <summary>Tests the result, on hidden traces or with added reflections.</summary>
    public bool Check { get; set; }

    /// <summary>Of many files, also makes those that are up to date.</summary>
    public bool Force { get; set; }
}

/// <summary>How a model is scored.</summary>
public sealed class SeisOnnxScoreSettings : SeisOnnxRunSettings
{
    /// <summary>A pipeline that measures, or any pipeline if there is a truth. The default removes half the traces and restores them.</summary>
    public string Pipeline { get; set; } = "experiment";

    /// <summary>The field of the tool's JSON that is the score, such as "snrDb" or "ssim". The default is "removedSnrDb" if there is one, and else "snrDb".</summary>
    public string? Measure { get; set; }
}
