using SeisOnnx.Files;
using SeisOnnx.ML.Jobs;
using SeisOnnx.Reports;

namespace SeisOnnx.ML;

/// <summary>One way to process a file, which a <see cref="PreviewJob"/> compares with others.</summary>
/// <param name="Name">What the page calls it, such as "strength=0.5".</param>
/// <param name="Pipeline">The stages, with their settings.</param>
public sealed record PreviewVariant(string Name, Pipeline Pipeline)
{
    /// <summary>What the page shows as the way to run it on the whole file.</summary>
    public string? Command { get; init; }
}

/// <summary>
/// Tries some pipelines on a few gathers, and writes one self-contained page to compare them. Each gives there what its whole job would.
/// The file is indexed once, and variants that differ only in strength share one analysis.
/// </summary>
/// <param name="Variants">At most 24.</param>
/// <param name="Input">A SEG-Y, SU or NumPy file.</param>
/// <param name="Report">The page to write.</param>
public sealed record PreviewJob(IReadOnlyList<PreviewVariant> Variants, string Input, string Report)
{
    internal const int MostVariants = 24;

    /// <summary>The shots, CDPs or inlines to show, such as "5,40:44". The default is typical ones, and those that change most.</summary>
    public string? Gathers { get; init; }

    /// <summary>The traces to show instead, counted from 1, such as "101:180".</summary>
    public string? Traces { get; init; }

    /// <summary>How the input is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The sample format that results are rounded to, such as "ieee", if not the input's.</summary>
    public string? Format { get; init; }

    /// <summary>"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</summary>
    public string Device { get; init; } = "auto";

    /// <summary>A YAML file to write with what the first variant found of the survey, for <see cref="Pipeline.WithAnalysis"/>.</summary>
    public string? SaveAnalysis { get; init; }

    /// <summary>Receives notes on what was found and where the network runs.</summary>
    public Action<string>? Log { get; init; }

    internal string[] Reads => [Input, .. Variants.SelectMany(variant => variant.Pipeline.Files).Distinct()];

    /// <summary>Runs the variants and writes the page.</summary>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The input or a variant is at fault, or the page would hold too much.</exception>
    public PreviewResult Run(Work? work = null) => PreviewRun.Execute(this, work ?? new Work());

    internal static void RequireCount(double variants)
    {
        if (variants is < 1 or > MostVariants)
        {
            throw new InputException(
                $"A preview compares 1 to {MostVariants} variants, and this one has {variants:N0}. Vary fewer values."
            );
        }
    }

    /// <summary>The checks that cost nothing.</summary>
    internal void Require()
    {
        RequireCount(Variants.Count);
        _ = new Pipelines.PipelineSettings
        {
            Gathers = Gathers is null ? [] : [Gathers],
            Traces = Traces is null ? [] : [Traces],
        }.Selection;
        if (Reading.FillGaps && Variants.DistinctBy(variant => variant.Pipeline.Steps.Any(step => step.RestoresGathers)).Count() > 1)
        {
            throw new InputException(
                "--fill-gaps creates absent shots only for the variants that restore across gathers, so their traces differ. Preview those apart."
            );
        }
        InputFile.Open(Input).Dispose();
        string[] writes = SaveAnalysis is null ? [Report] : [Report, SaveAnalysis];
        foreach (var (i, path) in writes.Index())
        {
            OutputFile.Require(path, Reads.Concat(writes.Take(i)));
            new OutputFile(path).Dispose();
        }
    }
}

/// <summary>What one variant did to the gathers that are shown.</summary>
public sealed class VariantResult
{
    internal VariantResult(PreviewVariant variant) => Variant = variant;

    /// <summary>The variant.</summary>
    public PreviewVariant Variant { get; }

    /// <summary>The energy that it removed, in dB of the input's: -20 is a hundredth. It is null if nothing was removed.</summary>
    public double? RemovedDb { get; internal init; }

    /// <summary>The share that is left of weak added reflections, in the pass that keeps least; or null if no pass has such a check.</summary>
    public double? SignalSurvival { get; internal init; }

    /// <summary>Whatever was doubtful in its result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal IReadOnlyList<GatherChange> Gathers { get; init; } = [];
}

/// <summary>What a <see cref="PreviewJob"/> found.</summary>
public sealed class PreviewResult
{
    internal PreviewResult(IReadOnlyList<VariantResult> variants, IReadOnlyList<string> warnings, Result summary)
    {
        Variants = variants;
        Warnings = warnings;
        Summary = summary;
    }

    /// <summary>In the job's order.</summary>
    public IReadOnlyList<VariantResult> Variants { get; }

    /// <summary>Whatever was doubtful in the input or in any variant. A warning that only some variants have names them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Result Summary { get; }

    /// <summary>The lines that the tool prints.</summary>
    public override string ToString() => Summary.ToString();
}
