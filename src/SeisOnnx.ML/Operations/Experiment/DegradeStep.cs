using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Stages;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>Applies the low-pass and adds the uniform noise of Dutta et al. (2019), for an experiment.</summary>
internal sealed record DegradeStep : Step<DegradeAnalysis>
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

    internal override Step For(Survey survey, Action<string> warn)
    {
        if (NeedsGeometry)
        {
            survey.RequireInterval();
        }
        return this;
    }

    private protected override DegradeAnalysis Analyse(PassInput input, DegradeAnalysis given, Work work) =>
        new() { Rms = given.Rms ?? input.Survey.Index.Rms };

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var settings = new StageSettings
        {
            Corner = LowPass,
            Noise = Noise,
            Seed = Seed,
            Rms = Analysis.Rms ?? 0,
        };
        return new DegradeStage().Estimator(chain.Catalog, settings, NeedsGeometry ? nameof(StageSettings.Corner) : null);
    }
}

/// <summary>What the stage 'degrade' measures its noise against.</summary>
internal sealed record DegradeAnalysis : Analysis
{
    /// <summary>The whole survey's RMS amplitude, so that the noise is as strong in every panel. A chain without it takes each row's own.</summary>
    [Range(0.0, 1e39)]
    public double? Rms { get; init; }
}
