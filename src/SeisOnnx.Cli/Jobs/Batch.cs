using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SeisOnnx.Cli.Output;
using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Compatibility;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Parts;

namespace SeisOnnx.Cli.Jobs;

/// <summary>Many files through one pipeline, into a folder. One that fails does not stop the rest.</summary>
/// <param name="template">The job, with a folder or a glob as its input, and folders as its output and the other files that it writes.</param>
/// <param name="force">Whether outputs that are up to date are made again.</param>
internal sealed class Batch(ProcessingJob template, bool force)
{
    private const string Done = "done",
        UpToDate = "up-to-date",
        Failed = "failed";

    private static readonly string[] SummaryFields =
    [
        "traces",
        "restoredTraces",
        "changedTraces",
        "missingTraces",
        "snrDb",
        "removedSnrDb",
        "expectedSnrDb",
        "signalSurvival",
        "primarySurvival",
    ];

    private readonly FileList _files = template.Truth is null
        ? FileList.Of(template.Input, template.Output)
        : throw new InputException("--truth is one file's. Drop it, and score each output with 'seisonnx compare'.");

    public Footprint Footprint =>
        new(
            template.Output,
            [.. _files.Names.Select(name => JobFor(name).Input), .. template.Pipeline.Files],
            [SummaryPath, .. _files.Names.SelectMany(name => JobFor(name).Writes)]
        );

    private string SummaryPath => Path.Combine(template.Output, "summary.json");

    private string Receipts => Path.Combine(template.Output, ".seisonnx");

    public Result Run(Terminal terminal, Work work)
    {
        var division = template.Division;
        var device = division.Merged > 0 ? Device.Cpu : Device.Parse(template.Device);
        DeviceChooser.Require(device);
        if (template.Format is { } format)
        {
            SampleFormats.Parse(format);
        }
        OutputFile.CreateFolder(template.Output);
        var pipeline = AsBegun(terminal);
        var settings = SettingsOf(pipeline);
        string list = TextHash.Of(string.Join('\n', _files.Names.Select(name => $"{name} {FileStamps.Of(JobFor(name).Input)}")));
        var reads = Footprint.Reads;
        using var ledger = new Ledger(
            new JobOutline(
                template.Output,
                _files.Names.Count,
                "files",
                new Dictionary<string, string>(settings) { ["the hash of the files' names, sizes and times"] = list },
                reads
            )
            {
                KeepsOwnFiles = true,
            },
            division,
            work
        );
        SortedDictionary<int, JsonNode> rows = new(ledger.Earlier().ToDictionary(file => file.Item, file => JsonNode.Parse(file.Bytes)!));
        using var runner = new SurveyRunner(device, many: true);
        var inputs = reads.Select(FileIdentity.Resolve).ToHashSet();
        foreach (int i in ledger.Todo)
        {
            terminal.Note($"File {i + 1:N0} of {_files.Names.Count:N0}: {_files.Names[i]}");
            rows[i] = Process(_files.Names[i], pipeline, settings, inputs, runner, terminal, work);
            ledger.Keep(i, () => JsonSerializer.SerializeToUtf8Bytes(rows[i]));
        }
        var result = Describe([.. rows.Values]);
        if (ledger.Part is { } part)
        {
            result.AddPart(part, template.Output);
        }
        else
        {
            OutputFile.WriteAll(SummaryPath, Encoding.UTF8.GetBytes(result.Fields(("version", 1)).ToJson() + "\n"), reads);
            result.Add("Summary", SummaryPath, ("summary", SummaryPath));
        }
        ledger.Finish();
        return result;
    }

    private static Result Describe(JsonNode[] rows)
    {
        int Count(string status) => rows.Count(row => (string?)row["status"] == status);
        static string Number(JsonNode? value) => value is null ? "" : $"{(int)value:N0}";
        string[] errors = [.. rows.Select(row => (string?)row["error"]).OfType<string>()];
        return new Result
        {
            Failure = errors.Length == 0 ? null : $"{errors.Length:N0} of {rows.Length:N0} files failed:\n{string.Join('\n', errors)}",
        }
            .Add(
                "Files",
                $"{Count(Done):N0} done, {Count(UpToDate):N0} up to date, {Count(Failed):N0} failed",
                ("done", Count(Done)),
                ("upToDate", Count(UpToDate)),
                ("failed", Count(Failed)),
                ("files", new JsonArray(rows))
            )
            .AddTable([
                ["File", "Status", "Traces", "Restored", "Processed", "Warnings"],
                .. rows.Select(row =>
                    (string[])
                        [
                            (string)row["name"]!,
                            (string)row["status"]!,
                            Number(row["traces"]),
                            Number(row["restoredTraces"]),
                            Number(row["changedTraces"]),
                            Number(row["warnings"]?.AsArray().Count),
                        ]
                ),
            ]);
    }

    // The files of one folder are all made alike, so a batch goes on with the methods of the release that began it.
    private Pipeline AsBegun(Terminal terminal)
    {
        var today = template.Pipeline;
        var begun = OldJobs.AsBegun(today, template.Output, terminal.Note);
        if (begun != today || force || !Directory.Exists(Receipts))
        {
            return begun;
        }
        var now = SettingsOf(today);
        Receipt[] outdated = [.. _files.Names.Select(ReceiptOf).Where(receipt => !receipt.HasSettings(now))];
        foreach (var (release, then) in OldJobs.AsThen(today))
        {
            var earlier = SettingsOf(then);
            if (outdated.Any(receipt => receipt.HasSettings(earlier)))
            {
                terminal.Note(
                    $"Release {release} began this batch, so it goes on with that release's methods. Pass --force to make every file anew with today's."
                );
                return then;
            }
        }
        return today;
    }

    // A receipt is held only to the keys that it has, so the options that change the output or its summary share one that all have.
    private Dictionary<string, string> SettingsOf(Pipeline pipeline) =>
        new(pipeline.Identity(template.Reading))
        {
            ["--format"] = string.Join(
                ' ',
                new[]
                {
                    template.Format,
                    pipeline.Settings.History ? "--history" : null,
                    template.Check ? "--check" : null,
                }.OfType<string>()
            ),
        };

    private Receipt ReceiptOf(string name) => new(Path.Combine(Receipts, name + ".json"));

    private static string? Within(string? folder, string name) => folder is null ? null : Path.Combine(folder, name);

    private ProcessingJob JobFor(string name) =>
        template with
        {
            Input = Path.Combine(_files.Root, name),
            Output = Path.Combine(template.Output, name),
            Report = Within(template.Report, name + ".html"),
            Removed = Within(template.Removed, name),
            Uncertainty = Within(template.Uncertainty, name),
            SaveAnalysis = Within(template.SaveAnalysis, name + ".yaml"),
            TraceList = Within(template.TraceList, name + ".json"),
            Division = new Division { Log = template.Division.Log },
        };

    private JsonObject Process(
        string name,
        Pipeline pipeline,
        Dictionary<string, string> settings,
        HashSet<string> inputs,
        SurveyRunner runner,
        Terminal terminal,
        Work work
    )
    {
        var (job, row) = (JobFor(name) with { Pipeline = pipeline }, new Result().Fields(("name", name)));
        var receipt = ReceiptOf(name);
        string[] reads = [.. new[] { job.Input, template.Pipeline.Settings.Condition }.OfType<string>()];
        try
        {
            work.Cancellation.ThrowIfCancellationRequested();
            using var held = receipt.Hold(terminal.Note, work.Cancellation);
            if (!force && receipt.Outcome(settings, [.. reads, .. job.Writes]) is { } earlier)
            {
                earlier["status"] = UpToDate;
                return earlier;
            }
            foreach (string path in job.Writes)
            {
                OutputFile.CreateFolder(
                    inputs.Contains(FileIdentity.Resolve(path))
                        ? throw new InputException(
                            $"The output {path} is another of the inputs, which would be lost. Choose another folder."
                        )
                        : Path.GetDirectoryName(path)!
                );
            }
            var (stamps, warned) = (receipt.Stamp(reads), terminal.Warnings.Count);
            var fields = job.Run(terminal, work, runner).Json;
            row.Fields([
                ("status", Done),
                .. SummaryFields.Where(fields.ContainsKey).Select(key => (key, fields[key]?.DeepClone())),
                ("warnings", Result.Node(terminal.Warnings.Skip(warned))),
            ]);
            receipt.Save(settings, stamps, job.Writes, row.Json);
            return row.Json;
        }
        catch (Exception fault) when (work.Cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(
                $"Interrupted at {name}. What is done is kept in {template.Output}. Run the same command again to go on.",
                fault,
                work.Cancellation
            );
        }
        catch (Exception fault)
        {
            string message = Tool.CauseOf(fault).Message;
            message = message.Contains(Path.GetFileName(name), StringComparison.Ordinal) ? message : $"{job.Input}: {message}";
            terminal.Note($"error: {message}");
            return new Result().Fields(("name", name), ("status", Failed), ("error", message)).Json;
        }
    }
}
