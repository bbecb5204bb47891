using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx.Metrics;

/// <summary>How close one file is to another.</summary>
/// <param name="Whole">The score over every trace that is live in the truth.</param>
/// <param name="Removed">The score over those that are missing in the masked file, if one was given.</param>
/// <param name="PsnrDb">20 log10 of the truth's range over the RMSE.</param>
public sealed record Comparison(Recovery Whole, Recovery? Removed, double PsnrDb)
{
    /// <summary>SSIM and MS-SSIM: in 3D for a cube, and for gathers the mean over them.</summary>
    public Similarity Similarity { get; init; }

    /// <summary>Compares two surveys trace by trace, in file order. Auxiliary traces, and those that are missing in the truth, are left out.</summary>
    /// <exception cref="InputException">The surveys differ in size.</exception>
    public static Comparison Of(Survey truth, Survey estimate, Survey? masked = null, Work? work = null)
    {
        truth.RequireLiveTraces();
        estimate.RequireSizeOf(truth);
        masked?.RequireSizeOf(truth);
        SortedDictionary<int, (Recovery Whole, Recovery Removed)> blocks = [];
        truth.File.Visit(work ?? new Work(), "Comparing", (first, count, records) =>
        {
            byte[] others = new byte[count * estimate.File.Layout.RecordBytes];
            estimate.File.ReadRecords(first, others);
            float[] expected = new float[truth.Samples],
                actual = new float[truth.Samples];
            (Recovery whole, Recovery removed) = (default, default);
            for (int i = 0; i < count; i++)
            {
                if (truth.Index.IsLive(first + i))
                {
                    Decode(truth, first, i, records, expected);
                    Decode(estimate, first, i, others, actual);
                    var score = Recovery.Of(expected, actual);
                    (whole, removed) = (whole + score, masked?.Index.States[first + i] == TraceState.Missing ? removed + score : removed);
                }
            }
            lock (blocks)
            {
                blocks[first] = (whole, removed);
            }
        });
        var total = Recovery.Sum(blocks.Values.Select(block => block.Whole));
        double range = (double)truth.Index.Maximum - truth.Index.Minimum;
        return new(
            total,
            masked is null ? null : Recovery.Sum(blocks.Values.Select(block => block.Removed)),
            20 * Math.Log10(range / total.Rmse)
        )
        {
            Similarity = SimilarityOf(truth.SideBySide(), estimate, work ?? new Work()),
        };
    }

    private static Similarity SimilarityOf(Survey truth, Survey estimate, Work work)
    {
        TraceState[] states = [.. truth.Index.States.Select((state, trace) => HasValues(estimate, trace) ? state : TraceState.Missing)];
        var (parts, meter) = (
            new (Similarity, double)[truth.Geometry.Grids.Count][],
            work.Start("Comparing structure", truth.Geometry.Grids.Sum(grid => (long)grid.Places), "traces")
        );
        work.For(parts.Length, number =>
        {
            (Panel, Panel) Read(int line, IEnumerable<int> traces)
            {
                work.Cancellation.ThrowIfCancellationRequested();
                var window = new PanelWindow(
                    number,
                    new(line, 1, line, 1),
                    new(traces.First(), traces.Count(), 0, 0),
                    Extent.Whole(truth.Samples)
                );
                meter.Advance(window.Traces.Count);
                int[] members = truth.TracesOf(window);
                return (truth.ReadStored(window, members), estimate.ReadStored(window, members, states));
            }
            var grid = truth.Geometry.Grids[number];
            parts[number] =
            [
                .. StructuralSimilarity.Parts(grid.Lines, grid.Traces, truth.Samples, truth.Index.Minimum, truth.Index.Maximum, Read),
            ];
        });
        return StructuralSimilarity.Mean(parts.SelectMany(part => part));
    }

    // An estimate may well be a constant.
    private static bool HasValues(Survey survey, int trace) =>
        survey.Index.States[trace] != TraceState.Missing || survey.Index.Traits[trace] == TraceTraits.Constant;

    private static void Decode(Survey survey, int first, int i, ReadOnlySpan<byte> records, Span<float> samples)
    {
        TraceLayout layout = survey.File.Layout;
        samples.Clear();
        if (HasValues(survey, first + i))
        {
            survey.Index.Decode(first + i, layout, records[(i * layout.RecordBytes)..], samples);
        }
    }
}
