using System.Globalization;

namespace SeisOnnx.Reports.Drawing;

internal sealed record LineChart : Chart
{
    private readonly (double X, double Y)[] _points;

    public LineChart(string title, string xLabel, string yLabel, (double X, double Y)[] points)
        : base(title, new Axis(xLabel, 0, points.Select(p => p.X).DefaultIfEmpty(1).Max()), Fitted(yLabel, points)) =>
        _points = Array.FindAll(points, p => double.IsFinite(p.Y));

    protected override string Content() =>
        $"<polyline fill='none' stroke='#1f5fa8' stroke-width='1.5' points='{string.Join(' ', _points.Select(p => string.Create(CultureInfo.InvariantCulture, $"{X.Place(p.X) * Width:0.#},{Y.Place(p.Y) * Height:0.#}")))}'/>";

    private static Axis Fitted(string label, (double X, double Y)[] points)
    {
        double[] values = [.. points.Select(p => p.Y).Where(double.IsFinite).DefaultIfEmpty()];
        double margin = 0.05 * (values.Max() - values.Min());
        return new Axis(label, values.Max() + margin, values.Min() - margin);
    }
}
