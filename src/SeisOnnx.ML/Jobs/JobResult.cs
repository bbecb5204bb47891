using SeisOnnx.Metrics;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;
using SeisOnnx.Reports;

namespace SeisOnnx.ML;

/// <summary>What a <see cref="ProcessingJob"/> did.</summary>
public sealed class JobResult
{
    private readonly List<object> _findings = [];

    internal JobResult() { }

    /// <summary>The counts of traces, and an experiment's scores. It is null for a shard, which writes no output.</summary>
    public ProcessingResult? Processing { get; internal set; }

    /// <summary>The expected SNR, if the job was to check.</summary>
    public TrustReport? Trust { get; internal set; }

    /// <summary>The evidence on the removal of multiples, if the job was to check that.</summary>
    public MultiplesCheck? Multiples => Find<MultiplesCheck>();

    /// <summary>The scores, if the job had a truth.</summary>
    public Comparison? Scores { get; internal set; }

    /// <summary>Where the networks really ran, such as "cuda:0". It is "cpu" also if none ran.</summary>
    public string Device { get; internal set; } = "cpu";

    /// <summary>Whatever was doubtful in the input or the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    internal Result Summary { get; } = new();

    internal PartSummary? Part { get; set; }

    /// <summary>What a stage found, or null if no stage of the job finds such a thing. Where several do, it is the last one's.</summary>
    /// <typeparam name="T">One of the classes whose names end in Findings, such as <c>CleaningFindings</c> or <c>PrestackFindings</c>.</typeparam>
    public T? Find<T>()
        where T : class => _findings.OfType<T>().LastOrDefault();

    internal void Add(StepReport report)
    {
        _findings.AddRange(report.Findings);
        report.Describe(Summary);
    }

    /// <summary>The lines that the tool prints.</summary>
    public override string ToString() => Summary.ToString();
}
