using SeisOnnx.Training.Recipes;
using static SeisOnnx.Training.Runtime.Arithmetic;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Optimisation;

/// <summary>The losses. Each gives one value for each example of a batch.</summary>
internal static class Objectives
{
    // The logarithm's gradient grows without bound as a patch's error vanishes, and a few easy patches would then steer every step.
    private const double LeastError = 0.01;

    /// <summary>How far the output is from the target. Each example's weights add up to one.</summary>
    public static Tensor Content(Loss loss, Tensor output, Tensor target, Tensor weight)
    {
        var difference = output.Plus(target, -1);
        var errors = ((loss == Loss.L1 ? difference.abs() : difference.Squared()) * weight).flatten(1).sum(1);
        return loss == Loss.LogMse ? errors.Plus(LeastError).log() : errors;
    }

    /// <summary>
    /// How far a discriminator's verdicts are from "real" or "fake": (D - 1)^2 or D^2 (Mao et al., 2017), or the cross-entropy of
    /// sigmoid(D) (Goodfellow et al., 2014). The discriminator minimises the sum for real and fake, and the generator that of its fakes as real.
    /// </summary>
    public static Tensor Verdict(Adversary kind, Tensor verdicts, bool real) =>
        (kind == Adversary.LeastSquares ? verdicts.Plus(real ? -1 : 0).Squared() : -(real ? verdicts : -verdicts).log_sigmoid())
            .flatten(1)
            .mean([1]);
}
