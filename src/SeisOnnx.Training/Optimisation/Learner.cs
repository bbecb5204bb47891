using SeisOnnx.Training.Data;
using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Training.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Optimisation;

/// <summary>A network, its loss and its optimiser: everything that one training step needs.</summary>
internal sealed class Learner : IDisposable
{
    // The logarithm's gradient grows without bound as a patch's error vanishes, and a few easy patches would then steer every step.
    private const double LeastError = 0.01;

    private readonly Recipe _recipe;
    private readonly Device _device;
    private readonly Work _work;

    public Learner(
        Recipe recipe,
        NetworkGraph graph,
        IReadOnlyDictionary<string, float[]> weights,
        IReadOnlyDictionary<string, float[]>? state,
        int? gpu,
        Work work
    )
    {
        TorchRuntime.Load();
        (_recipe, _work, _device) = (recipe, work, gpu is { } index ? new Device(DeviceType.CUDA, index) : CPU);
        bool half =
            recipe.Precision == Recipes.Precision.Bfloat16
            || (recipe.Precision == Recipes.Precision.Auto && gpu is null && TorchRuntime.CpuHasBfloat16);
        Precision = half ? ScalarType.BFloat16 : ScalarType.Float32;
        // Small convolutions divide badly among threads, so each thread takes its own part of the batch, unless batch norm needs the whole.
        Parts = gpu is null && !graph.HasBatchStatistics ? Math.Min(work.Threads, recipe.Data.Batch) : 1;
        set_num_threads(Math.Max(1, work.Threads / Parts));
        Network = new TorchNetwork(graph, weights, _device);
        Optimiser = new Optimiser(Network, recipe.Optimiser, Precision, state);
    }

    public TorchNetwork Network { get; }

    public Optimiser Optimiser { get; }

    public ScalarType Precision { get; }

    private int Parts { get; }

    /// <summary>Learns from one batch and returns its loss. If that is not finite, the weights stay as they were.</summary>
    public double Step(Func<int, Example> examples, int step, double rate)
    {
        int batch = _recipe.Data.Batch;
        var gradients = new IList<Tensor>[Parts];
        double[] losses = new double[Parts];
        var inner = _work with { Threads = _work.Threads / Parts };
        _work.For(Parts, part =>
        {
            set_num_threads(inner.Threads);
            int first = batch * part / Parts;
            var mine = new Example[batch * (part + 1) / Parts - first];
            inner.For(mine.Length, i => mine[i] = examples(first + i));
            using var scope = NewDisposeScope();
            var loss = Losses(mine).sum() / batch;
            losses[part] = loss.item<float>();
            gradients[part] =
            [
                .. autograd
                    .grad([loss], [.. Network.Trained.Select(spec => Network.Weights[spec.Name])])
                    .Select(gradient => gradient.DetachFromDisposeScope()),
            ];
        });

        using var sums = NewDisposeScope();
        sums.Attach(gradients.SelectMany(part => part));
        if (double.IsFinite(losses.Sum()))
        {
            Tensor[] total = [.. gradients[0].Select((first, i) => gradients.Skip(1).Aggregate(first, (sum, part) => sum.add_(part[i])))];
            Optimiser.Step(total, step, rate, _work with { Threads = Parts });
        }
        return losses.Sum();
    }

    /// <summary>The mean SNR, in dB, on the hidden traces of the examples, computed in float32 as the exported model will.</summary>
    public double Score(IReadOnlyList<Example> examples)
    {
        double[] scores = new double[examples.Count];
        (_work with { Threads = Parts }).For(examples.Count, i =>
        {
            using var scope = NewDisposeScope();
            using var untracked = no_grad();
            scores[i] = examples[i]
                .SnrDb(
                    TorchNetwork.ToArray(
                        Network.Forward(Stack([examples[i]], example => example.Input), training: false, ScalarType.Float32)
                    )
                );
        });
        return scores.Average();
    }

    public void Dispose()
    {
        Optimiser.Dispose();
        Network.Dispose();
    }

    private Tensor Losses(Example[] examples)
    {
        var squares = (
            Network.Forward(Stack(examples, example => example.Input), training: true, Precision)
            - Stack(examples, example => example.Target)
        ).square();
        var errors = (squares * Stack(examples, example => example.Weight)).sum([1, 2, 3]);
        return _recipe.Objective.Loss == Loss.Mse ? errors : (errors + LeastError).log();
    }

    private Tensor Stack(Example[] examples, Func<Example, float[]> part) =>
        stack(examples.Select(example => tensor(part(example)).reshape(-1, example.Traces, example.Samples))).to(_device);
}
