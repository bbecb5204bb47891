using System.Globalization;
using System.Text;

namespace SeisOnnx.Reports.Drawing;

/// <summary>A value, and how far its interval reaches on either side.</summary>
internal readonly record struct Point(double X, double Y, double Margin = 0);

/// <summary>One curve. It is in the legend if it has a name.</summary>
internal sealed record Series(string Name, Point[] Points);

internal sealed record LineChart : Chart
{
    // Okabe and Ito's colours, which stay apart in every common kind of colour blindness.
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"];

    private readonly Series[] _series;

    public LineChart(string title, string xLabel, string yLabel, Series[] series)
        : base(
            title,
            new Axis(xLabel, 0, series.SelectMany(curve => curve.Points).Select(p => p.X).DefaultIfEmpty(1).Max()),
            Fitted(yLabel, series)
        ) =>
        _series = Array.ConvertAll(series, curve =>
            curve with
            {
                Points = Array.FindAll(curve.Points, p => double.IsFinite(p.Y + p.Margin)),
            }
        );

    public bool IsEmpty => _series.All(curve => curve.Points.Length == 0);

    protected override string Content()
    {
        var (svg, invariant) = (new StringBuilder(), CultureInfo.InvariantCulture);
        string Path(IEnumerable<Point> points, int side) =>
            string.Join(
                ' ',
                points.Select(p => string.Create(invariant, $"{X.Place(p.X) * Width:0.#},{Y.Place(p.Y + side * p.Margin) * Height:0.#}"))
            );
        foreach (var (i, (name, points)) in _series.Index())
        {
            string colour = Colours[i % Colours.Length];
            if (points.Any(p => p.Margin > 0))
            {
                svg.Append(invariant, $"<polygon fill='{colour}' opacity='0.18' points='{Path(points, 1)} {Path(points.Reverse(), -1)}'/>");
            }
            svg.Append(invariant, $"<polyline fill='none' stroke='{colour}' stroke-width='1.5' points='{Path(points, 0)}'/>")
                .Append(
                    name == ""
                        ? ""
                        : Text(
                            Width - 6,
                            16 + 15 * i,
                            name,
                            $"text-anchor='end' fill='{colour}' stroke='#fff' stroke-width='3' paint-order='stroke'"
                        )
                );
        }
        return svg.ToString();
    }

    private static Axis Fitted(string label, Series[] series)
    {
        double[] values =
        [
            .. series
                .SelectMany(curve => curve.Points)
                .SelectMany(p => (double[])[p.Y - p.Margin, p.Y + p.Margin])
                .Where(double.IsFinite)
                .DefaultIfEmpty(),
        ];
        double margin = 0.05 * (values.Max() - values.Min());
        return new Axis(label, values.Max() + margin, values.Min() - margin);
    }
}
