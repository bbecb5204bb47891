using System.Runtime.ExceptionServices;

namespace SeisOnnx;

/// <summary>How far one activity of a long call has come.</summary>
/// <param name="Activity">What is being done, such as "Restoring".</param>
/// <param name="Done">Units finished.</param>
/// <param name="Total">Units in all.</param>
/// <param name="Unit">The plural name of a unit, such as "traces".</param>
/// <param name="Detail">A short remark, such as the current loss.</param>
public sealed record WorkProgress(string Activity, long Done, long Total, string Unit, string? Detail = null)
{
    /// <summary>While a network trains, the mean loss of its latest steps.</summary>
    public double? Loss { get; init; }

    /// <summary>While a network trains, its latest SNR in dB on the examples that are held out.</summary>
    public double? ValidationSnrDb { get; init; }
}

/// <summary>The threads that a long call may use, where it reports progress, and what cancels it.</summary>
public sealed record Work
{
    /// <summary>The most threads to use: by default, the CPUs that Slurm granted, or else every core. Processing gives the same bytes with any number.</summary>
    public int Threads { get; init; } = GrantedCpus(Environment.GetEnvironmentVariable);

    /// <summary>Receives progress, from any thread.</summary>
    public IProgress<WorkProgress>? Progress { get; init; }

    /// <summary>Stops the call, which then leaves no output.</summary>
    public CancellationToken Cancellation { get; init; }

    internal static Work Serial { get; } = new() { Threads = 1 };

    /// <summary>Where the shards of a job keep what they find in a file's headers.</summary>
    internal ISharedPasses? Index { get; init; }

    internal static int GrantedCpus(Func<string, string?> variable) =>
        int.TryParse(
            variable("SLURM_CPUS_PER_TASK") ?? variable("SLURM_CPUS_ON_NODE"),
            System.Globalization.CultureInfo.InvariantCulture,
            out int granted
        )
        && granted > 0
            ? Math.Min(granted, Environment.ProcessorCount)
            : Environment.ProcessorCount;

    internal Meter Start(string activity, long total, string unit) => new(Progress, new WorkProgress(activity, 0, total, unit));

    internal void For(int count, Action<int> body) => For(count, () => 0, (i, _) => body(i));

    /// <summary>Runs the body for 0 to count - 1, handed out in order, with one state for each thread. The first fault is thrown as it is.</summary>
    internal void For<TState>(int count, Func<TState> createState, Action<int, TState> body)
    {
        int next = -1,
            threads = Math.Min(Threads, count);
        ExceptionDispatchInfo? fault = null;
        void Drain()
        {
            try
            {
                var state = new Lazy<TState>(createState);
                for (int i; fault is null && (i = Interlocked.Increment(ref next)) < count; )
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(i, state.Value);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(error), null);
            }
        }
        if (threads > 1)
        {
            Parallel.For(0, threads, _ => Drain());
        }
        else
        {
            Drain();
        }
        fault?.Throw();
    }

    internal sealed class Meter(IProgress<WorkProgress>? progress, WorkProgress start)
    {
        private long _done;

        public void Advance(long units, string? detail = null) =>
            progress?.Report(start with { Done = Interlocked.Add(ref _done, units), Detail = detail });
    }
}
