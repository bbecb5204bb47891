using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Stored;

/// <summary>Chains and a part with the uncertainty, as release 0.3.0 stored them. Never regenerate these fixtures.</summary>
public sealed class StoredUncertaintyTests : SecondReleaseTest
{
    [Theory]
    [InlineData("panels")] // Uncertainty.1
    [InlineData("prestack")] // UncertainPrestack.1
    public void A_chain_gives_its_old_deviations(string name)
    {
        var ml = new MLContext();
        using var survey = Survey.Open(At("even.sgy"));
        var rows = ml.Data.LoadFromEnumerable(name == "panels" ? StoredRows.Gathers(ml, survey) : StoredRows.Whole(ml, survey));
        var result = ml.Model.Load(Stored($"{name}.zip"), out _).Transform(rows);
        float[] deviations = StoredRows.Thinned([.. result.GetColumn<float[]>("Uncertainty").SelectMany(row => row)]);
        Assert.InRange(Recovery.Of(Load(Stored($"{name}.npy")).Values, deviations).SnrDb, SameInIntegersDb, double.PositiveInfinity);
    }

    // The stored command has relative paths, so the merge changes its folder and needs a process of its own.
    [Fact]
    public void A_part_merges_into_the_result_and_its_deviations()
    {
        File.Copy(Stored("holed.npy"), At("holed.npy"));
        File.Copy(Stored("out.part"), Path.Combine(Directory.CreateDirectory(At("out.npy.parts")).FullName, "1-of-1.part"));
        Processes.Run(Processes.Dotnet, Processes.Built("seisonnx"), "merge", At("out.npy")).Succeeded();
        Assert.Equal(Load(Stored("sigma.npy")).Values, Load(At("sigma.npy")).Values);
    }

    private static string Stored(string name) => Path.Combine(Repository, "tests/SeisOnnx.Tests/Stored/Release0.3/Uncertainty", name);
}
