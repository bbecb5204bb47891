using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Checks;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;

namespace SeisOnnx.ML;

/// <summary>Answers "can I trust this?" when there is no truth.</summary>
public static class QualityCheck
{
    private const int Trials = 7;

    // Hidden traces that are this much harder than the real ones, as the mean logarithm of difficulty, give only a lower bound.
    private const double Harder = 0.25;

    /// <summary>Hides live traces in gaps like the real ones, restores them with the pipeline and with each classical method, and scores them.</summary>
    /// <param name="survey">The file with its missing traces.</param>
    /// <param name="pipeline">A pipeline that restores traces.</param>
    /// <param name="device">"auto", "cpu", "cuda[:N]" or "webgpu[:N]".</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static TrustReport Run(Survey survey, Pipeline pipeline, string device = "auto", Work? work = null)
    {
        work ??= new Work();
        var named = Device.Parse(device);
        return Run(survey, new Analyser(survey, null, work).First(pipeline.For(survey, _ => { })), named, work);
    }

    /// <summary>The same for a pipeline whose first pass has been analysed.</summary>
    internal static TrustReport Run(Survey survey, Pipeline pipeline, Device? named, Work work)
    {
        var first = pipeline.Steps.FirstOrDefault(step => step.Earlier is not null) ?? pipeline.Steps[0];
        if (first.Forecast(survey, named, work) is { } forecast)
        {
            return forecast;
        }
        var test = new BlindTest(survey, Trials);
        // The mean logarithm of the hidden traces' difficulty over the real ones'.
        static double HardnessOf(TestRegion region) =>
            region.Trials.SelectMany(region.Gaps.Difficulty).Average(value => Math.Log(value))
            - region.Gaps.RealDifficulty.Average(value => Math.Log(value));
        double Hardness(int[] regions) =>
            regions.Sum(i => HardnessOf(test.Regions[i]) * test.Regions[i].Gaps.RealDifficulty.Length)
            / regions.Sum(i => test.Regions[i].Gaps.RealDifficulty.Length);
        DecimationOutlook[] outlooks = [.. test.Regions.Select(_ => new DecimationOutlook())];
        var own = test.Score(pipeline, named, work, "Checking", outlooks);
        // Only a network is trained to be a least-squares estimate.
        if (pipeline.Model is not null && Enumerable.Range(0, own.Length).Any(region => Hardness([region]) > Harder))
        {
            test.Weigh(pipeline, named, work, outlooks);
        }
        var table = new TrustTable(own, (name, method) => test.Score(method, named, work, $"Checking {name}"));
        ExpectedQuality Of(string name, int missing, int[] regions)
        {
            double harder = Hardness(regions);
            var quality = table.Of(name, missing, regions, isLowerBound: harder > Harder);
            return quality.IsLowerBound
                ? quality with
                {
                    LikelySnrDb = DecimationOutlook.LikelySnrDb([.. regions.Select(i => outlooks[i])], quality.SnrDb, Math.Exp(harder)),
                }
                : quality;
        }
        return new TrustReport(
            Of("whole file", survey.MissingTraces, [.. Enumerable.Range(0, own.Length)]),
            [
                .. test.Regions.Select(
                    (region, i) =>
                        Of(Name(survey.Geometry, region.Windows[0]) + (region.Gaps.AreHoles ? ", wide holes" : ""), region.Missing, [i])
                ),
            ]
        );
    }

    private static string Name(SurveyGeometry geometry, PanelWindow window)
    {
        var grid = geometry.Grids[window.Grid];
        static KeyAxis Part(KeyAxis axis, Extent extent) =>
            axis with
            {
                First = axis.First + axis.Step * extent.CoreStart,
                Count = extent.CoreCount,
            };
        var core = Enumerable
            .Range(window.Traces.CoreStart, window.Traces.CoreCount)
            .Select(place => grid[0, place])
            .Where(trace => trace >= 0);
        string part = grid.Axes is var (inlines, crosslines)
            ? $"inlines {Part(inlines, window.Lines)}, crosslines {Part(crosslines, window.Traces)}"
            : $"traces {core.Min() + 1} to {core.Max() + 1}";
        return geometry.Grids.Count == 1 ? part : $"{grid.Name}, {part}";
    }
}
