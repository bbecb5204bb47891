namespace SeisOnnx.ML.Devices;

/// <summary>
/// Lets only a few of a chain's workers onto the GPU at once, so that its memory does not grow with the cores.
/// ML.NET runs a network between two stages that have no state, so those find their worker's <see cref="Ticket"/> on the thread.
/// </summary>
/// <param name="load">Zero for the usual load, and more for each lighter one.</param>
internal sealed class GpuQueue(int load = 0)
{
    // With two at once, one's copies overlap the other's kernels.
    private static readonly (int AtOnce, int MostSamples)[] Loads = [(2, int.MaxValue), (1, 1 << 17), (1, 1 << 14)];

    [ThreadStatic]
    private static Ticket? _current;

    private readonly (int AtOnce, int MostSamples) _limits = Loads[load];
    private readonly object _gate = new();
    private int _running;

    // The first run goes alone. If its batches are too large, all the memory that it took is then left to the retry.
    private int _admitted = 1;

    /// <summary>The most samples of one batch, for the panel that this thread is working on.</summary>
    public static int MostSamples => _current?.MostSamples ?? int.MaxValue;

    public bool IsShrunk => load > 0;

    /// <summary>Waits for this worker's turn. A thread that has joined no queue goes straight on.</summary>
    public static void Enter() => _current?.Enter();

    /// <summary>Ends the turn of a worker whose network has run.</summary>
    public static void Leave() => _current?.Leave(succeeded: true);

    /// <summary>A queue that gives the GPU less at a time, or null if there is none.</summary>
    public GpuQueue? Lighter() => load + 1 < Loads.Length ? new(load + 1) : null;

    /// <summary>Makes this thread a worker, until the result is disposed.</summary>
    public Ticket Join() => _current = new(this, _current);

    internal sealed class Ticket(GpuQueue queue, Ticket? outer) : IDisposable
    {
        private bool _inside;

        public int MostSamples => queue._limits.MostSamples;

        public void Enter()
        {
            lock (queue._gate)
            {
                while (!_inside && queue._running >= queue._admitted)
                {
                    Monitor.Wait(queue._gate);
                }
                queue._running += _inside ? 0 : 1;
                _inside = true;
            }
        }

        public void Leave(bool succeeded = false)
        {
            lock (queue._gate)
            {
                queue._admitted = succeeded && _inside ? queue._limits.AtOnce : queue._admitted;
                queue._running -= _inside ? 1 : 0;
                _inside = false;
                Monitor.PulseAll(queue._gate);
            }
        }

        public void Dispose()
        {
            Leave();
            _current = outer;
        }
    }
}
