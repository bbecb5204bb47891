using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.Metrics;
using SeisOnnx.Segy;

namespace SeisOnnx.Reports;

/// <summary>The page about a processed survey.</summary>
internal static class ReportPage
{
    /// <param name="input">The survey as it was read.</param>
    /// <param name="pictures">Its pictures.</param>
    /// <param name="results">What was done and the scores, as labelled lines.</param>
    /// <param name="trust">The outcome of a check, if one was made.</param>
    /// <param name="warnings">Every warning of the run.</param>
    /// <param name="settings">The model and settings, as labelled lines.</param>
    public static HtmlPage Of(
        Survey input,
        IEnumerable<PageSection> pictures,
        IEnumerable<(string, string)> results,
        TrustReport? trust,
        IReadOnlyList<string> warnings,
        IEnumerable<(string, string)> settings
    )
    {
        var page = new HtmlPage(Path.GetFileName(input.Path), "report")
            .Lines(results)
            .Heading("Warnings", warnings.Count == 0 ? "None." : null)
            .Warnings(warnings);
        foreach (var section in pictures)
        {
            page.Section(section);
        }
        if (trust is not null)
        {
            page.Heading(
                    "Can I trust this?",
                    "Live traces were hidden in gaps like the real ones, restored and compared with what was recorded. A lower bound comes from gaps wider than the real ones."
                )
                .Table(Table(trust));
        }
        page.Heading("Model and settings").Lines(settings);
        return input.File.Layout.Container == Container.Segy
            ? page.Heading("Text header")
                .Preformatted(string.Join('\n', TextHeader.Lines(input.File.ReadFront().AsSpan(0, BinaryHeader.TextBytes))))
            : page;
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
                            row.Name
                                + (
                                    row.LikelySnrDb is { } likely ? FormattableString.Invariant($" (lower bound; likely {likely:F0})")
                                    : row.IsLowerBound ? " (lower bound)"
                                    : ""
                                ),
                            row.MissingTraces.ToString("N0", CultureInfo.InvariantCulture),
                            .. row.ClassicalSnrDb.Values.Prepend(row.SnrDb).Select(snr => snr.ToString("F1", CultureInfo.InvariantCulture)),
                        ]
                ),
        ];
}
