using SeisOnnx.Files;
using SeisOnnx.Geometry;

namespace SeisOnnx.Metrics;

/// <summary>How close one file is to another.</summary>
/// <param name="Whole">The score over every trace that is live in the truth.</param>
/// <param name="Removed">The score over those that are missing in the masked file, if one was given.</param>
/// <param name="PsnrDb">20 log10 of the truth's range over the RMSE.</param>
public sealed record Comparison(Recovery Whole, Recovery? Removed, double PsnrDb)
{
    /// <summary>Compares two surveys trace by trace, in file order. Traces that are missing in the truth have nothing to be compared with, and are left out.</summary>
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
                if (Decode(truth, first, i, records, expected))
                {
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
        );
    }

    private static bool Decode(Survey survey, int first, int i, ReadOnlySpan<byte> records, Span<float> samples)
    {
        TraceLayout layout = survey.File.Layout;
        bool live = survey.Index.States[first + i] != TraceState.Missing;
        samples.Clear();
        layout.Codec.Decode(records[(i * layout.RecordBytes + layout.HeaderBytes)..], live ? samples : []);
        return live;
    }
}
