namespace SeisOnnx.Tests.Stored;

/// <summary>The pipelines of release 0.2.0's verbs, as a user would have copied them. The verbs' defaults may improve, and these keep their results.</summary>
public sealed class StoredPipelineTests : SecondReleaseTest
{
    [Theory]
    [InlineData("clean", "raw", SameDb)]
    [InlineData("enhance", "image", SameDb)]
    [InlineData("denoise", "image", SameDb)]
    public void A_stored_pipeline_gives_its_old_samples(string pipeline, string survey, double leastDb) =>
        AssertOldSamples(pipeline, survey, leastDb);

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("demultiple", "marine", SameDb)]
    [InlineData("interpolate", "uneven", SameInIntegersDb)]
    public void A_stored_pipeline_that_searches_gives_its_old_samples(string pipeline, string survey, double leastDb) =>
        AssertOldSamples(pipeline, survey, leastDb);

    // Cross-validation finds no direct waves on this line. That release lost the finding and restored them anyway, so here they are asked for.
    [Fact]
    public void Restoring_across_gathers_gives_its_old_samples()
    {
        const string AsItRan = "version: 1\nanalyses: [{prestack: {predictions: [{moveout: normal, directWaves: true}], gatherWeight: 0}}]";
        AssertOldSamples("interpolate", "even", SameDb, "--analysis", Write("analysis.yaml", AsItRan));
    }

    // That release had no pipeline for it.
    [Fact]
    [Trait("Tier", "slow")]
    public void Regularising_gives_its_old_samples()
    {
        string pipeline = Write("old.yaml", "version: 1\nstages:\n  - regularise: {bin: 25, offsetStep: 40}");
        Run("run", pipeline, "--input", At("even.sgy"), "--output", At("out.sgy"));
        AssertOldResult("Pipelines/regularise-even.npy", Load(At("out.sgy")).Values, null, SameDb);
    }

    private void AssertOldSamples(string pipeline, string survey, double leastDb, params string[] options)
    {
        string input = At($"{survey}.sgy");
        Run(["run", Fixture($"Pipelines/{pipeline}.yaml"), "--input", input, "--output", At("out.npy"), "--device", "cpu", .. options]);
        AssertOldResult($"Pipelines/{pipeline}-{survey}.npy", Load(At("out.npy")).Values, Load(input).Values, leastDb);
    }
}
