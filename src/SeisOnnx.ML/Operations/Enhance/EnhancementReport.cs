using SeisOnnx.Enhancement;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Operations;

/// <summary>Says which low-pass was undone or, where the band was left alone, how much noise was removed.</summary>
internal sealed class EnhancementReport(EnhancementFindings found, string? warning = null) : StepReport
{
    // Only the noisiest stacks lose more than this share.
    private const double MuchRemoved = 0.4;

    public override IEnumerable<object> Findings => [found];

    public override IEnumerable<string> Warnings => warning is null ? [] : [warning];

    public static EnhancementReport? OfSharpening(FinishedPass done, EnhanceAnalysis analysis) =>
        analysis is { CornerHz: null, CornerCyclesPerSample: null }
            ? null
            : new(new() { CornerHz = analysis.CornerHz, CornerCyclesPerSample = analysis.CornerIn(done.Plan.Survey, 0) });

    public static EnhancementReport OfDenoising(FinishedPass done)
    {
        var removed = RemovedEnergy.Of(done.Plan.Survey, done.Rows.Windows, done.Output, done.States);
        string warning =
            $"With its weak parts counted like its loud ones, {done.Plan.Survey.Path} lost {100 * removed.EvenShare:F0}% of its energy as noise. "
            + "That suits a very noisy stack, but chaotic reflections would have gone too. Look at what --removed writes.";
        return new(new() { RemovedDb = 10 * Math.Log10(removed.Share) }, removed.EvenShare > MuchRemoved ? warning : null);
    }

    public override void Describe(Result result)
    {
        if (found.CornerCyclesPerSample is { } cycles)
        {
            string corner = found.CornerHz is { } hertz ? $"{hertz:0.###} Hz" : $"{cycles:0.####} cycles a sample";
            result.Add(
                "Band",
                cycles > 0.5
                    ? $"hardly widened, as the corner of {corner} lies above the Nyquist frequency"
                    : $"widened by undoing a low-pass with its corner at {corner}",
                ("cornerHz", Result.Number(found.CornerHz)),
                ("cornerCyclesPerSample", Result.Number(cycles))
            );
        }
        if (found.RemovedDb is { } removed)
        {
            result.Add(
                "Noise removed",
                double.IsFinite(removed)
                    ? $"{removed:F1} dB relative to the input, or {100 * Math.Pow(10, removed / 10):F1}% of its energy"
                    : "none",
                ("removedDb", Result.Number(Math.Round(removed, 2)))
            );
        }
    }
}
