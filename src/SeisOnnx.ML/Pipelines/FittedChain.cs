using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Pipelines;

/// <summary>A pass that is ready to run, on several panels at once.</summary>
internal sealed class FittedChain : IDisposable
{
    // The samples in flight, which is what bounds the memory. Threads beyond those panels work inside them.
    private const long SamplesAtOnce = 1 << 20,
        MoreForEachThread = 1 << 18;

    private readonly Work _work;
    private readonly Func<SessionProfile?, ITransformer> _fit;
    private GpuQueue? _queue;
    private int _workers;
    private bool _renewed;

    private FittedChain(Pass pass, Device device, int panels, long largest, Work work, SessionProfile? profile, bool int8)
    {
        _work = work;
        Device = device;
        _queue = device.IsGpu ? new() : null;
        Expect(panels, largest);
        // The workers share one pool, and each calling thread joins it.
        int threads = Math.Max(1, work.Threads - _workers + 1);
        _fit = recording =>
        {
            var ml = new MLContext();
            var estimator = pass.Estimator(ml.Transforms, () => NetworkHost.Attach(ml, device, threads, recording) with { Int8 = int8 });
            return estimator.Fit(new PanelView([], PanelView.SurveySchema));
        };
        Transformer = _fit(profile);
    }

    public ITransformer Transformer { get; private set; }

    /// <summary>Where its networks run. A GPU is named only if their own sessions have been seen to compute on it.</summary>
    public Device Device { get; }

    /// <summary>Whether the GPU ran out of memory, and was then given less at a time.</summary>
    public bool RanShortOfMemory => _queue is { IsShrunk: true };

    /// <param name="pass">The steps.</param>
    /// <param name="named">The device that was asked for, or null for the best that works.</param>
    /// <param name="panels">How many panels there will be.</param>
    /// <param name="largest">The samples in the largest.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="int8">Whether a CPU runs in 8-bit integers the networks that can.</param>
    public static FittedChain Create(Pass pass, Device? named, int panels, long largest, Work work, bool int8 = true)
    {
        var device = pass.Networks.Any() ? DeviceChooser.Choose(named) : Device.Cpu;
        if (!device.IsGpu)
        {
            return new(pass, device, panels, largest, work, null, int8);
        }
        using var profile = new SessionProfile();
        var chain = new FittedChain(pass, device, panels, largest, work, profile, int8);
        if (chain.FaultOfPlacement(pass) is not { } fault)
        {
            return chain;
        }
        chain.Dispose();
        return new(pass, Device.Choose(named, [device], _ => fault), panels, largest, work, null, int8);
    }

    /// <summary>Sets how many panels are worked at once.</summary>
    public void Expect(int panels, long largest)
    {
        // A worker that waits for a GPU leaves its core idle. So there is one more than cores, and each core prepares a later panel meanwhile.
        long most = Device.IsGpu
            ? _work.Threads + 1
            : Math.Min(_work.Threads, (SamplesAtOnce + MoreForEachThread * Math.Min(_work.Threads, 16)) / Math.Max(1, largest));
        _workers = (int)Math.Max(1, Math.Min(panels, most));
    }

    /// <summary>Passes each panel through the chain and on to <paramref name="receive"/>, with its number, in no set order.</summary>
    public void Run(int count, Func<int, SurveyPanel> panel, Action<int, ResultRow> receive)
    {
        var done = new bool[count];
        while (RunRest(done, panel, receive) is { } shortage)
        {
            _queue = _queue!.Lighter() ?? Renew(shortage);
        }
    }

    public void Dispose() => (Transformer as IDisposable)?.Dispose();

    // ONNX Runtime leaves a failed run's memory bound to that run's stream, of which there are two once runs have overlapped.
    // Only new sessions get the other's share back.
    private GpuQueue Renew(Exception shortage)
    {
        if (_renewed)
        {
            throw GpuMemory.Exhausted(Device, shortage);
        }
        _renewed = true;
        Dispose();
        Transformer = _fit(null);
        return new(load: 1);
    }

    // If the GPU's memory runs out, every worker stops after its panel, and the error is returned.
    private Exception? RunRest(bool[] done, Func<int, SurveyPanel> panel, Action<int, ResultRow> receive)
    {
        int next = -1;
        Exception? shortage = null;
        using var failed = CancellationTokenSource.CreateLinkedTokenSource(_work.Cancellation);
        // Each worker has its own view of the chain: ML.NET's cursors over one view share the ONNX stage's tensor shape.
        (_work with { Threads = _workers }).For(_workers, _ =>
        {
            int current = 0;
            using var ticket = _queue?.Join();
            IEnumerable<Lazy<SurveyPanel>> Share()
            {
                while (!failed.IsCancellationRequested && (current = Interlocked.Increment(ref next)) < done.Length)
                {
                    ticket?.Leave();
                    if (!done[current])
                    {
                        yield return new(() => panel(current));
                    }
                }
            }
            using var threads = StageWork.Use(_work with { Threads = Math.Max(1, _work.Threads / _workers) });
            try
            {
                foreach (var row in RowReader.Read(Transformer.Transform(new PanelView(Share(), PanelView.SurveySchema))))
                {
                    receive(current, row);
                    done[current] = true;
                }
            }
            catch (Exception error) when (ticket is not null && GpuMemory.RanOut(error))
            {
                failed.Cancel();
                shortage = error;
            }
            catch
            {
                failed.Cancel();
                throw;
            }
        });
        _work.Cancellation.ThrowIfCancellationRequested();
        return shortage;
    }

    // Each session runs one blank tile, and its profile says where.
    private string? FaultOfPlacement(Pass pass)
    {
        foreach (var (model, session) in pass.Networks.Zip(MLNetInternals.SessionsOf(Transformer)))
        {
            try
            {
                TileLoop.Run<float>(session, model.SmallInput);
            }
            catch (OnnxRuntimeException error)
            {
                return GpuMemory.RanOut(error)
                    ? GpuMemory.TooLittle
                    : $"{model.Name} fails on {Device.Name} ({error.Message.ReplaceLineEndings(" ").Trim()})";
            }
            if (SessionProfile.Misplacement(SessionProfile.End(session), Device) is { } fault)
            {
                return $"{Device.Name} lacks something that {model.Name} needs: {fault}";
            }
        }
        return null;
    }
}
