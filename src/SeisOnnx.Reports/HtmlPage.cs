using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>A heading, a sentence about what follows, and a picture.</summary>
internal sealed record PageSection(string Title, string Remark, Figure Figure);

/// <summary>One self-contained HTML page. No script but its own can run, and every text that it is given is escaped.</summary>
internal sealed class HtmlPage(string title, string kind)
{
    private readonly StringBuilder _body = new();
    private string _style = Asset("report.css");
    private string _scriptPolicy = "";

    public HtmlPage Heading(string text, string? remark = null) =>
        Append($"<h2>{Chart.Escape(text)}</h2>\n{(remark is null or "" ? "" : $"<p>{Chart.Escape(remark)}</p>\n")}");

    public HtmlPage Section(PageSection section) => Heading(section.Title, section.Remark).Picture(section.Figure);

    public HtmlPage Picture(Figure figure) => Append(figure.ToElement());

    public HtmlPage Warnings(IEnumerable<string> warnings) =>
        Append(string.Concat(warnings.Select(warning => $"<p class='warning'>{Chart.Escape(warning)}</p>\n")));

    public HtmlPage Preformatted(string text) => Append($"<pre>{Chart.Escape(text)}</pre>\n");

    public HtmlPage Lines(IEnumerable<(string Label, string Text)> lines) =>
        Append($"<table>{string.Concat(lines.Select(line => $"<tr>{Cell("th", line.Label)}{Cell("td", line.Text)}</tr>\n"))}</table>\n");

    /// <summary>Rows of text, with a row of headings first.</summary>
    public HtmlPage Table(IEnumerable<string[]> rows) =>
        Append(
            $"<table class='scores'>{string.Concat(rows.Select((row, i) => $"<tr>{string.Concat(row.Select(text => Cell(i == 0 ? "th" : "td", text)))}</tr>\n"))}</table>\n"
        );

    /// <summary>Adds the markup, style and script that the assets of a name hold, and the data that the script reads.</summary>
    public HtmlPage Interactive(string name, object data)
    {
        string script = Asset($"{name}.js");
        _style += Asset($"{name}.css");
        _scriptPolicy = $"; script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
        // The default encoder escapes '<', so no text can end the element.
        string json = JsonSerializer.Serialize(data, JsonSerializerOptions.Web);
        return Append($"{Asset($"{name}.html")}<script type='application/json' id='data'>{json}</script>\n<script>{script}</script>\n");
    }

    public override string ToString()
    {
        return "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width,initial-scale=1'>"
            + $"<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'{_scriptPolicy}\">"
            + $"<title>{Chart.Escape(title)}: SeisOnnx {kind}</title><style>{Figure.FontFace}{_style}</style></head><body>\n"
            + $"<h1>{Chart.Escape(title)}</h1>\n{_body}</body></html>\n";
    }

    // A browser hashes a script with its line ends made plain.
    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Cell(string tag, string text) => $"<{tag}>{Chart.Escape(text)}</{tag}>";

    private HtmlPage Append(string html)
    {
        _body.Append(html);
        return this;
    }
}
