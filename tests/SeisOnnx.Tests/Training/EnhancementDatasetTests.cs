using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Training;

public sealed class EnhancementDatasetTests
{
    [Fact]
    public void Judged_corners_leave_the_patches_alone_and_make_their_sharpened_estimates_worse()
    {
        Example[] told = Examples(0),
            judged = Examples(1);
        Assert.All(told.Zip(judged), pair => Assert.Equal(pair.First.Seen.Values, pair.Second.Seen.Values));
        Assert.InRange(told.Average(EstimateSnr) - judged.Average(EstimateSnr), 0.3, 10);
    }

    private static Example[] Examples(double judged)
    {
        var recipe = new Recipe
        {
            Data = new()
            {
                JudgedCorners = judged,
                Traces = [32],
                Samples = 128,
            },
        };
        var dataset = Datasets.For(recipe, "recipe.yaml", null, InputScheme.CornerGuided, [4, 4], Work.Serial);
        return [.. Enumerable.Range(0, 24).Select(dataset.Validation)];
    }

    private static double EstimateSnr(Example example) =>
        Recovery.Of(example.Truth[0].Values, example.Rivals().Single(rival => rival.Method == "wiener").Estimate[0].Values).SnrDb;
}
