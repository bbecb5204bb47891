using SeisOnnx.Training.Networks;
using SeisOnnx.Training.Recipes;
using static SeisOnnx.Training.Runtime.Arithmetic;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Optimisation;

/// <summary>
/// Adam with decoupled weight decay, or Muon (Jordan et al., 2024), which orthogonalises the momentum of each inner convolution and leaves
/// the other weights to Adam. Its whole state is named tensors, so a checkpoint restores it exactly.
/// </summary>
internal sealed class Optimiser : IDisposable
{
    private const double Beta2 = 0.999,
        MuonMomentum = 0.95;

    private readonly TorchNetwork _network;
    private readonly OptimiserSettings _settings;
    private readonly ScalarType _precision;
    private readonly Dictionary<string, Tensor> _state = [];

    public Optimiser(TorchNetwork network, OptimiserSettings settings, ScalarType precision, IReadOnlyDictionary<string, float[]>? saved)
    {
        (_network, _settings, _precision) = (network, settings, precision);
        using var scope = NewDisposeScope();
        foreach (var spec in network.Trained)
        {
            foreach (string name in UsesMuon(spec) ? [$"{spec.Name}/mean"] : (string[])[$"{spec.Name}/mean", $"{spec.Name}/square"])
            {
                _state[name] = tensor(saved?.GetValueOrDefault(name) ?? new float[spec.Count], spec.Shape)
                    .to(network.Weights[spec.Name].device)
                    .clone()
                    .DetachFromDisposeScope();
            }
        }
    }

    public Dictionary<string, float[]> ExportState() => _state.ToDictionary(entry => entry.Key, entry => TorchNetwork.ToArray(entry.Value));

    /// <summary>Takes step number <paramref name="step"/>, counted from zero, with one gradient for each trained weight.</summary>
    public void Step(IReadOnlyList<Tensor> gradients, int step, double rate, Work work) => work.For(gradients.Count, i =>
        {
            using var scope = NewDisposeScope();
            using var untracked = no_grad();
            var spec = _network.Trained[i];
            Tensor weight = _network.Weights[spec.Name],
                mean = _state[$"{spec.Name}/mean"],
                gradient = gradients[i];
            if (spec.Shape.Length > 1)
            {
                weight.mul_(Held(1 - rate * _settings.WeightDecay));
            }
            if (UsesMuon(spec))
            {
                mean.mul_(Held(MuonMomentum)).add_(gradient, Held(1));
                var direction = Orthogonalise(gradient.Plus(mean, MuonMomentum).reshape(spec.Shape[0], -1));
                // This size matches Adam's typical step, so one rate serves both.
                weight.add_(direction.reshape(spec.Shape), Held(-rate * 0.2 * Math.Sqrt(direction.shape.Max())));
                return;
            }
            var square = _state[$"{spec.Name}/square"];
            mean.mul_(Held(_settings.Beta1)).add_(gradient, Held(1 - _settings.Beta1));
            square.mul_(Held(Beta2)).addcmul_(gradient, gradient, Held(1 - Beta2));
            weight.add_(
                mean / square.div(Held(1 - Math.Pow(Beta2, step + 1))).sqrt_().Plus(1e-8),
                Held(-rate / (1 - Math.Pow(_settings.Beta1, step + 1)))
            );
        });

    public void Dispose()
    {
        foreach (var values in _state.Values)
        {
            values.Dispose();
        }
    }

    private bool UsesMuon(WeightSpec spec) => _settings.Kind == OptimiserKind.Muon && spec.Shape is [>= 8, >= 8, ..];

    // Five Newton-Schulz steps bring every singular value near one.
    private Tensor Orthogonalise(Tensor matrix)
    {
        bool tall = matrix.shape[0] > matrix.shape[1];
        var x = ((tall ? matrix.t() : matrix) / matrix.norm().Plus(1e-12)).to(_precision);
        for (int i = 0; i < 5; i++)
        {
            var gram = x.mm(x.t());
            x = x.addmm(gram.addmm(gram, gram, beta: -4.775f, alpha: 2.0315f), x, beta: 3.4445f, alpha: 1);
        }
        return (tall ? x.t() : x).to(ScalarType.Float32);
    }
}
