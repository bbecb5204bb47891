using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Steps;
using SeisOnnx.Parts;

namespace SeisOnnx.ML.Pipelines;

/// <summary>Takes the rows of one pass after another through their chains, to a file or to a shard's part.</summary>
/// <param name="named">The device that was asked for, or null for the best that works.</param>
/// <param name="many">Whether there will be several surveys, which then share the loaded networks.</param>
/// <param name="int8">Whether a CPU runs in 8-bit integers the networks that can.</param>
internal sealed class SurveyRunner(Device? named, bool many = false, bool int8 = true) : IDisposable
{
    // Less than this takes seconds, and is not worth keeping.
    private const long LongJobSamples = 1 << 22;

    private const int MostChains = 4;

    private readonly List<(Pass Pass, FittedChain Chain)> _chains = [];

    /// <summary>How many times a chain was fitted, and so its network loaded.</summary>
    public int Fits { get; private set; }

    /// <summary>Where networks have run, in order. Whoever reports it clears it.</summary>
    public List<Device> Devices { get; } = [];

    public static JobOutline Outline(
        RowSource rows,
        string output,
        IReadOnlyDictionary<string, string> identity,
        IReadOnlyList<string> files
    ) => new(output, rows.Windows.Count, rows.Plan.Unit, identity, files) { IsLong = rows.Windows.Sum(Core) >= LongJobSamples };

    /// <summary>Does all the panels, or joins the parts that shards made of them, and writes the output.</summary>
    /// <param name="rows">The pass's rows.</param>
    /// <param name="job">What the ledger knows it by.</param>
    /// <param name="saver">Writes the output.</param>
    /// <param name="division">Whether this is a merge.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <param name="committed">Is called once the output is in place, before the parts are deleted.</param>
    public PassOutcome Run(
        RowSource rows,
        JobOutline job,
        SurveySaver saver,
        Division division,
        Work work,
        Action<PassOutcome>? committed = null
    )
    {
        using var ledger = new Ledger(job, division, work);
        try
        {
            saver.Begin(work);
            var meter = work.Start("Joining", rows.Windows.Count - ledger.Todo.Count, rows.Plan.Unit);
            foreach (var (item, bytes) in ledger.Earlier())
            {
                work.Cancellation.ThrowIfCancellationRequested();
                saver.Write(rows.Windows[item], rows.Plan.Unpack(rows.Windows[item], bytes));
                meter.Advance(1);
            }
            Process(rows, ledger, saver, division, work);
            var outcome = new PassOutcome(saver.Commit(work), saver.States, saver.Notes);
            committed?.Invoke(outcome);
            ledger.Finish();
            return outcome;
        }
        catch (Exception error) when (work.Cancellation.IsCancellationRequested)
        {
            throw ledger.Interrupted(error);
        }
    }

    /// <summary>Does one shard's panels, and keeps them in its part.</summary>
    public PartSummary RunShard(RowSource rows, JobOutline job, Division division, Work work)
    {
        using var ledger = new Ledger(job, division, work);
        try
        {
            Process(rows, ledger, null, division, work);
        }
        catch (Exception error) when (work.Cancellation.IsCancellationRequested)
        {
            throw ledger.Interrupted(error);
        }
        ledger.Finish();
        return ledger.Part!;
    }

    public void Dispose() => Drop(_chains.Count);

    private static long Core(PanelWindow window) => (long)window.Lines.CoreCount * window.Traces.CoreCount * window.Samples.CoreCount;

    private void Process(RowSource rows, Ledger ledger, SurveySaver? saver, Division division, Work work)
    {
        if (ledger.Todo.Count == 0)
        {
            return;
        }
        var chain = ChainFor(rows.Pass, ledger.Todo.Count, ledger.Todo.Max(item => rows.Windows[item].Size), work);
        if (rows.Pass.Networks.Any() && !Devices.Contains(chain.Device))
        {
            Devices.Add(chain.Device);
            division.Log?.Invoke($"Device: {chain.Device}.");
        }
        var meter = work.Start(rows.Pass.Effects.Activity(), ledger.Todo.Sum(item => Core(rows.Windows[item])), "samples");
        foreach (var batch in rows.Batches(ledger.Todo, work))
        {
            void Keep(int place, ResultRow result)
            {
                int item = batch.Items[place];
                var patch = rows.Plan.PatchOf(result);
                ledger.Keep(item, () => rows.Plan.Pack(patch));
                saver?.Write(rows.Windows[item], patch);
                meter.Advance(Core(rows.Windows[item]));
            }
            chain.Run(batch.Items.Count, place => batch.Row(rows.Windows[batch.Items[place]]), Keep);
        }
        if (chain.RanShortOfMemory)
        {
            division.Log?.Invoke($"{chain.Device.Name} ran short of memory, so it was given smaller batches, one at a time.");
        }
    }

    private FittedChain ChainFor(Pass pass, int panels, long largest, Work work)
    {
        var chain = _chains.Find(fitted => fitted.Pass.IsLike(pass)).Chain;
        if (chain is null)
        {
            // A single survey needs no earlier pass's network again, and its memory is better freed.
            Drop(many ? _chains.Count + 1 - MostChains : _chains.Count);
            // Sized for one panel, the network has all the threads, which suits files of any size.
            chain = FittedChain.Create(pass, named, many ? 1 : panels, largest, work, int8);
            _chains.Add((pass, chain));
            Fits++;
        }
        chain.Expect(panels, largest);
        return chain;
    }

    private void Drop(int oldest)
    {
        for (; oldest > 0; oldest--)
        {
            _chains[0].Chain.Dispose();
            _chains.RemoveAt(0);
        }
    }
}
