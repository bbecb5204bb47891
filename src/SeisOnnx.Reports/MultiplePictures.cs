using System.Numerics.Tensors;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Multiples;
using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>The pictures of a marine line, or of gathers, whose multiples were removed. None grows with the number of shots.</summary>
internal sealed class MultiplePictures
{
    private const int MostTraces = 330,
        MostSamples = 1500;

    private readonly MarineLine _line;
    private readonly Survey _shots;
    private readonly TraceFile _output;
    private readonly TraceState[] _outcome;
    private readonly int _samples;

    /// <param name="line">The gathers.</param>
    /// <param name="shots">The survey as it was read, with a grid for each.</param>
    /// <param name="output">The file that was written.</param>
    /// <param name="outcome">Each trace's state in it.</param>
    public MultiplePictures(MarineLine line, Survey shots, TraceFile output, TraceState[] outcome)
    {
        _line = line;
        _shots = shots;
        _output = output;
        _outcome = outcome;
        _samples = Math.Min(shots.Samples, MostSamples);
    }

    private Axis Time =>
        new("Time (ms)", 1000 * _line.Interval * (_line.Delay - 0.5), 1000 * _line.Interval * (_line.Delay + _samples - 0.5));

    /// <summary>Those of a whole line, or else of some of the gathers that were processed.</summary>
    public PageSection[] Of(int[] processed, bool isLine) =>
        isLine && processed.Length == _line.Shots.Count(shot => shot.Live.Contains(true)) ? OfLine() : OfGathers(processed);

    // Up to three of the fuller ones.
    private PageSection[] OfGathers(int[] processed)
    {
        int[] folds = [.. _line.Shots.Select(shot => shot.Live.Count(live => live))];
        int fullest = processed.Max(i => folds[i]);
        PageSection Section(int gather) =>
            new(
                $"A gather: {_shots.Geometry.Grids[gather].Name}",
                "Gained with time. Data is primaries plus multiples. A primary should not show among the multiples.",
                Three(Offsets(gather), Read(gather, Extent.Whole(_line.Shots[gather].Offsets.Length)))
            );
        return [.. Numerics.Subsample.Evenly([.. processed.Where(i => 2 * folds[i] > fullest)], 3).Select(Section)];
    }

    private Axis Offsets(int gather)
    {
        double margin = Math.Max(0.5, _line.Spacing / 2);
        return new("Offset (m)", _line.Shots[gather].Offsets[0] - margin, _line.Shots[gather].Offsets[^1] + margin);
    }

    private PageSection[] OfLine()
    {
        int[] live = [.. Enumerable.Range(0, _line.Shots.Count).Where(shot => _line.Shots[shot].Live.Contains(true))];
        int middle = live[live.Length / 2];
        int[] shown = [.. live.Where((_, i) => i % ((live.Length + MostTraces - 1) / MostTraces) == 0)];
        var (data, primaries) = (new Panel(1, shown.Length, _samples), new Panel(1, shown.Length, _samples));
        var arrivals = new FirstArrivals(_line);
        foreach (var (i, shot) in shown.Index())
        {
            double[] offsets = _line.Shots[shot].Offsets;
            int nearest = Enumerable
                .Range(0, offsets.Length)
                .Where(trace => _line.Shots[shot].Live[trace])
                .MinBy(trace => Math.Abs(offsets[trace]));
            var (before, after) = Read(shot, new Extent(nearest, 1, nearest, 1));
            before.Values.CopyTo(data[i]);
            after.Values.CopyTo(primaries[i]);
        }
        var along = new Axis("Distance along the line (m)", 0, _line.Shots[shown[^1]].Position - _line.Shots[shown[0]].Position);
        int period = (int)Math.Clamp(3.5 * arrivals.SeaFloor, Math.Min(32, _samples), _samples),
            skipped = (int)Math.Clamp(0.7 * arrivals.SeaFloor - _line.Delay, 0, _samples / 2);
        var (scale, lag) = (
            ColourScale.Amplitude(0.4) with
            {
                Label = "Correlation",
            },
            new Axis("Lag (ms)", 0, 1000 * _line.Interval * period)
        );
        return
        [
            new(
                "A shot record",
                $"The middle one, {_shots.Geometry.Grids[middle].Name}, gained with time. Data is primaries plus multiples.",
                Three(Offsets(middle), Read(middle, Extent.Whole(_line.Shots[middle].Offsets.Length)))
            ),
            new(
                "Near-offset section",
                "The nearest trace of each shot, gained with time. Multiples repeat the sea floor's relief, steeper each time.",
                Three(along, (data, primaries))
            ),
            new(
                "Autocorrelations",
                "Of those traces, from just above the sea floor. Multiples show as bands at the water layer's period, which should fade.",
                Figure.Row(
                    new ImageChart("Data", along, lag, Autocorrelations(data, skipped, period), scale) { Width = 500 },
                    new ImageChart("Primaries", along, lag, Autocorrelations(primaries, skipped, period), scale) { Width = 500 },
                    scale.Bar(300)
                )
            ),
        ];
    }

    private static Panel Autocorrelations(Panel traces, int skipped, int lags)
    {
        var result = new Panel(1, traces.Traces, lags);
        for (int i = 0; i < traces.Traces; i++)
        {
            float[] trace = traces[i][skipped..].ToArray();
            TensorPrimitives.Divide(trace, Math.Abs(TensorPrimitives.MaxMagnitude(trace)) + float.Epsilon, trace);
            for (int lag = 0; lag < Math.Min(lags, trace.Length); lag++)
            {
                result[i][lag] =
                    TensorPrimitives.Dot(trace.AsSpan(lag), trace.AsSpan(..^lag)) / (TensorPrimitives.SumOfSquares(trace) + 1e-30f);
            }
        }
        return result;
    }

    private (Panel Data, Panel Primaries) Read(int shot, Extent traces)
    {
        var window = _shots.Whole(shot) with { Traces = traces, Samples = Extent.Whole(_samples) };
        Panel Gained(Panel panel)
        {
            for (int i = 0; i < panel.Values.Length; i++)
            {
                panel.Values[i] *= (float)((i % _samples + Math.Max(0, _line.Delay)) * _line.Interval);
            }
            return Preview.Finite(panel);
        }
        return (Gained(_shots.Read(window)), Gained(_shots.Read(window, _output, _outcome)));
    }

    private Figure Three(Axis across, (Panel Data, Panel Primaries) traces)
    {
        var scale = ColourScale.Amplitude(0.6 * ColourScale.Amplitude(traces.Data).High) with { Label = "Amplitude x time (s)" };
        (string Title, Panel Values)[] panels =
        [
            ("Data", traces.Data),
            ("Primaries", traces.Primaries),
            ("Multiples", traces.Data.Minus(traces.Primaries)),
        ];
        return Figure.Row([
            .. panels.Select(panel => new ImageChart(panel.Title, across, Time, panel.Values, scale) { Height = 420 }),
            scale.Bar(420),
        ]);
    }
}
