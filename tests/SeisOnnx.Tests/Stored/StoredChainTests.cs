using Microsoft.ML;
using SeisOnnx.ML;

namespace SeisOnnx.Tests.Stored;

/// <summary>Chains that release 0.2.0 saved. Together they hold every stage contract that it added, which each case names.</summary>
public sealed class StoredChainTests : SecondReleaseTest
{
    [Theory]
    [InlineData("contaminate", "quiet.sgy", SameDb)] // Contaminate.1
    [InlineData("clean", "raw.sgy", SameDb)] // ExactNoise.1, SlowNoise.1, Tile.2, Stitch.2
    [InlineData("hertz", "image.sgy", SameDb)] // Hertz.1, and BandEdge.1 with a given corner
    [InlineData("band-edge", "image.sgy", SameDb)] // BandEdge.1 with a learnt corner
    [InlineData("integers", "uneven.sgy", SameInIntegersDb)] // ByteTile.1
    public void A_chain_over_gathers_gives_its_old_result(string chain, string input, double leastDb) =>
        AssertOldChain(chain, input, StoredRows.Gathers, leastDb);

    // Match.1
    [Fact]
    public void A_chain_with_a_learnt_matching_filter_gives_its_old_result() =>
        AssertOldChain("match", "marine.sgy", StoredRows.Guided, SameDb);

    // Prestack.1, with the survey's analysis and without
    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("prestack")]
    [InlineData("prestack-alone")]
    public void A_chain_across_gathers_gives_its_old_result(string chain) => AssertOldChain(chain, "even.sgy", StoredRows.Whole, SameDb);

    private void AssertOldChain(string name, string input, Func<MLContext, Survey, SurveyPanel[]> rowsOf, double leastDb)
    {
        var ml = new MLContext();
        using var survey = Survey.Open(At(input));
        var rows = ml.Data.LoadFromEnumerable(rowsOf(ml, survey));
        var chain = ml.Model.Load(Fixture($"Chains/{name}.zip"), out _);
        using (chain as IDisposable)
        {
            AssertOldResult($"Chains/{name}.npy", StoredRows.SamplesOf(chain.Transform(rows)), StoredRows.SamplesOf(rows), leastDb);
        }
    }
}
