using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Transforms.Onnx;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pipeline that is ready to run, on several panels at once.</summary>
internal sealed class FittedChain : IDisposable
{
    // The samples in flight, which is what bounds the memory. Threads beyond those panels work inside them.
    private const long SamplesAtOnce = 1 << 20,
        MoreForEachThread = 1 << 18;

    private readonly Work _work;
    private int _workers;

    /// <param name="pipeline">The stages.</param>
    /// <param name="device">Where a network runs.</param>
    /// <param name="panels">How many panels there will be.</param>
    /// <param name="largest">The samples in the largest.</param>
    /// <param name="work">Threads and cancellation.</param>
    public FittedChain(Pipeline pipeline, string device, int panels, long largest, Work work)
    {
        _work = work;
        Expect(panels, largest);
        var ml = new MLContext();
        if (pipeline.Model is not null)
        {
            ml.SetOnnxSessionOption(new OnnxSessionOptions { CreateSessionOptions = SessionOptions });
        }
        Transformer = pipeline.CreateEstimator(ml.Transforms, new GeneratorOptions { Device = device }).Fit(new PanelView([]));
    }

    public ITransformer Transformer { get; }

    /// <summary>Sets how many panels are worked at once.</summary>
    public void Expect(int panels, long largest) =>
        _workers = (int)
            Math.Clamp(
                Math.Min(panels, (SamplesAtOnce + MoreForEachThread * Math.Min(_work.Threads, 16)) / Math.Max(1, largest)),
                1,
                _work.Threads
            );

    /// <summary>Passes each panel through the chain and on to <paramref name="receive"/>, with its number, in no set order.</summary>
    public void Run(int count, Func<int, SeismicPanel> panel, Action<int, ResultRow> receive)
    {
        int next = -1;
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(_work.Cancellation);
        // Each worker has its own view of the chain: ML.NET's cursors over one view share the ONNX stage's tensor shape.
        _work.For(_workers, _ =>
        {
            int current = 0;
            IEnumerable<Lazy<SeismicPanel>> Share()
            {
                while (!failed.IsCancellationRequested && (current = Interlocked.Increment(ref next)) < count)
                {
                    yield return new(() => panel(current));
                }
            }
            using var threads = StageWork.Use(_work with { Threads = _work.Threads / _workers });
            try
            {
                foreach (var row in RowReader.Read(Transformer.Transform(new PanelView(Share()))))
                {
                    receive(current, row);
                }
            }
            catch
            {
                failed.Cancel();
                throw;
            }
        });
        _work.Cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose() => (Transformer as IDisposable)?.Dispose();

    private SessionOptions SessionOptions()
    {
        // The workers share one pool, and each calling thread joins it. A memory pattern would be planned anew for every tile size.
        var options = new SessionOptions
        {
            IntraOpNumThreads = _work.Threads - _workers + 1,
            EnableMemoryPattern = false,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        options.AddSessionConfigEntry("session.force_spinning_stop", "1");
        return options;
    }
}
