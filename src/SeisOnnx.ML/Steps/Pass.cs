using Microsoft.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Steps;

/// <summary>Steps that are done to each row in turn, as one ML.NET chain, from one file to the next.</summary>
/// <param name="steps">In their order.</param>
/// <param name="strength">Scales what each of their operations subtracts.</param>
internal sealed class Pass(IReadOnlyList<Step> steps, double strength = 1)
{
    public double Strength => strength;

    public IReadOnlyList<Step> Steps => steps;

    public Effects Effects { get; } = EffectsOf(steps);

    public IEnumerable<ModelFile> Networks => steps.Select(step => step.Network).OfType<ModelFile>();

    public IEstimator<ITransformer> Estimator(TransformsCatalog catalog, Func<NetworkHost> host)
    {
        var context = new ChainContext(catalog, new(host));
        IEstimator<ITransformer> Operation(Step[] own)
        {
            var stages = Chain(own.Select(step => step.Estimator(context)).OfType<IEstimator<ITransformer>>());
            var effects = EffectsOf(own);
            return strength != 1 && effects.Subtracts()
                ? StrengthStage.Around(catalog, stages, strength, effects.HasFlag(Effects.Cleans))
                : stages;
        }
        return Chain(StepOrder.Operations(steps).Select(Operation));
    }

    /// <summary>Whether another pass has the same chain.</summary>
    public bool IsLike(Pass other) => strength == other.Strength && steps.SequenceEqual(other.Steps);

    private static Effects EffectsOf(IEnumerable<Step> steps) => steps.Aggregate(Effects.None, (all, step) => all | step.Effects);

    private static IEstimator<ITransformer> Chain(IEnumerable<IEstimator<ITransformer>> parts) =>
        parts.Aggregate((chain, next) => chain.Append(next));
}

/// <summary>What one pass works on.</summary>
/// <param name="Survey">The result of the pass before, or else the job's input.</param>
/// <param name="Original">The earliest input of the job that has the same traces in the same order.</param>
/// <param name="Steps">The steps of the pass.</param>
internal sealed record PassInput(Survey Survey, Survey Original, IReadOnlyList<Step> Steps)
{
    /// <summary>The pipeline's file of labels or probabilities, if it has one.</summary>
    public string? Condition { get; init; }

    public static PassInput Of(Pass pass, Survey survey, Survey? original = null, string? condition = null)
    {
        // Places are left between unevenly spaced traces only to interpolate across them.
        bool interpolates = (pass.Effects & (Effects.FillsMissing | Effects.Regrids)) != 0;
        return new(interpolates ? survey : survey.SideBySide(), original ?? survey, pass.Steps) { Condition = condition };
    }
}
