using System.Globalization;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Segy;

namespace SeisOnnx.Reports;

/// <summary>One self-contained HTML page about a processed survey. It has no script, and everything that came from the user is escaped.</summary>
internal sealed class ReportPage
{
    private readonly StringBuilder _html = new();

    /// <param name="input">The survey as it was read.</param>
    /// <param name="pictures">Its pictures.</param>
    /// <param name="results">What was done and the scores, as labelled lines.</param>
    /// <param name="trust">The outcome of a check, if one was made.</param>
    /// <param name="warnings">Every warning of the run.</param>
    /// <param name="settings">The model and settings, as labelled lines.</param>
    public ReportPage(
        Survey input,
        SurveyPictures pictures,
        IEnumerable<(string, string)> results,
        TrustReport? trust,
        IReadOnlyList<string> warnings,
        IEnumerable<(string, string)> settings
    )
    {
        string name = Chart.Escape(Path.GetFileName(input.Path));
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        _html
            .Append(
                "<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'><meta name='viewport' content='width=device-width,initial-scale=1'>"
            )
            .Append(
                "<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'\">"
            )
            .Append("<title>")
            .Append(name)
            .Append(": SeisOnnx report</title><style>")
            .Append(Figure.FontFace)
            .Append(style.ReadToEnd())
            .Append("</style></head><body>\n")
            .Append("<h1>")
            .Append(name)
            .Append("</h1>\n");
        Lines(results);

        Heading("Warnings", warnings.Count == 0 ? "None." : null);
        _html.AppendJoin("", warnings.Select(warning => $"<p class='warning'>{Chart.Escape(warning)}</p>\n"));
        Heading("Before and after", $"A window of {pictures.Preview.Name}, on one colour scale that clips the largest 1% of amplitudes.");
        _html.Append(pictures.Sections().ToElement());
        Heading(
            "F-k spectra",
            "Of the same window. Missing traces spread energy along the wavenumber axis, and a good result gathers it again."
        );
        _html.Append(pictures.Spectra().ToElement());
        Heading("Map", "Blue traces were missing in the input. Grey places have no trace.");
        _html.Append(pictures.Map().ToElement());
        if (trust is not null)
        {
            Check(trust);
        }
        Heading("Model and settings");
        Lines(settings);
        if (input.File.Layout.Container == Container.Segy)
        {
            Heading("Text header");
            _html
                .Append("<pre>")
                .Append(Chart.Escape(string.Join('\n', TextHeader.Lines(input.File.ReadFront().AsSpan(0, BinaryHeader.TextBytes)))))
                .Append("</pre>\n");
        }
        _html.Append("</body></html>\n");
    }

    /// <summary>The check as rows of text, with a row of headings first.</summary>
    public static IEnumerable<string[]> Table(TrustReport trust) =>
        [
            ["Expected SNR (dB)", "missing", "this run", .. trust.Overall.ClassicalSnrDb.Keys],
            .. trust
                .Regions.Where(_ => trust.Regions.Count > 1)
                .Prepend(trust.Overall)
                .Select(row =>
                    (string[])
                        [
                            row.Name + (row.IsLowerBound ? " (lower bound)" : ""),
                            row.MissingTraces.ToString("N0", CultureInfo.InvariantCulture),
                            .. row.ClassicalSnrDb.Values.Prepend(row.SnrDb).Select(snr => snr.ToString("F1", CultureInfo.InvariantCulture)),
                        ]
                ),
        ];

    public override string ToString() => _html.ToString();

    private void Check(TrustReport trust)
    {
        Heading(
            "Can I trust this?",
            "Live traces were hidden in gaps like the real ones, restored and compared with what was recorded. A lower bound comes from gaps wider than the real ones."
        );
        _html.Append("<table class='scores'>");
        foreach (var (index, row) in Table(trust).Index())
        {
            _html
                .Append("<tr>")
                .AppendJoin("", row.Select(cell => index == 0 ? $"<th>{Chart.Escape(cell)}</th>" : $"<td>{Chart.Escape(cell)}</td>"))
                .Append("</tr>\n");
        }
        _html.Append("</table>\n");
    }

    private void Heading(string title, string? remark = null) =>
        _html.Append("<h2>").Append(title).Append("</h2>\n").Append(remark is null ? "" : $"<p>{Chart.Escape(remark)}</p>\n");

    private void Lines(IEnumerable<(string Label, string Text)> lines) =>
        _html
            .Append("<table>")
            .AppendJoin("", lines.Select(line => $"<tr><th>{Chart.Escape(line.Label)}</th><td>{Chart.Escape(line.Text)}</td></tr>\n"))
            .Append("</table>\n");
}
