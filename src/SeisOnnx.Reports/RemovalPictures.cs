using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Signal;

namespace SeisOnnx.Reports;

/// <summary>The pictures of a pass that remade recorded traces: typical gathers and those that changed most, their spectra, and stacks.</summary>
/// <param name="input">The survey as it was read.</param>
/// <param name="output">The file that was written, with the input's trace numbers.</param>
/// <param name="outcome">Each trace's state in it.</param>
/// <param name="selected">The only traces that were processed, if not all were.</param>
/// <param name="truth">What the output should be, if that is known. In an experiment, that is the input itself.</param>
internal sealed class RemovalPictures(Survey input, TraceFile output, TraceState[] outcome, int[]? selected, Survey? truth)
{
    private const int MostSampled = 24;
    private const int MostTraces = 330;
    private const int Height = 420;
    private const int MostRows = 2 * Height;
    private const int RangeDb = 60;

    public IReadOnlyList<PageSection> All()
    {
        var sample = Excerpts.Sample(Excerpts.Of(input, selected), MostSampled, MostTraces, trace => outcome[trace] == TraceState.Changed);
        if (sample.Length == 0)
        {
            return [];
        }
        var sampled = Preview.Of(input, sample);
        // Wide pictures weigh more, so there are fewer of them.
        int count = sample.Max(line => line.Traces) > MostTraces / 2 ? 2 : 4;
        var chosen = Excerpts.Choose(sample, i => GatherChange.Of(sampled[i], input, output, outcome).Size, count);
        var windows = Preview.Of(input, Array.ConvertAll(chosen, one => one.Line));
        return
        [
            .. windows.Select(
                (window, i) => Gather(window, sample.Length > 1 ? $" ({chosen[i].Reason})" : "", i == 0 ? Remark(sample.Length) : "")
            ),
            new(
                "Amplitude spectra",
                $"Of {windows[0].Grid.Name}, without gain. Whatever is higher after than before is inferred, not recorded.",
                Spectra(windows[0])
            ),
            .. Stacks(),
        ];
    }

    private static string Remark(int sampled) =>
        (sampled > 1 ? $"These are chosen from a sample of {sampled}, which passes over what did not change. " : "")
        + "Each row has one colour scale, and one automatic gain control (AGC) that is measured on the result. "
        + "What was removed should show no reflections, except on reversed channels and where the band was widened.";

    private static Figure Row(Axis across, Axis down, List<(string Title, Panel Values)> panels)
    {
        Panel[] shown = [.. panels.Select(panel => Shortened(panel.Values))];
        var scale = ColourScale.Amplitude(shown[1]) with { Label = "Amplitude after AGC" };
        return Figure.Row([
            .. shown.Select((values, i) => new ImageChart(panels[i].Title, across, down, values, scale) { Height = Height }),
            scale.Bar(Height),
        ]);
    }

    // A long trace has more samples than the picture has pixels, so neighbours are averaged.
    private static Panel Shortened(Panel panel)
    {
        int step = (panel.Samples + MostRows - 1) / MostRows;
        var rows = new Panel(1, panel.Traces, (panel.Samples + step - 1) / step);
        for (int trace = 0; trace < panel.Traces; trace++)
        {
            for (int t = 0; t < panel.Samples; t++)
            {
                rows[trace][t / step] += panel[trace][t] / step;
            }
        }
        return rows;
    }

    private PageSection Gather(Preview window, string reason, string remark)
    {
        var panels = Panels(window);
        // The result comes first, as noise does not hold its gain down.
        DisplayGain.Apply([panels[1].Values, panels[0].Values, .. panels.Skip(2).Select(panel => panel.Values)]);
        return new($"Before, after and what was removed: {window.Grid.Name}{reason}", remark, Row(window.Across(), window.Down(), panels));
    }

    private List<(string Title, Panel Values)> Panels(Preview window)
    {
        var before = window.Read(input.File, input.Index.States);
        var after = window.Read(output, outcome);
        if (truth == input)
        {
            return [("Truth", before), ("After", after), ("Truth minus after", before.Minus(after))];
        }
        List<(string, Panel)> panels = [("Before", before), ("After", after), ("Removed", before.Minus(after))];
        return truth is null ? panels : [.. panels, ("Truth", window.Read(truth.File, truth.Index.States))];
    }

    private IEnumerable<PageSection> Stacks()
    {
        if (truth == input || BruteStack.Of(input, output, outcome, selected) is not { } stack)
        {
            yield break;
        }
        var removed = stack.Before.Minus(stack.After);
        List<(string, Panel)> panels = [("Before", stack.Before), ("After", stack.After), ("Removed", removed)];
        // Noise that is stronger than the result is clipped on the result's scale, which would hide any reflector in it.
        if (Statistics.Rms(removed.Values) > Statistics.Rms(stack.After.Values))
        {
            var balanced = removed.Copy();
            DisplayGain.Apply(balanced);
            panels.Add(("Removed, with an AGC of its own", balanced));
        }
        double milliseconds = input.SampleIntervalMicroseconds / 1000;
        double top = 1000 * stack.Start - milliseconds / 2;
        yield return new(
            "Stacks",
            "Of the middle of the survey, after AGC, with one velocity function that was found on the result and no statics. "
                + "Stacking raises weak reflections, so a reflector of the result should not show in the stack of what was removed.",
            Row(
                new("Distance along the line (m)", -stack.BinMetres / 2, stack.BinMetres * (stack.After.Traces - 0.5)),
                new("Time (ms)", top, top + milliseconds * stack.After.Samples),
                panels
            )
        );
    }

    private Figure Spectra(Preview window)
    {
        const int Bins = 100;
        var panels = Panels(window);
        float gain = (float)(1 / ColourScale.Amplitude(panels[1].Values).High);
        double[][] powers =
        [
            .. panels
                .Select(panel => TraceFilter.PowerSpectrum(panel.Values.Blank().Combine(0, panel.Values, gain)))
                .Select(power => power.Chunk((power.Length + Bins - 1) / Bins).Select(run => run.Average()).ToArray()),
        ];
        double top = powers.Max(power => power.Max()) + 1e-300;
        double nyquist = 0.5 / (window.Interval ?? 1);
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
                window.Interval is null ? "Frequency (cycles a sample)" : "Frequency (Hz)",
                "Amplitude (dB)",
                [.. panels.Zip(powers, (panel, power) => Curve(panel.Title, power))]
            )
            {
                Width = 700,
            }
        );
    }
}
