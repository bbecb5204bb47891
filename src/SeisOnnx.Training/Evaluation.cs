using System.Globalization;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Training.Checkpoints;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Optimisation;

namespace SeisOnnx.Training;

/// <summary>The end of a run: the network's scores beside the classical methods', and a picture of each kind of case.</summary>
internal static class Evaluation
{
    public const string Network = "network",
        Snr = "snrDb";

    public static ValidationScore[] Write(Learner learner, Example[] examples, RunFolder folder)
    {
        var results = learner.Judge(examples, (example, estimate) =>
            (Example: example, Estimate: estimate, Scores: Score(example, estimate))
        );
        ValidationScore[] means =
        [
            .. results
                .SelectMany(result => result.Scores)
                .GroupBy(score => score with { Value = 0 })
                .Select(same => same.Key with { Value = same.Average(score => score.Value) }),
        ];
        folder.Write(
            "scores.csv",
            Csv.Of([
                ["case", "method", "measure", "value"],
                .. means.Select(score => (object[])[score.Case, score.Method, score.Measure, score.Value]),
            ])
        );
        foreach (var (index, kind) in results.GroupBy(result => result.Example.Case).Index())
        {
            // The median, so that the picture is neither the best nor the worst.
            var (example, estimate, scores) = kind.OrderBy(result => result.Scores[0].Value).ElementAt(kind.Count() / 2);
            folder.Write($"example-{index + 1}.svg", Picture(example, estimate[0], scores[0].Value).ToDocument());
        }
        return means;
    }

    /// <summary>A row for each case and method and a column for each measure, with a row of headings first.</summary>
    public static IEnumerable<string[]> Table(IReadOnlyList<ValidationScore> scores)
    {
        string[] measures = [.. scores.Select(score => score.Measure).Distinct()];
        return scores
            .GroupBy(score => $"{score.Case} {score.Method}".Trim())
            .Select(row =>
                (string[])
                    [row.Key, .. measures.Select(measure => Text(measure, row.FirstOrDefault(score => score.Measure == measure)?.Value))]
            )
            .Prepend(["Validation", .. measures]);
    }

    public static string Text(string measure, double? value) =>
        value?.ToString(measure.EndsWith("Db", StringComparison.Ordinal) ? "F2" : "F3", CultureInfo.InvariantCulture) ?? "";

    private static ValidationScore[] Score(Example example, Panel[] estimate) =>
        [
            .. from method in example.Rivals().Prepend((Method: Network, Estimate: estimate))
            from measure in example.Details(method.Estimate).Prepend((Name: Snr, Value: example.SnrDb(method.Estimate)))
            select new ValidationScore(example.Case, method.Method, measure.Name, measure.Value),
        ];

    // The four panels of Siahkoohi, Kumar and Herrmann (2018). Of a block, the middle line is shown.
    public static Figure Picture(Example example, Panel estimate, double snrDb)
    {
        var truth = example.Truth[0];
        var scale = ColourScale.Amplitude(truth);
        Chart Image(string title, Panel values) =>
            new ImageChart(
                title,
                new Axis(example.Axes.Across, 0.5, truth.Traces + 0.5),
                new Axis(example.Axes.Down, 0.5, truth.Samples + 0.5),
                values.Line(truth.Lines / 2),
                scale
            )
            {
                Height = 330,
            };
        return Figure.Rows(
            [Image("Truth", truth), Image(string.Create(CultureInfo.InvariantCulture, $"Result, {snrDb:F2} dB"), estimate), scale.Bar(330)],
            [
                Image(example.Case == "" ? "Input" : $"Input, {example.Case}", example.Seen),
                Image("Truth minus result, times 10", truth.Copy().Combine(10, estimate, -10)),
            ]
        );
    }
}
