using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.Reports;

namespace SeisOnnx.Training;

/// <summary>A model that was taught a process, and how well it did on examples that it never trained on.</summary>
public sealed class LearnResult
{
    internal LearnResult(ModelFile file, LessonReport report, IReadOnlyList<string> warnings)
    {
        File = file;
        Report = report;
        Warnings = warnings;
        Summary = report.Describe();
    }

    /// <summary>The mean SNR in dB against the process's own result, on what was held out and with every trace at one level.</summary>
    public double ExpectedSnrDb => Report.ExpectedSnrDb;

    /// <summary>The same for a plain matching filter or, where decimated gathers are restored, for the default network.</summary>
    public double BaselineSnrDb => Report.BaselineSnrDb;

    /// <summary>The training steps taken.</summary>
    public int Steps => Report.Steps;

    /// <summary>Whether it does clearly better on the examples that it saw than on the others.</summary>
    public bool NeedsMoreExamples => Report.NeedsMoreExamples;

    /// <summary>Whether it was still gaining when its time ended.</summary>
    public bool NeedsMoreTime => Report.NeedsMoreTime;

    /// <summary>Whatever was doubtful in the files or the result.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ModelFile File { get; }

    internal LessonReport Report { get; }

    internal Result Summary { get; }

    /// <summary>Writes the model as an ONNX file.</summary>
    public void SaveModel(string path) => OutputFile.WriteAll(path, File.Bytes());

    /// <summary>The lines that the tool prints.</summary>
    public override string ToString() => Summary.ToString();

    internal HtmlPage Page(string title)
    {
        var page = new HtmlPage(title, "report")
            .Lines(Summary.Lines)
            .Heading("Warnings", Warnings.Count == 0 ? "None." : null)
            .Warnings(Warnings);
        return Report.Pictures.Aggregate(page, (all, section) => all.Section(section));
    }
}
