using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;
using TorchSharp;
using static SeisOnnx.Training.Runtime.Arithmetic;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Optimisation;

/// <summary>The mean losses of one batch. The adversarial ones are NaN while no discriminator takes part.</summary>
internal readonly record struct StepLosses(double Content, double Adversarial, double Discriminator);

/// <summary>A generator, its discriminator if it has one, and their optimisers: everything that one training step needs.</summary>
internal sealed class Learner : IDisposable
{
    private readonly Recipe _recipe;
    private readonly Device _device;
    private readonly Work _work;

    // The generator, then the discriminator.
    private readonly TorchNetwork[] _networks;
    private readonly Optimiser[] _optimisers;

    // The losses of each step since they were last taken. They stay on the device, as reading one waits for all the work before it.
    private readonly List<Tensor> _losses = [];

    public Learner(Recipe recipe, Checkpoint state, int? gpu, Work work)
    {
        TorchRuntime.Load();
        (_recipe, _work, _device) = (recipe, work, gpu is { } index ? new Device(DeviceType.CUDA, index) : CPU);
        bool half =
            recipe.Precision == Recipes.Precision.Bfloat16
            || (recipe.Precision == Recipes.Precision.Auto && gpu is null && TorchRuntime.CpuHasBfloat16);
        Precision = half ? ScalarType.BFloat16 : ScalarType.Float32;
        // Small convolutions divide badly among threads, so each thread takes its own part of the batch, unless batch norm needs the whole.
        Parts = gpu is null && !state.Graphs.Any(graph => graph.HasBatchStatistics) ? Math.Min(work.Threads, recipe.Data.Batch) : 1;
        set_num_threads(Math.Max(1, work.Threads / Parts));
        _networks = [.. state.Graphs.Select(graph => new TorchNetwork(graph, state.Tensors, _device))];
        _optimisers =
        [
            .. _networks.Select(
                (network, i) =>
                    new Optimiser(
                        network,
                        i == 0 ? recipe.Optimiser : recipe.Optimiser with { Kind = OptimiserKind.Adam },
                        Precision,
                        state.Tensors
                    )
            ),
        ];
    }

    public TorchNetwork Network => _networks[0];

    public ScalarType Precision { get; }

    /// <summary>Whether the steps run on a GPU, so that the CPU's cores are free to draw later batches.</summary>
    public bool LeavesCoresIdle => _device.type != DeviceType.CPU;

    /// <summary>The content loss of the latest step, where reading it costs nothing.</summary>
    public double? LatestLoss { get; private set; }

    /// <summary>Whether the latest step is known to have had a loss that is not finite.</summary>
    public bool HasDiverged => !double.IsFinite(LatestLoss ?? 0);

    private int Parts { get; }

    /// <summary>Every weight, and the optimisers' state.</summary>
    public Dictionary<string, float[]> ExportState() =>
        _networks
            .SelectMany(network => network.ExportWeights())
            .Concat(_optimisers.SelectMany(optimiser => optimiser.ExportState()))
            .ToDictionary();

    /// <summary>
    /// Learns from one batch, at the generator's rate. Both networks take their gradients from the same pass. If a loss is not finite,
    /// the weights stay finite. On a GPU, nothing here waits for the result.
    /// </summary>
    public void Step(Func<int, Example> examples, int step, double rate)
    {
        int batch = _recipe.Data.Batch,
            learning = step < _recipe.Objective.Pretrain ? 1 : _networks.Length;
        var parts = new (Tensor Losses, IList<Tensor>[] Gradients)[Parts];
        var inner = _work with { Threads = _work.Threads / Parts };
        _work.For(Parts, part =>
        {
            set_num_threads(inner.Threads);
            int first = batch * part / Parts;
            var mine = new Example[batch * (part + 1) / Parts - first];
            inner.For(mine.Length, i => mine[i] = examples(first + i));
            parts[part] = Differentiate(mine, adversarial: learning > 1, new SeededRandom(_recipe.Seed, -2, step, part));
        });

        using var sums = NewDisposeScope();
        sums.Attach(parts.SelectMany(part => part.Gradients).SelectMany(gradients => gradients));
        sums.Attach(parts.Select(part => part.Losses));
        _losses.Add(stack(parts.Select(part => part.Losses)).sum([0L]).DetachFromDisposeScope());
        LatestLoss = LeavesCoresIdle ? null : Read(_losses[^1].data<float>().ToArray()).Content;
        if (HasDiverged)
        {
            return;
        }
        for (int n = 0; n < learning; n++)
        {
            Tensor[] total =
            [
                .. parts[0]
                    .Gradients[n]
                    .Select((first, i) => parts.Skip(1).Aggregate(first, (sum, part) => sum.add_(part.Gradients[n][i], Held(1)))),
            ];
            Array.ForEach(LeavesCoresIdle ? total : [], gradient => gradient.copy_(gradient.nan_to_num(0, 0, 0)));
            double share = n > 0 && _recipe.Discriminator.Rate is { } own && rate > 0 ? own / _recipe.Optimiser.Rate : 1;
            _optimisers[n].Step(total, n == 0 ? step : step - _recipe.Objective.Pretrain, rate * share, _work with { Threads = Parts });
        }
    }

    /// <summary>The losses of each step since the last call.</summary>
    public StepLosses[] TakeLosses()
    {
        using var scope = NewDisposeScope();
        scope.Attach(_losses);
        float[] all = TorchNetwork.ToArray(stack(_losses));
        _losses.Clear();
        return [.. all.Chunk(3).Select(Read)];
    }

    /// <summary>What the generator makes of each example, computed in float32 as the exported model will.</summary>
    public T[] Judge<T>(IReadOnlyList<Example> examples, Func<Example, Panel[], T> judge)
    {
        var results = new T[examples.Count];
        (_work with { Threads = Parts }).For(examples.Count, i =>
        {
            set_num_threads(_work.Threads / Parts);
            using var scope = NewDisposeScope();
            using var untracked = no_grad();
            var output = Network.Forward(Stack([examples[i]], example => example.Input), training: false, ScalarType.Float32);
            results[i] = judge(examples[i], examples[i].Estimate(TorchNetwork.ToArray(output)));
        });
        return results;
    }

    /// <summary>The mean SNR of the examples, in dB.</summary>
    public double Score(IReadOnlyList<Example> examples) => Judge(examples, (example, estimate) => example.SnrDb(estimate)).Average();

    public void Dispose()
    {
        _losses.ForEach(losses => losses.Dispose());
        Array.ForEach(_optimisers, optimiser => optimiser.Dispose());
        Array.ForEach(_networks, network => network.Dispose());
    }

    // The adversarial losses are exactly zero only while no discriminator takes part.
    private static StepLosses Read(float[] losses) =>
        !losses.All(float.IsFinite) ? new(double.NaN, double.NaN, double.NaN)
        : losses is [var content, 0, 0] ? new(content, double.NaN, double.NaN)
        : new(losses[0], losses[1], losses[2]);

    private (Tensor Losses, IList<Tensor>[] Gradients) Differentiate(Example[] examples, bool adversarial, SeededRandom dropout)
    {
        using var scope = NewDisposeScope();
        var objective = _recipe.Objective;
        Tensor Share(Tensor losses) => losses.sum().div(Held(_recipe.Data.Batch));
        static Tensor Kept(params Tensor[] losses) => stack(losses).detach().DetachFromDisposeScope();
        IList<Tensor> Gradients(Tensor loss, TorchNetwork network, bool again = false) =>
            [
                .. autograd
                    .grad([loss], [.. network.Trained.Select(spec => network.Weights[spec.Name])], retain_graph: again)
                    .Select(gradient => gradient.DetachFromDisposeScope()),
            ];
        Tensor input = Stack(examples, example => example.Input),
            target = Stack(examples, example => example.Target),
            weight = Stack(examples, example => example.Weight),
            output = Network.Forward(input, training: true, Precision, dropout, objective.RoundingBits),
            content = Share(Objectives.Content(objective.Loss, output, target, weight));
        if (!adversarial)
        {
            return (Kept(content, zeros_like(content), zeros_like(content)), [Gradients(content.Times(objective.Lambda), Network)]);
        }

        // Padding and unrecorded traces have no truth, so they must not tell the real from the fake.
        Tensor Verdicts(Tensor candidate) => _networks[1].Forward(cat([candidate, input], 1), training: true, Precision);
        Tensor Loss(Tensor verdicts, bool real) => Share(Objectives.Verdict(objective.Adversarial, verdicts, real));
        Tensor fakes = Verdicts(where(weight.gt(Held(0)), output, target)),
            fooling = Loss(fakes, real: true),
            telling = Loss(Verdicts(target), real: true).Plus(Loss(fakes, real: false));
        return (
            Kept(content, fooling, telling),
            [Gradients(fooling.Plus(content, objective.Lambda), Network, again: true), Gradients(telling, _networks[1])]
        );
    }

    // A copy from ordinary memory waits for the GPU to finish all that is queued. One from pinned memory does not.
    private Tensor Stack(Example[] examples, Func<Example, float[]> part)
    {
        var batch = stack(examples.Select(example => tensor(part(example)).reshape([-1, .. example.Shape])));
        return LeavesCoresIdle ? batch.pin_memory().to(_device, non_blocking: true) : batch;
    }
}
