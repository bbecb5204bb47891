using System.Globalization;
using System.Net;
using System.Text;

namespace SeisOnnx.Reports.Drawing;

/// <summary>An axis from its left or top end to the other.</summary>
internal sealed record Axis(string Label, double Start, double End)
{
    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double Place(double value) => End == Start ? 0.5 : (value - Start) / (End - Start);

    /// <summary>Round values along the axis.</summary>
    public IEnumerable<double> Ticks(int most)
    {
        (double low, double high) = (Math.Min(Start, End), Math.Max(Start, End));
        if (!double.IsFinite(high - low) || high == low)
        {
            return double.IsFinite(low) ? [low] : [];
        }
        double power = Math.Pow(10, Math.Floor(Math.Log10((high - low) / most)));
        double step = power * ((int[])[1, 2, 5, 10]).First(factor => (high - low) / (factor * power) <= most + 1e-9),
            first = Math.Ceiling(low / step - 1e-9);
        return Enumerable.Range(0, most + 1).Select(i => (first + i) * step + 0.0).Where(tick => tick <= high + 1e-9 * step);
    }
}

/// <summary>A titled frame with two axes, drawn as SVG.</summary>
internal abstract record Chart(string Title, Axis X, Axis Y)
{
    public const int Left = 62,
        Top = 28,
        Bottom = 46,
        Right = 16;

    public int Width { get; init; } = 330;

    public int Height { get; init; } = 300;

    public static string Text(double x, double y, string text, string attributes) =>
        string.Create(CultureInfo.InvariantCulture, $"<text x='{x:0.#}' y='{y:0.#}' {attributes}>{Escape(text)}</text>");

    /// <summary>Text made safe for HTML and XML, which allows no control characters.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c)));

    public string Draw()
    {
        var invariant = CultureInfo.InvariantCulture;
        var svg = new StringBuilder(Content()).Append(invariant, $"<rect width='{Width}' height='{Height}' fill='none' stroke='#333'/>");
        foreach (double tick in X.Ticks(Math.Max(2, Width / 65)))
        {
            double x = X.Place(tick) * Width;
            svg.Append(invariant, $"<path d='M{x:0.#} {Height}v4' stroke='#333'/>")
                .Append(Text(x, Height + 17, tick.ToString("G7", invariant), "text-anchor='middle'"));
        }
        foreach (double tick in Y.Ticks(Math.Max(2, Height / 45)))
        {
            double y = Y.Place(tick) * Height;
            svg.Append(invariant, $"<path d='M0 {y:0.#}h-4' stroke='#333'/>")
                .Append(Text(-7, y + 4, tick.ToString("G7", invariant), "text-anchor='end'"));
        }
        return svg.Append(Text(0, -9, Title, "font-size='14'"))
            .Append(Text(Width / 2.0, Height + 36, X.Label, "text-anchor='middle'"))
            .Append(Text(-Height / 2.0, -48, Y.Label, "text-anchor='middle' transform='rotate(-90)'"))
            .ToString();
    }

    /// <summary>What lies inside the frame.</summary>
    protected abstract string Content();
}
