using SeisOnnx.Metrics;
using SeisOnnx.Models;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Tests.Training;

public sealed class EnhancementCourseTests
{
    [Fact]
    public void Judged_corners_leave_the_patches_alone_and_make_their_sharpened_estimates_worse()
    {
        Example[] told = Lessons(0),
            judged = Lessons(1);
        Assert.All(told.Zip(judged), pair => Assert.Equal(pair.First.Seen.Values, pair.Second.Seen.Values));
        Assert.InRange(told.Average(EstimateSnr) - judged.Average(EstimateSnr), 0.3, 10);
    }

    private static Example[] Lessons(double judged)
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
        var course = Courses.For(recipe, "recipe.yaml", null, InputScheme.CornerGuided, [4, 4], Work.Serial);
        return [.. Enumerable.Range(0, 24).Select(course.Validation)];
    }

    private static double EstimateSnr(Example lesson) =>
        Recovery.Of(lesson.Truth[0].Values, lesson.Rivals().Single(rival => rival.Method == "wiener").Estimate[0].Values).SnrDb;
}
