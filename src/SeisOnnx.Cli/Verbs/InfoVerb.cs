using System.CommandLine;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Segy;

namespace SeisOnnx.Cli.Verbs;

internal sealed class InfoVerb : Verb
{
    private readonly Argument<string> _input;
    private readonly Option<bool> _text;
    private readonly Func<ParseResult, ReadOptions> _reading;

    public InfoVerb()
        : base("info", "Describes a seismic file or a model.", "line.sgy")
    {
        _input = Positional("IN", "A SEG-Y, SEG-2, SU or NumPy file, an ONNX model, or a shipped model's name.");
        _text = Declare<bool>("--text", "Also print a SEG-Y file's text header, or a SEG-2 file's strings.");
        _reading = this.DeclareReading();
    }

    protected override Result Run(ParseResult parsed, Terminal terminal, Work work)
    {
        string path = parsed.GetRequiredValue(_input);
        if (File.Exists(path) ? ModelFile.Marks(path) : ModelFile.Shipped.Contains(path))
        {
            return Describe(ModelFile.Load(File.Exists(path) ? Path.GetFullPath(path) : path));
        }
        using var survey = Survey.Open(path, _reading(parsed), work);
        terminal.Warn([.. survey.Warnings, .. StrayStations.Warnings(survey.Table)]);
        var (layout, index) = (survey.File.Layout, survey.Index);
        int damaged = index.Count(TraceState.Damaged);
        var result = new Result()
            .Add("File", path, ("file", path))
            .Add(FormatOf(layout))
            .Add(
                "Size",
                $"{survey.Traces:N0} traces of {survey.Samples:N0} samples",
                ("traces", survey.Traces),
                ("samples", survey.Samples)
            )
            .Add(
                "Interval",
                layout.IntervalMicroseconds > 0 ? $"{layout.IntervalMicroseconds:G7} microseconds" : "not stated",
                ("sampleIntervalMicroseconds", layout.IntervalMicroseconds)
            )
            .Add(
                "Geometry",
                survey.Description,
                ("geometry", survey.Geometry.Kind.ToString().ToLowerInvariant()),
                ("geometryDescription", survey.Description),
                ("gathers", survey.Geometry.Grids.Count)
            )
            .Add(
                "Missing",
                $"{survey.MissingTraces:N0} traces ({100.0 * survey.MissingTraces / survey.Traces:0.#}%)"
                    + (damaged > 0 ? $"; {damaged:N0} more have NaN, infinite or null samples" : ""),
                ("missingTraces", survey.MissingTraces),
                ("damagedTraces", damaged)
            )
            .Add(
                "Amplitudes",
                index.LiveTraces == 0 ? "none" : $"{index.Minimum:G5} to {index.Maximum:G5}, RMS {index.Rms:G5}",
                ("minimum", Result.Number(index.Minimum)),
                ("maximum", Result.Number(index.Maximum)),
                ("rms", Result.Number(index.Rms))
            );
        AddFindings(result, survey);
        if (parsed.GetValue(_text) && layout.Container == Container.Segy)
        {
            string[] lines = TextHeader.Lines(survey.File.ReadFront().AsSpan(0, BinaryHeader.TextBytes));
            result
                .AddTable(lines.Select(line => (string[])[line]))
                .Fields(("textHeader", new JsonArray([.. lines.Select(line => JsonValue.Create(line))])));
        }
        return result;
    }

    private static Result FormatOf(TraceLayout layout)
    {
        string revision = layout.Container == Container.Segy ? $" revision {layout.Revision}" : "";
        string name = layout.Seg2 is null ? layout.ContainerName + revision : "SEG-2";
        string samples = layout.Seg2?.SampleFormats ?? layout.Codec.Format.Name();
        string order = layout.Seg2?.BigEndian ?? layout.Codec.BigEndian ? "big" : "little";
        return new Result().Add(
            "Format",
            $"{name}, {samples} samples, {order}-endian",
            ("container", layout.Seg2 is null ? layout.Container.ToString().ToLowerInvariant() : "seg2"),
            ("sampleFormat", samples),
            ("byteOrder", order)
        );
    }

    private static void AddFindings(Result result, Survey survey)
    {
        foreach (string finding in survey.Remarks)
        {
            result.Add("Found", finding);
        }
        result.Fields(
            ("auxiliaryTraces", survey.Index.Count(TraceRole.Auxiliary)),
            ("paddingTraces", survey.Index.Count(TraceRole.Padding)),
            ("findings", new JsonArray([.. survey.Remarks.Select(finding => JsonValue.Create(finding))]))
        );
    }

    private static Result Describe(ModelFile model) =>
        new Result()
            .Add(
                "Model",
                $"{model.Name}, format {model.Info.Format}{(model.Info.IsSelfContained ? ", self-contained" : "")}",
                ("model", model.Name)
            )
            .Add("Task", model.Info.Task.Name(), ("task", model.Info.Task.Name()))
            .Add(
                "Inputs",
                $"{model.Info.Inputs.Name}, {model.Info.Inputs.Channels} channels",
                ("inputs", model.Info.Inputs.Name),
                ("channels", model.Info.Inputs.Channels)
            )
            .Add("Weights", $"{model.Weights:N0}", ("weights", model.Weights))
            .Add(
                "Size multiple",
                $"{model.Info.TraceMultiple} traces, {model.Info.SampleMultiple} samples",
                ("traceMultiple", model.Info.TraceMultiple),
                ("sampleMultiple", model.Info.SampleMultiple)
            )
            .Add(
                "Halo",
                $"{model.Info.TraceHalo} traces, {model.Info.SampleHalo} samples",
                ("traceHalo", model.Info.TraceHalo),
                ("sampleHalo", model.Info.SampleHalo)
            )
            .Add("SHA-256", model.Sha256, ("sha256", model.Sha256));
}
