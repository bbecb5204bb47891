using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Takes surveys through a pipeline to files, one after another.</summary>
/// <param name="device">Where a network runs.</param>
/// <param name="many">Whether there will be several surveys, which then share one loaded network.</param>
internal sealed class SurveyRunner(string device, bool many = false) : IDisposable
{
    // Less than this takes seconds, and is not worth keeping.
    private const long LongJobSamples = 1 << 22;

    private FittedChain? _chain;
    private (Pipeline?, double, double) _fittedFor;

    /// <summary>How many times a chain was fitted, and so its network loaded.</summary>
    public int Fits { get; private set; }

    /// <summary>Does all the panels, or joins the parts that shards made of them, and writes the output.</summary>
    public ProcessingResult Run(Pipeline pipeline, RowSource rows, SurveySaver saver, Division division, Work work)
    {
        using var ledger = new Ledger(Outline(pipeline, rows, saver.Path), division, work);
        try
        {
            saver.Begin(work);
            var meter = work.Start("Joining", rows.Windows.Count - ledger.Todo.Count, "panels");
            foreach (var (item, bytes) in ledger.Earlier())
            {
                work.Cancellation.ThrowIfCancellationRequested();
                saver.Write(rows.Windows[item], PanelPatch.Parse(bytes));
                meter.Advance(1);
            }
            Process(pipeline, rows, ledger, saver, work);
            var result = saver.Commit(work);
            ledger.Finish();
            return result with
            {
                Warnings =
                [
                    .. pipeline.Restores ? Gaps.Warnings(rows.Survey, saver.States) : [],
                    .. rows.Multiples?.Warnings ?? [],
                    .. result.Warnings,
                ],
            };
        }
        catch (Exception error) when (work.Cancellation.IsCancellationRequested)
        {
            throw ledger.Interrupted(error);
        }
    }

    /// <summary>Does one shard's panels, and keeps them in its part.</summary>
    public PartSummary RunShard(Pipeline pipeline, RowSource rows, string output, Division division, Work work)
    {
        using var ledger = new Ledger(Outline(pipeline, rows, output), division, work);
        try
        {
            Process(pipeline, rows, ledger, null, work);
        }
        catch (Exception error) when (work.Cancellation.IsCancellationRequested)
        {
            throw ledger.Interrupted(error);
        }
        ledger.Finish();
        return ledger.Part!;
    }

    public void Dispose() => _chain?.Dispose();

    private static long Core(PanelWindow window) => (long)window.Lines.CoreCount * window.Traces.CoreCount * window.Samples.CoreCount;

    private static JobOutline Outline(Pipeline pipeline, RowSource rows, string output) =>
        new(
            output,
            rows.Windows.Count,
            "panels",
            rows.Identity().Concat(pipeline.Identity(rows.Survey.Options)).ToDictionary(),
            [rows.Survey.Path, .. pipeline.Files]
        )
        {
            IsLong = rows.Windows.Sum(Core) >= LongJobSamples,
        };

    private void Process(Pipeline pipeline, RowSource rows, Ledger ledger, SurveySaver? saver, Work work)
    {
        if (ledger.Todo.Count == 0)
        {
            return;
        }
        var chain = ChainFor(pipeline, rows.Survey, ledger.Todo.Count, ledger.Todo.Max(item => rows.Windows[item].Size), work);
        string activity =
            pipeline.Enhances ? "Enhancing"
            : pipeline.Demultiples ? "Subtracting"
            : pipeline.Restores ? "Restoring"
            : "Processing";
        var meter = work.Start(activity, ledger.Todo.Sum(item => Core(rows.Windows[item])), "samples");
        foreach (var (items, row) in rows.Batches(ledger.Todo, work))
        {
            chain.Run(
                items.Count,
                i => row(rows.Windows[items[i]]),
                (i, result) =>
                {
                    var patch = PanelPatch.Of(rows.Survey, result);
                    ledger.Keep(items[i], patch.ToBytes);
                    saver?.Write(rows.Windows[items[i]], patch);
                    meter.Advance(Core(rows.Windows[items[i]]));
                }
            );
        }
    }

    private FittedChain ChainFor(Pipeline pipeline, Survey survey, int panels, long largest, Work work)
    {
        var key = pipeline.DependsOnSurvey ? (pipeline, survey.SampleIntervalMicroseconds, survey.Index.Rms) : (pipeline, 0, 0);
        if (_chain is null || _fittedFor != key)
        {
            // Sized for one panel, the network has all the threads, which suits files of any size.
            var fitted = new FittedChain(pipeline.On(survey), device, many ? 1 : panels, largest, work);
            _chain?.Dispose();
            (_chain, _fittedFor) = (fitted, key);
            Fits++;
        }
        _chain.Expect(panels, largest);
        return _chain;
    }
}
