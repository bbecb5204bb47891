using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Interpolation;
using SeisOnnx.Numerics;
using SeisOnnx.Reports.Drawing;
using SeisOnnx.Signal;

namespace SeisOnnx.Reports;

/// <summary>The pictures of a survey whose missing traces were restored. None grows with the file.</summary>
internal sealed class SurveyPictures
{
    private const int MapSide = 300,
        SpectrumRangeDb = 60;

    private readonly Survey _input;
    private readonly TraceFile _output;
    private readonly TraceState[] _outcome;
    private readonly Panel _before;
    private readonly Panel _after;
    private readonly Panel? _truth;
    private readonly ColourScale _scale;

    /// <param name="input">The survey as it was read.</param>
    /// <param name="output">The file that was written.</param>
    /// <param name="outcome">Each trace's state in it.</param>
    /// <param name="truth">The complete survey, if there is one.</param>
    public SurveyPictures(Survey input, TraceFile output, TraceState[] outcome, Survey? truth)
    {
        (_input, _output, _outcome, Preview) = (input, output, outcome, new Preview(input, outcome));
        _after = Preview.Read(output, outcome);
        _before = _after.Keep([.. input.TracesOf(Preview.Window).Select(trace => trace >= 0 && outcome[trace] != TraceState.Restored)]);
        _truth = truth is null ? null : Preview.Read(truth.File, truth.Index.States);
        _scale = ColourScale.Amplitude(_after);
    }

    public Preview Preview { get; }

    public PageSection[] All() =>
        [
            new(
                "Before and after",
                $"A window of {Preview.Name}, on one colour scale that clips the largest 1% of amplitudes.",
                Sections()
            ),
            new(
                "F-k spectra",
                "Of the same window. Missing traces spread energy along the wavenumber axis, and a good result gathers it again.",
                Spectra()
            ),
            new("Map", "Blue traces were missing in the input. Grey places have no trace.", Map()),
        ];

    /// <summary>Before and after, and the error if there is a truth, on one colour scale.</summary>
    public Figure Sections()
    {
        List<(string Title, Panel Values)> panels = [("Before", _before), ("After", _after)];
        if (_truth is not null)
        {
            var difference = _after.Blank();
            TensorPrimitives.Subtract(_truth.Values, _after.Values, difference.Values);
            panels.Add(("Truth minus after", difference));
        }
        return Figure.Row([
            .. panels.Select(panel => new ImageChart(panel.Title, Preview.Across(), Preview.Down(), panel.Values, _scale)
            {
                Width = Width,
                Height = 420,
            }),
            _scale.Bar(420),
        ]);
    }

    public Figure Spectra()
    {
        (string Title, Panel Power)[] spectra =
        [
            ("Before", Power(_before)),
            ("After", Power(_after)),
            .. _truth is null ? [] : ((string, Panel)[])[("Truth", Power(_truth))],
        ];
        float top = spectra.Max(spectrum => TensorPrimitives.Max(spectrum.Power.Values)) + 1e-30f;
        var frequency = new Axis(
            Preview.Interval is null ? "Frequency (cycles a sample)" : "Frequency (Hz)",
            0,
            0.5 / (Preview.Interval ?? 1)
        );
        var scale = ColourScale.Decibels(SpectrumRangeDb);
        return Figure.Row([
            .. spectra.Select(spectrum => new ImageChart(
                spectrum.Title,
                new Axis("Wavenumber (cycles a trace)", -0.5, 0.5),
                frequency,
                new Panel(
                    1,
                    spectrum.Power.Traces,
                    spectrum.Power.Samples,
                    Array.ConvertAll(spectrum.Power.Values, power => 10 * MathF.Log10(power / top + 1e-12f))
                ),
                scale
            )
            {
                Width = Width,
            }),
            scale.Bar(300),
        ]);
    }

    /// <summary>Where the restored traces are, and for a cube a time slice before and after.</summary>
    public Figure Map()
    {
        var (grids, cube) = (_input.Geometry.Grids, Preview.Grid);
        (int rows, int columns) = cube.IsCube ? (cube.Lines, cube.Traces) : (grids.Count, grids.Max(grid => grid.Traces));
        int TraceAt(int row, int column) =>
            cube.IsCube ? cube[row, column]
            : column < grids[row].Traces ? grids[row][0, column]
            : -1;
        var across = cube.Axes is var (_, crosslines)
            ? Preview.Along("Crossline", crosslines, 0, columns)
            : new Axis(rows > 1 ? "Trace in the gather" : "Trace", 0.5, columns + 0.5);
        var down =
            cube.Axes is var (inlines, _) ? Preview.Along("Inline", inlines, 0, rows)
            : rows > 1 ? new Axis("Gather", 0.5, rows + 0.5)
            : new Axis("", double.NaN, double.NaN);
        Panel Binned(Func<IEnumerable<int>, float> summarise)
        {
            var map = new Panel(1, Math.Min(columns, rows > 1 ? MapSide : 3 * MapSide), Math.Min(rows, MapSide));
            static IEnumerable<int> Bin(int i, int bins, int size) =>
                Enumerable.Range((int)((long)i * size / bins), (int)((i + 1L) * size / bins - (long)i * size / bins));
            for (int i = 0; i < map.Values.Length; i++)
            {
                var traces =
                    from row in Bin(i % map.Samples, map.Samples, rows)
                    from column in Bin(i / map.Samples, map.Traces, columns)
                    select TraceAt(row, column);
                map.Values[i] = traces.Any(trace => trace >= 0) ? summarise(traces.Where(trace => trace >= 0)) : float.NaN;
            }
            return map;
        }

        var share = new ColourScale("Share not recorded", 0, 1, [0xFFFFFF, 0x1F5FA8]);
        var restored = new ImageChart(
            "Traces that were missing",
            across,
            down,
            Binned(traces => traces.Average(trace => _outcome[trace] is TraceState.Restored or TraceState.Missing ? 1f : 0)),
            share
        );
        if (!cube.IsCube)
        {
            int height = rows > 1 ? 300 : 90;
            return Figure.Row(restored with { Width = 3 * MapSide, Height = height }, share.Bar(height));
        }
        int sample = Preview.Window.Samples.Start + Preview.Window.Samples.Count / 2;
        byte[] record = new byte[_output.Layout.RecordBytes];
        float Amplitude(int trace)
        {
            _output.ReadRecords(trace, record);
            return _outcome[trace] == TraceState.Missing
                ? 0
                : (float)_output.Layout.Codec.Read(record.AsSpan(_output.Layout.HeaderBytes + sample * _output.Layout.Codec.Bytes));
        }
        string time = Preview.Interval is null ? $"sample {sample + 1}" : FormattableString.Invariant($"{Preview.TimeOf(sample):0.#} ms");
        return Figure.Row(
            restored,
            new ImageChart(
                $"Before, at {time}",
                across,
                down,
                Binned(traces => _outcome[traces.First()] == TraceState.Restored ? 0 : Amplitude(traces.First())),
                _scale
            ),
            new ImageChart($"After, at {time}", across, down, Binned(traces => Amplitude(traces.First())), _scale),
            _scale.Bar(300)
        );
    }

    private int Width => _truth is null ? 500 : 330;

    // The f-k power, with wavenumber zero in the middle. Events that dip down to the right have positive wavenumbers.
    private Panel Power(Panel line)
    {
        (int wide, int high) = (Fft.NextSize(Math.Max(line.Traces, 2)), Fft.NextSize(Math.Max(line.Samples, 2)));
        var values = new Complex16[wide * high];
        for (int i = 0; i < line.Values.Length; i++)
        {
            (int trace, int t) = Math.DivRem(i, line.Samples);
            float taper = MathF.Sqrt(TraceWindow.Taper(trace, line.Traces) * TraceWindow.Taper(t, line.Samples));
            values[trace * high + t].Real = Vector512.CreateScalar(taper * (float)(line.Values[i] / _scale.High));
        }
        new Fft([wide, high]).Transform(values, inverse: false);
        var power = new Panel(1, wide, high / 2);
        for (int i = 0; i < power.Values.Length; i++)
        {
            power.Values[i] = values[(wide + wide / 2 - i / power.Samples) % wide * high + i % power.Samples].Power[0];
        }
        return power;
    }
}
