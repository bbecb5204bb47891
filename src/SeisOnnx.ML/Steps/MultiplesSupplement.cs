using SeisOnnx.Multiples;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Steps;

/// <summary>Gives each shot its estimated multiples as its guide, one aperture of the line at a time.</summary>
internal sealed class MultiplesSupplement(LineMultiples multiples) : Supplement
{
    public override IEnumerable<string> Warnings => multiples.Warnings;

    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) =>
        multiples
            .Estimate(work, rows.Items)
            .Select(shots => (rows with { Items = [.. shots.Keys] }).Adding((window, row) => row.Guide = shots[window.Grid].Values));

    public override void Describe(Result result)
    {
        var line = multiples.Line;
        string apertures = multiples.Apertures == 1 ? "one aperture" : $"{multiples.Apertures:N0} apertures";
        string directWave = multiples.Arrivals.HasDirectWave ? "the direct wave was muted for the prediction" : "no direct wave was found";
        result.Add(
            "Grid",
            $"{line.Shots.Count:N0} shots on {multiples.Stations:N0} stations {line.Spacing:0.##} m apart, in {apertures}; {directWave}",
            ("stations", multiples.Stations),
            ("spacingMetres", Math.Round(line.Spacing, 4)),
            ("apertures", multiples.Apertures),
            ("directWaveMuted", multiples.Arrivals.HasDirectWave)
        );
        if (multiples is { Misfit: { } misfit, Wavelet: { } wavelet })
        {
            result.Add(
                "Misfit",
                $"{100 * misfit:F2}% of the data's RMS",
                ("misfit", Result.Number(misfit)),
                ("wavelet", Result.Node(new { FirstSample = wavelet.FirstLag, Values = wavelet.Taps }))
            );
        }
    }
}
