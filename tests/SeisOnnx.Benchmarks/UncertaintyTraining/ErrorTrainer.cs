using SeisOnnx.Training.Data;
using SeisOnnx.Training.Runtime;
using SeisOnnx.Uncertainty;
using static TorchSharp.torch;

namespace SeisOnnx.Benchmarks.UncertaintyTraining;

/// <summary>Trains the network of onnx-models/uncertainty.md, by the likelihood of its errors under Laplace's distribution.</summary>
internal static class ErrorTrainer
{
    private const int Steps = 6000;
    private const int Batch = 2048;
    private const double Rate = 0.006;

    // Beyond so many deviations an error's surprise grows only as its logarithm. Spikes cannot be foreseen, and would swamp a batch.
    private const double FarthestOff = 20;

    private static readonly int[] Units = [ErrorFeatures.Count, 32, 16, 1];

    // The classical methods teach it to heed a result that kriging disagrees with.
    private static readonly (string Method, int Patches)[] Sources =
    [
        ("interpolate", 2700),
        ("wiener", 120),
        ("linear", 160),
        ("cubic", 80),
        ("pocs", 30),
    ];

    public static void Train(string folder, string output)
    {
        var source = new ErrorExamples(new DataFolder(folder, Console.Error.WriteLine, Console.Error.WriteLine));
        float[] examples = [.. Sources.SelectMany((own, seed) => source.Of(own.Method, own.Patches, seed))];
        Console.WriteLine($"{examples.Length / ErrorExamples.Width:N0} examples");
        TorchRuntime.Load();
        set_num_threads(1);
        manual_seed(1);
        using var all = NewDisposeScope();
        var table = tensor(examples).reshape(-1, ErrorExamples.Width);
        var features = table.narrow(1, 0, ErrorFeatures.Count);
        var mean = features.mean([0]);
        var spread = features.std(0);
        var layers = Units.Zip(Units[1..], (inputs, outputs) => nn.Linear(inputs, outputs)).ToArray();
        var optimiser = optim.Adam(layers.SelectMany(layer => layer.parameters()), Rate);
        double sum = 0;
        for (int step = 1; step <= Steps; step++)
        {
            using var scope = NewDisposeScope();
            optimiser.ParamGroups.Single().LearningRate = Rate * Math.Min(1, 2.0 * (Steps + 1 - step) / Steps);
            var batch = table.index_select(0, randint(table.shape[0], [Batch]));
            var inputs = batch.narrow(1, 0, ErrorFeatures.Count).Plus(mean, -1).div(spread);
            var logDeviation = layers[^1].call(layers[..^1].Aggregate(inputs, (values, layer) => layer.call(values).relu()));
            var off = batch.narrow(1, ErrorFeatures.Count, 1).mul(logDeviation.neg().exp());
            var near = off.clamp_max(Arithmetic.Held(FarthestOff));
            var far = off.clamp_min(Arithmetic.Held(FarthestOff)).Times(1 / FarthestOff).log();
            var surprise = logDeviation.Plus(near.Plus(far, FarthestOff), Math.Sqrt(2)).mean();
            optimiser.zero_grad();
            surprise.backward();
            optimiser.step();
            sum += surprise.item<float>();
            if (step % 1000 == 0)
            {
                Console.WriteLine($"Step {step:N0}: surprise {sum / 1000:F4}");
                sum = 0;
            }
        }

        // The first layer takes over the scaling of the features.
        float[][] Rows(Tensor weights, Tensor bias) =>
            [.. cat([weights, bias.unsqueeze(1)], 1).data<float>().ToArray().Chunk((int)weights.shape[1] + 1)];
        var first = layers[0].weight!.div(spread);
        float[][][] learnt =
        [
            Rows(first, layers[0].bias!.Plus(first.matmul(mean), -1)),
            .. layers[1..].Select(layer => Rows(layer.weight!, layer.bias!)),
        ];
        File.WriteAllText(output, new ErrorNetwork(learnt).ToString());
    }
}
