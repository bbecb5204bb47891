using Microsoft.ML;

namespace SeisOnnx.Tests.Stored;

/// <summary>Chains with a tiny network that release 0.3.0 saved, which are never regenerated. They hold every stage contract that it added for cleaning.</summary>
public sealed class StoredCleaningChainTests : SecondReleaseTest
{
    // Interval.1, Mend.1 and Guard.1, on every kind of noise
    [Fact]
    public void A_chain_with_a_given_cone_gives_its_old_result() => AssertOldChain("clean-cone");

    // The same after BlankPlace.1
    [Fact]
    public void A_chain_for_rows_without_positions_gives_its_old_result() => AssertOldChain("clean-alone", "Delay", "Sources", "Receivers");

    private void AssertOldChain(string name, params string[] lacking)
    {
        var ml = new MLContext();
        using var survey = Survey.Open(At("raw.sgy"));
        var rows = ml.Data.LoadFromEnumerable(StoredRows.Gathers(ml, survey));
        rows = lacking is [] ? rows : ml.Transforms.DropColumns(lacking).Fit(rows).Transform(rows);
        var chain = ml.Model.Load(Fixture($"../Release0.3/Chains/{name}.zip"), out _);
        using (chain as IDisposable)
        {
            float[] result = StoredRows.SamplesOf(chain.Transform(rows));
            AssertOldResult($"../Release0.3/Chains/{name}.npy", result, StoredRows.SamplesOf(rows), SameDb);
        }
    }
}
