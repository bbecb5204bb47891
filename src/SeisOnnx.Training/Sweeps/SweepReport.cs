using System.Globalization;
using SeisOnnx.Metrics;
using SeisOnnx.Reports;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Training.Checkpoints;

namespace SeisOnnx.Training.Sweeps;

/// <summary>A sweep's table, and its page: a ranking, and for each setting the plots of Pinheiro et al. (2023).</summary>
internal static class SweepReport
{
    public const string Table = "trials.csv",
        Page = "sweep.html";

    public static void Write(string folder, string name, TrialRecord[] records)
    {
        SweepTrial[] trials = [.. records.Select(record => record.Trial)];
        (string[] keys, string[] measures) = Columns(trials);
        var run = new RunFolder(folder);
        run.Write(
            Table,
            Csv.Of([
                ["trial", .. keys, "validationSnrDb", .. measures, "loss", "adversarialLoss", "discriminatorLoss", "error"],
                .. from record in records
                let trial = record.Trial
                let last = record.History.Count > 0 ? record.History[^1] : null
                select (object?[])
                    [
                        trial.Number,
                        .. keys.Select(trial.Settings.GetValueOrDefault),
                        trial.ValidationSnrDb,
                        .. measures.Select(measure => Measure(trial, measure)),
                        last?.Loss,
                        last?.AdversarialLoss,
                        last?.DiscriminatorLoss,
                        trial.Error,
                    ],
            ])
        );

        var finished = records.Where(record => record.Trial.Error is null).ToArray();
        var page = new HtmlPage(name, "sweep")
            .Lines([("Trials", $"{finished.Length:N0} finished, {records.Length - finished.Length:N0} failed")])
            .Warnings(trials.Where(trial => trial.Error is not null).Select(trial => $"Trial {trial.Number} failed. {trial.Error}"))
            .Heading(
                "Ranking",
                "By the mean SNR of the validation examples. A column that names a classical method has its SNR on the same examples."
            )
            .Table(Ranking(trials));
        foreach (string key in keys)
        {
            var groups = finished
                .Where(record => record.Trial.Settings.ContainsKey(key))
                .GroupBy(record => record.Trial.Settings[key])
                .OrderBy(group => double.TryParse(group.Key, CultureInfo.InvariantCulture, out double number) ? number : 0)
                .ToArray();
            Chart[] charts =
            [
                .. LossCurves
                    .All[..3]
                    .Select(curve => new LineChart(curve.Title, "Step", curve.Unit, [.. groups.Select(group => Curve(group, curve))]))
                    .Where(chart => !chart.IsEmpty),
            ];
            if (charts.Length > 0)
            {
                page.Section(
                        new(
                            key,
                            "The mean over the trials with each value, and its 95% interval. Losses of different kinds cannot be compared with each other.",
                            Figure.Row(charts)
                        )
                    )
                    .Table([
                        ["Value", "Trials", "Validation SNR (dB)"],
                        .. groups.Select(group =>
                            (string[])
                                [
                                    group.Key,
                                    $"{group.Count()}",
                                    MeanInterval.Of([.. group.Select(record => record.Trial.ValidationSnrDb!.Value)]).ToString(),
                                ]
                        ),
                    ]);
            }
        }
        run.Write(Page, page.ToString());
    }

    /// <summary>The finished trials as rows of text, the best first, after a row of headings.</summary>
    public static IEnumerable<string[]> Ranking(IReadOnlyList<SweepTrial> trials)
    {
        (string[] keys, string[] measures) = Columns(trials);
        string[] rivals =
        [
            .. trials.SelectMany(trial => trial.Scores).Select(score => score.Method).Distinct().Except([Evaluation.Network]),
        ];
        return trials
            .Where(trial => trial.Error is null)
            .OrderByDescending(trial => trial.ValidationSnrDb)
            .Select(trial =>
                (string[])
                    [
                        $"{trial.Number}",
                        .. keys.Select(key => trial.Settings.GetValueOrDefault(key, "")),
                        Evaluation.Text(Evaluation.Snr, trial.ValidationSnrDb),
                        .. measures.Select(measure => Evaluation.Text(measure, Measure(trial, measure))),
                        .. rivals.Select(rival => Evaluation.Text(Evaluation.Snr, Measure(trial, Evaluation.Snr, rival))),
                    ]
            )
            .Prepend(["Trial", .. keys, Evaluation.Snr, .. measures, .. rivals]);
    }

    private static (string[] Keys, string[] Measures) Columns(IReadOnlyList<SweepTrial> trials) =>
        (
            [.. trials.SelectMany(trial => trial.Settings.Keys).Distinct()],
            [
                .. trials
                    .SelectMany(trial => trial.Scores)
                    .Select(score => score.Measure)
                    .Distinct()
                    .Where(measure => measure != Evaluation.Snr),
            ]
        );

    private static double? Measure(SweepTrial trial, string measure, string method = Evaluation.Network) =>
        trial.Scores.Where(score => score.Method == method && score.Measure == measure).Average(score => (double?)score.Value);

    private static Series Curve(IGrouping<string, TrialRecord> trials, LossCurves curve) =>
        new(
            trials.Key,
            [
                .. from point in trials.SelectMany(trial => curve.Points(trial.History))
                group point.Y by point.X into step
                orderby step.Key
                let interval = MeanInterval.Of([.. step])
                select new Point(step.Key, interval.Mean, interval.Margin ?? 0),
            ]
        );
}
