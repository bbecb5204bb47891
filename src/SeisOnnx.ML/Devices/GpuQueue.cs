namespace SeisOnnx.ML.Devices;

/// <summary>
/// Lets only a few of a chain's workers onto the GPU at once, so that its memory does not grow with the cores, and gives it less when that runs out.
/// ML.NET runs a network between two stages that have no state, so those find their worker's <see cref="Ticket"/> on the thread.
/// </summary>
internal sealed class GpuQueue
{
    // With two at once, one's copies overlap the other's kernels. Each later row is tried when the one before has run out of memory.
    private static readonly (int AtOnce, int MostSamples)[] Loads = [(2, int.MaxValue), (1, 1 << 17), (1, 1 << 14)];

    [ThreadStatic]
    private static Ticket? _current;

    private readonly object _gate = new();
    private int _running;
    private volatile int _load;

    /// <summary>The most samples of one batch, for the panel that this thread is working on.</summary>
    public static int MostSamples => Loads[_current?.Load ?? 0].MostSamples;

    public bool IsShrunk => _load > 0;

    /// <summary>Waits for this worker's turn. A thread that has joined no queue goes straight on.</summary>
    public static void Enter() => _current?.Enter();

    public static void Leave() => _current?.Leave();

    /// <summary>Makes this thread a worker, until the result is disposed.</summary>
    public Ticket Join() => _current = new(this, _current);

    internal sealed class Ticket(GpuQueue queue, Ticket? outer) : IDisposable
    {
        private bool _inside;

        /// <summary>It holds for a whole panel, whose tiles must be joined as they were cut.</summary>
        public int Load { get; private set; }

        public void BeginPanel()
        {
            Leave();
            Load = queue._load;
        }

        /// <summary>Lightens every worker's load after this one's panel ran out of memory. It is false if that was the lightest.</summary>
        public bool Shrink()
        {
            lock (queue._gate)
            {
                queue._load = Math.Clamp(Load + 1, queue._load, Loads.Length - 1);
            }
            Leave();
            return Load < Loads.Length - 1;
        }

        public void Enter()
        {
            lock (queue._gate)
            {
                while (!_inside && queue._running >= Loads[queue._load].AtOnce)
                {
                    Monitor.Wait(queue._gate);
                }
                queue._running += _inside ? 0 : 1;
                _inside = true;
            }
        }

        public void Leave()
        {
            lock (queue._gate)
            {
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
