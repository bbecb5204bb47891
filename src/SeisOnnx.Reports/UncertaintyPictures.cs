using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Signal;

namespace SeisOnnx.Reports;

/// <summary>Shows a window of a result beside its standard deviations, and greys what is more guess than signal.</summary>
/// <param name="survey">The input, or null if the output has other traces.</param>
/// <param name="output">The result.</param>
/// <param name="uncertainty">Its standard deviations.</param>
/// <param name="states">Each trace's state in it.</param>
internal sealed class UncertaintyPictures(Survey? survey, TraceFile output, TraceFile uncertainty, TraceState[] states)
{
    private const int MostTraces = 200;
    private const int MostSamples = 500;
    private const int Height = 420;

    // The half-width, in samples, over which a trace's amplitude is set against its deviation.
    private const int Gate = 12;

    public PageSection Section()
    {
        var view = survey is null ? Consecutive() : Previewed(survey);
        bool IsRestored(int trace) => trace >= 0 && states[trace] == TraceState.Restored;
        var result = Read(output, view, trace => trace >= 0 && states[trace].HasData());
        var deviations = Read(uncertainty, view, IsRestored);
        var scale = ColourScale.Amplitude(result);
        var trusted = Greyed(result, deviations, (float)scale.High);
        var spread = ColourScale.Decibels(1) with { Label = "Standard deviation", Low = 0, High = ColourScale.Amplitude(deviations).High };
        double guessed = trusted.Values.Count(float.IsNaN) / Math.Max(1.0, deviations.Values.Count(value => value > 0));
        Chart Draw(string title, Panel values, ColourScale colours) =>
            new ImageChart(title, view.Across, view.Down, values, colours) { Width = 290, Height = Height };
        return new(
            "Uncertainty",
            $"A window of {view.Name}. Grey marks where the expected error is larger than the restored signal, which is {100 * guessed:F0}% of the restored samples here.",
            Figure.Row(
                Draw("After", result, scale),
                Draw("After, with guesses greyed", trusted, scale),
                scale.Bar(Height),
                Draw("Expected error", deviations, spread),
                spread.Bar(Height)
            )
        );
    }

    private static Panel Greyed(Panel result, Panel deviations, float unit)
    {
        var greyed = result.Copy();
        for (int trace = 0; trace < result.Count; trace++)
        {
            float[] Level(Panel values) =>
                Envelope
                    .Rms([new Panel(1, 1, values.Samples, [.. values[trace].ToArray().Select(value => value / unit)])], null, 1, Gate)
                    .Values;
            float[] signal = Level(result);
            float[] error = Level(deviations);
            for (int t = 0; t < result.Samples; t++)
            {
                greyed[trace][t] = deviations[trace][t] > 0 && result[trace][t] != 0 && error[t] > signal[t] ? float.NaN : result[trace][t];
            }
        }
        return greyed;
    }

    // As stored: the corrections that suit seismic traces, such as taking out their mean, would spoil deviations.
    private static Panel Read(TraceFile file, View view, Func<int, bool> isShown)
    {
        var layout = file.Layout;
        var panel = new Panel(1, view.Traces.Length, view.Samples.Count);
        byte[] record = new byte[layout.RecordBytes];
        foreach (var (i, trace) in view.Traces.Index().Where(trace => isShown(trace.Item)))
        {
            file.ReadRecords(trace, record);
            layout.Codec.Decode(record.AsSpan(layout.HeaderBytes + view.Samples.Start * layout.Codec.Bytes), panel[i]);
        }
        return panel.Finite();
    }

    private static Axis Numbers(string label, int first, int count) => new(label, first + 0.5, first + count + 0.5);

    private View Previewed(Survey input)
    {
        var preview = new Preview(input, states);
        bool aligned = input.Corrections.Shifts is null;
        var samples = aligned ? preview.Window.Samples : Extent.Whole(Math.Min(MostSamples, input.Samples));
        return new(
            preview.Name,
            input.TracesOf(preview.Window),
            samples,
            preview.Across(),
            aligned ? preview.Down() : Numbers("Sample", 0, samples.Count)
        );
    }

    private View Consecutive()
    {
        int[] restored = [.. Enumerable.Range(0, states.Length).Where(trace => states[trace] == TraceState.Restored)];
        int first = Math.Max(restored[0], restored[restored.Length / 2] - MostTraces / 2);
        int count = Math.Min(MostTraces, restored[^1] + 1 - first);
        int samples = Math.Min(MostSamples, output.Layout.Samples);
        return new(
            "the output",
            [.. Enumerable.Range(first, count)],
            Extent.Whole(samples),
            Numbers("Trace", first, count),
            Numbers("Sample", 0, samples)
        );
    }

    private sealed record View(string Name, int[] Traces, Extent Samples, Axis Across, Axis Down);
}
