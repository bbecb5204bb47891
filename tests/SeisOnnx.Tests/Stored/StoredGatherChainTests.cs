using Microsoft.ML;

namespace SeisOnnx.Tests.Stored;

/// <summary>Chains for multiples, strengths and enhancement that release 0.3.0 saved, which are never regenerated.</summary>
public sealed class StoredGatherChainTests : SecondReleaseTest
{
    [Theory]
    [InlineData("gather-srme", "marine")] // GatherSrme.1 and Strength.1
    [InlineData("radon", "marine")] // Radon.1
    [InlineData("match", "marine")] // AdaptiveMatch.1
    [InlineData("channels", "raw")] // ChannelStrength.1
    [InlineData("sharpen", "image")] // A tiny two-look U-Net on local-level-sharpened
    public void A_chain_gives_its_old_result(string name, string file)
    {
        var ml = new MLContext();
        using var survey = Survey.Open(Directory.GetFiles(Folder, $"{file}.*").Single());
        var rows = ml.Data.LoadFromEnumerable(name == "match" ? StoredRows.Guided(ml, survey)[..1] : StoredRows.Gathers(ml, survey)[..1]);
        var chain = ml.Model.Load(Fixture($"../Release0.3/Chains/{name}.zip"), out _);
        using (chain as IDisposable)
        {
            float[] result = StoredRows.SamplesOf(chain.Transform(rows));
            Assert.NotEqual(StoredRows.SamplesOf(rows), result);
            AssertOldResult($"../Release0.3/Chains/{name}.npy", result, StoredRows.SamplesOf(rows), SameDb);
        }
    }
}
