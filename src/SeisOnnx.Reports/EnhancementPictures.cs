using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Signal;

namespace SeisOnnx.Reports;

/// <summary>The pictures of a survey whose every sample was remade.</summary>
internal sealed class EnhancementPictures
{
    private const int RangeDb = 60;

    private readonly Preview _preview;
    private readonly List<(string Title, Panel Values)> _panels;

    /// <param name="input">The survey as it was read.</param>
    /// <param name="output">The file that was written.</param>
    /// <param name="outcome">Each trace's state in it.</param>
    /// <param name="truth">What it should be, if that is known. In an experiment, that is the input itself.</param>
    public EnhancementPictures(Survey input, TraceFile output, TraceState[] outcome, Survey? truth)
    {
        _preview = new Preview(input, outcome);
        Panel before = _preview.Read(input.File, input.Index.States),
            after = _preview.Read(output, outcome);
        _panels =
            truth == input
                ? [("Truth", before), ("After", after), ("Truth minus after", before.Minus(after))]
                : [("Before", before), ("After", after), ("Removed", before.Minus(after))];
        if (truth is not null && truth != input)
        {
            _panels.Add(("Truth", _preview.Read(truth.File, truth.Index.States)));
        }
    }

    /// <summary>The gather or line that is shown.</summary>
    public string Name => _preview.Name;

    public PageSection[] All() =>
        [
            new(
                "Before, after and what was removed",
                $"A window of {_preview.Name}, on one colour scale. What denoising removes should show no reflections. Widening the band adds to them, so they do show then.",
                Sections()
            ),
            new("Amplitude spectra", "Of the same window. Whatever is higher after than before is inferred, not recorded.", Spectra()),
        ];

    private Figure Sections()
    {
        var scale = ColourScale.Amplitude(_panels[1].Values);
        return Figure.Row([
            .. _panels.Select(panel => new ImageChart(panel.Title, _preview.Across(), _preview.Down(), panel.Values, scale)
            {
                Height = 420,
            }),
            scale.Bar(420),
        ]);
    }

    private Figure Spectra()
    {
        const int Bins = 100;
        float gain = (float)(1 / ColourScale.Amplitude(_panels[1].Values).High);
        double[][] powers =
        [
            .. _panels
                .Select(panel => TraceFilter.PowerSpectrum(panel.Values.Blank().Combine(0, panel.Values, gain)))
                .Select(power => power.Chunk((power.Length + Bins - 1) / Bins).Select(run => run.Average()).ToArray()),
        ];
        double top = powers.Max(power => power.Max()) + 1e-300,
            nyquist = 0.5 / (_preview.Interval ?? 1);
        Series Curve(string name, double[] power) =>
            new(
                name,
                [
                    .. power.Select(
                        (value, k) => new Point(nyquist * (k + 0.5) / power.Length, Math.Max(-RangeDb, 10 * Math.Log10(value / top)))
                    ),
                ]
            );
        return Figure.Row(
            new LineChart(
                "",
                _preview.Interval is null ? "Frequency (cycles a sample)" : "Frequency (Hz)",
                "Amplitude (dB)",
                [.. _panels.Zip(powers, (panel, power) => Curve(panel.Title, power))]
            )
            {
                Width = 700,
            }
        );
    }
}
