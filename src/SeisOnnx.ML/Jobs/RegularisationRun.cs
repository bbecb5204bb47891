using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Operations;
using SeisOnnx.Parts;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Jobs;

/// <summary>Carries out a <see cref="RegularisationJob"/>. Its items are windows of the grid's cells, and a part keeps each one's samples.</summary>
internal sealed class RegularisationRun
{
    // Less than this takes seconds, and is not worth keeping.
    private const long LongJobSamples = 1 << 21;

    private readonly RegularisationJob _job;
    private readonly Survey _survey;
    private readonly Work _work;
    private readonly TraceSet _set;
    private readonly BinGrid _grid;
    private readonly int[] _cells;
    private readonly List<string> _warnings = [];

    private RegularisationRun(RegularisationJob job, Survey survey, Work work)
    {
        _job = job;
        _survey = survey;
        _work = work;
        Warn(survey.Warnings);
        survey.RequireLiveTraces();
        _set = UsableTraces();
        var scales = SurveyScales.Measure(_set);
        double bin = job.BinMetres ?? BinGrid.Round(scales.Spacing / 2);
        _grid = new(survey.Path, _set, scales, bin, job.OffsetStepMetres ?? BinGrid.UsualStep(_set, scales, bin), job.AzimuthDegrees);
        _cells = [.. Enumerable.Range(0, _grid.Count).Where(_grid.IsCovered)];
    }

    public static JobResult Execute(RegularisationJob job, Work work)
    {
        var clock = Stopwatch.StartNew();
        job.Require();
        var picks = job.VelocityFile is null ? null : new VelocityFile(job.VelocityFile);
        using var survey = Survey.Open(job.Input, job.Reading, work);
        var result = new RegularisationRun(job, survey, work).Run(picks);
        result.Summary.Fields(("device", result.Device), ("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
        return result;
    }

    private TraceSet UsableTraces()
    {
        var prestack = PrestackSurvey.Of(_survey);
        string? fault =
            prestack.Obstacle is { } obstacle ? $"{obstacle}. Set the coordinates of each trace's source and receiver"
            : prestack.Doubtful.Where(trace => _survey.Index.States[trace].HasData()).Any()
                ? $"{prestack.DoubtInWords}. Correct their headers, or flag them dead"
            : _survey.Table.Units.AreAngles ? "its coordinates are longitudes and latitudes. Project them to metres or feet first"
            : prestack.Sets.Count > 1 ? $"it has {prestack.Sets.Count} components. Put each in a file of its own"
            : null;
        if (fault is not null)
        {
            throw new InputException($"{_survey.Path} cannot be regularised: {fault}.");
        }
        var set = prestack.Sets[0];
        int[] unused =
        [
            .. Enumerable
                .Range(0, _survey.Traces)
                .Where(trace => _survey.Index.States[trace].HasData() && Array.BinarySearch(set.Live, trace) < 0),
        ];
        if (unused.Length > 0)
        {
            Warn([
                $"{_survey.Path} has traces that are auxiliary or have no coordinates, which are left out: {PrestackSurvey.Named(unused)}.",
            ]);
        }
        if (_survey.Corrections.RemovesLevel)
        {
            Warn([$"{_survey.Path} has a large mean, which the regularised traces do not have."]);
        }
        return set;
    }

    private JobResult Run(VelocityFile? picks)
    {
        var division = _job.Division;
        using var blank = new GriddedFile(_survey, _set, _grid, _cells);
        OutputLayout.Choose(blank, _job.Output, _job.Format, []);
        using var writer = division.Shard is null ? new TraceWriter(blank, _job.Output, _job.Format, _job.Reads) : null;
        if (writer is not null && _job.Report is not null)
        {
            new OutputFile(_job.Report).Dispose();
        }
        division.Log?.Invoke($"Found {_survey.Description}. The grid has {GridInWords()}.");

        List<KeyValuePair<string, string>> identity =
        [
            new("the input's content", _survey.Fingerprint),
            new(
                "the grid",
                FormattableString.Invariant($"{_grid.Bin} m bins, {_grid.OffsetStep} m offsets, azimuth {_grid.Frame.Azimuth}")
            ),
            new("the velocities' content", picks?.Hash ?? ""),
            .. YamlBinder.Flatten(_survey.Options, "the reading option "),
        ];
        PrestackAnalysis Hold() =>
            CrossValidation.Select(_set, picks is null ? null : MoveoutKind.Normal, picks?.For(_survey, _set), null, _work);
        var recipe = SharedRecipe.Get(_job.Output, identity, division, _work, Hold);
        var windows = new KrigingWindows(_set, recipe, _cells, _grid.StationsOf);
        var outline = new JobOutline(
            _job.Output,
            windows.Count,
            "windows",
            identity.Append(SharedRecipe.Identity(recipe)).ToDictionary(),
            _job.Reads
        )
        {
            IsLong = (long)_cells.Length * blank.Layout.Samples >= LongJobSamples,
        };
        var result = new JobResult { Warnings = _warnings };
        result.Summary.AddInput(_job.Input, _survey);
        result.Part = Fill(outline, windows, recipe, writer, blank.Layout.Samples);
        if (writer is not null)
        {
            Warn(writer.Warnings);
            Describe(result, recipe, writer);
        }
        return result;
    }

    private PartSummary? Fill(JobOutline outline, KrigingWindows windows, PrestackAnalysis recipe, TraceWriter? writer, int samples)
    {
        void Write(int window, ReadOnlySpan<float> values)
        {
            foreach (var (i, cell) in windows.Targets(window).Index())
            {
                writer?.Replace(cell, 0, values.Slice(i * samples, samples));
            }
        }
        using var ledger = new Ledger(outline, _job.Division, _work);
        try
        {
            writer?.CopyTraces(_work);
            foreach (var (window, bytes) in writer is null ? [] : ledger.Earlier())
            {
                _work.Cancellation.ThrowIfCancellationRequested();
                Write(window, MemoryMarshal.Cast<byte, float>(bytes));
            }
            var meter = _work.Start("Regularising", ledger.Todo.Count, "windows");
            _work.For(ledger.Todo.Count, i =>
            {
                var (_, positions, live) = windows[ledger.Todo[i]];
                float[] values = recipe.Restore(_set.Read(live), positions, _set.Interval).Values;
                ledger.Keep(ledger.Todo[i], () => MemoryMarshal.AsBytes(values.AsSpan()).ToArray());
                Write(ledger.Todo[i], values);
                meter.Advance(1);
            });
            writer?.Commit(_work);
        }
        catch (Exception error) when (_work.Cancellation.IsCancellationRequested)
        {
            throw ledger.Interrupted(error);
        }
        ledger.Finish();
        return ledger.Part;
    }

    private void Describe(JobResult result, PrestackAnalysis recipe, TraceWriter writer)
    {
        int dead = _grid.Count - _cells.Length;
        result.Processing = new(_cells.Length, dead, 0, null, null, _warnings);
        result
            .Summary.Add("Output", _job.Output, ("output", _job.Output))
            .Add(
                "Grid",
                GridInWords(),
                ("inlines", _grid.Inlines),
                ("crosslines", _grid.Crosslines),
                ("offsets", _grid.Offsets),
                ("binMetres", _grid.Bin),
                ("offsetStepMetres", _grid.OffsetStep),
                ("azimuthDegrees", _grid.Frame.Azimuth)
            )
            .Add(
                "Traces",
                $"{_cells.Length:N0} made from {_set.Live.Length:N0}; {dead:N0} lie beyond the recorded ones, and are dead",
                ("restoredTraces", _cells.Length),
                ("missingTraces", dead)
            );
        PrestackSupplement.Describe(result.Summary, recipe);
        if (_job.Report is { } report)
        {
            using var written = writer.OpenOutput();
            (string, string)[] settings = [("Velocities", _job.VelocityFile ?? "found from the data"), ("SeisOnnx", Release.Version)];
            var page = ReportPage.Of(_survey, Pictures(written, recipe.Scales), result.Summary.Lines, null, _warnings, settings);
            OutputFile.WriteAll(report, Encoding.UTF8.GetBytes(page.ToString()));
            result.Summary.Add("Report", report, ("report", report));
        }
    }

    private PageSection[] Pictures(TraceFile written, SurveyScales scales)
    {
        var layout = written.Layout;
        Panel Read(int[] cells)
        {
            var panel = new Panel(1, cells.Length, layout.Samples);
            byte[] record = new byte[layout.RecordBytes];
            foreach (var (i, cell) in cells.Index())
            {
                written.ReadRecords(cell, record);
                layout.Codec.Decode(record.AsSpan(layout.HeaderBytes), panel[i]);
            }
            return panel;
        }
        var before = new PrestackView(_set.Live, trace => _set.Stations[trace], traces => _set.Read(traces).Samples);
        var time = (_set.Read([_set.Live[0]]).Start, _set.Interval);
        return new PrestackPictures(before, new(_cells, _grid.StationsOf, Read), scales, time, _grid.Bin).All(_grid.StationsOf(Middle()));
    }

    private int Middle() =>
        _cells.MinBy(cell =>
            Math.Abs(cell - (_grid.Inlines / 2 * _grid.Crosslines + _grid.Crosslines / 2) * _grid.Offsets - _grid.Offsets / 2)
        );

    private string GridInWords() =>
        (_grid.Inlines == 1 ? $"{_grid.Crosslines:N0} CDPs" : $"{_grid.Inlines:N0} inlines x {_grid.Crosslines:N0} crosslines")
        + $" {_grid.Bin:G6} m apart toward {_grid.Frame.Azimuth:F1} degrees, each with {_grid.Offsets:N0} offsets in steps of {_grid.OffsetStep:G6} m";

    private void Warn(IReadOnlyList<string> warnings)
    {
        _warnings.AddRange(warnings);
        _job.Warn?.Invoke(warnings);
    }
}
