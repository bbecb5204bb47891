using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Applies the low-pass and adds the uniform noise of Dutta et al. (2019), for an experiment.</summary>
internal sealed record DegradeStep : Step
{
    /// <summary>Where the zero-phase filter halves the amplitude, in Hz. Zero is no filter.</summary>
    [Range(0.0, 1e6)]
    public double LowPass { get; init; } = 5;

    /// <summary>The noise's RMS, as a share of the unfiltered data's.</summary>
    [Range(0.0, 1000.0)]
    public double Noise { get; init; } = 0.5;

    /// <summary>The same seed gives the same noise.</summary>
    public int Seed { get; init; }

    internal override Phase Phase => Phase.Spoil;

    internal override Effects Effects => Effects.Spoils;

    internal override bool NeedsGeometry => LowPass > 0;

    // The whole survey's, so that the noise is as strong in every panel. Without a survey, each row's own is taken.
    private double Rms { get; init; }

    internal override Step For(Survey survey, Action<string> warn)
    {
        if (NeedsGeometry)
        {
            survey.RequireInterval();
        }
        return this with { Rms = survey.Index.Rms };
    }

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var settings = new StageSettings
        {
            Corner = LowPass,
            Noise = Noise,
            Seed = Seed,
            Rms = Rms,
        };
        return new DegradeStage().Estimator(chain.Catalog, settings, NeedsGeometry ? nameof(StageSettings.Corner) : null);
    }
}
