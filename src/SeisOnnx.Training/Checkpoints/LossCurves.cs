using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>One of the columns of a loss log that are plotted against the step.</summary>
internal sealed record LossCurves(string Title, string Unit, Func<LossRecord, double?> Of)
{
    public static LossCurves[] All { get; } =
    [
        new("Training loss", "Loss", record => record.Loss),
        new("Generator's adversarial loss", "Loss", record => record.AdversarialLoss),
        new("Discriminator's loss", "Loss", record => record.DiscriminatorLoss),
        new("Validation", "SNR (dB)", record => record.ValidationSnrDb),
    ];

    /// <summary>A chart of each column that has values.</summary>
    public static IEnumerable<Chart> Charts(IReadOnlyList<LossRecord> history) =>
        All.Select(curve => new LineChart(curve.Title, "Step", curve.Unit, [new Series("", curve.Points(history))]))
            .Where(chart => !chart.IsEmpty);

    public Point[] Points(IEnumerable<LossRecord> history) =>
        [.. history.Select(record => new Point(record.Step, Of(record) ?? double.NaN)).Where(point => double.IsFinite(point.Y))];
}
