using System.Globalization;
using System.Text;

namespace SeisOnnx.Reports.Drawing;

/// <summary>Rows of charts, as one SVG picture.</summary>
internal sealed class Figure
{
    private readonly Chart[][] _rows;

    private Figure(Chart[][] rows) => _rows = rows;

    /// <summary>The CSS that embeds the typeface, so that a page or a picture shows its text on a machine without fonts.</summary>
    public static string FontFace
    {
        get
        {
            using var font = new BinaryReader(typeof(Figure).Assembly.GetManifestResourceStream("text.woff2")!);
            return $"@font-face{{font-family:Report;src:url(data:font/woff2;base64,{Convert.ToBase64String(font.ReadBytes((int)font.BaseStream.Length))})}}";
        }
    }

    public static Figure Row(params Chart[] charts) => new([charts]);

    public static Figure Rows(params Chart[][] rows) => new(rows);

    /// <summary>A picture that stands alone as a file.</summary>
    public string ToDocument() => ToElement($"<style>{FontFace}</style>");

    /// <summary>An element for a page that already holds <see cref="FontFace"/>.</summary>
    public string ToElement(string head = "")
    {
        var body = new StringBuilder();
        (int width, int height) = (0, 0);
        foreach (var row in _rows)
        {
            int left = 0;
            foreach (var chart in row)
            {
                body.Append(
                    CultureInfo.InvariantCulture,
                    $"<g transform='translate({left + Chart.Left} {height + Chart.Top})'>{chart.Draw()}</g>\n"
                );
                left += Chart.Left + chart.Width + Chart.Right;
            }
            (width, height) = (Math.Max(width, left), height + Chart.Top + row.Max(chart => chart.Height) + Chart.Bottom);
        }
        string label = Chart.Escape(
            string.Join("; ", _rows.SelectMany(row => row).Select(chart => chart.Title).Where(title => title != ""))
        );
        return $"<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' role='img' aria-label='{label}' font-family='Report,sans-serif' font-size='12' fill='#222'>"
            + $"{head}<rect width='{width}' height='{height}' fill='#fff'/>\n{body}</svg>\n";
    }
}
