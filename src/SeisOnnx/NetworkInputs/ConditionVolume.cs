using SeisOnnx.Geometry;

namespace SeisOnnx.NetworkInputs;

/// <summary>A file of labels or probabilities with one value for each sample of a survey.</summary>
internal sealed class ConditionVolume : IDisposable
{
    private readonly Survey _survey;
    private readonly Survey _values;
    private readonly bool _byKey;

    /// <summary>Opens the file, and checks its shape and every value.</summary>
    public ConditionVolume(string path, Survey survey, Guide kind, Work work)
    {
        (_survey, _values) = (survey, Survey.OpenValues(path, work, survey.Options.ForCompanion()));
        try
        {
            // Two cubes are matched place by place, in whichever order each is stored. Anything else goes trace by trace.
            _byKey = survey.Geometry.Grids is [{ IsCube: true }] && _values.Geometry.Grids is [{ IsCube: true }];
            string ShapeOf(Survey file) =>
                string.Join(
                    " x ",
                    _byKey
                        ? [file.Geometry.Grids[0].Lines, file.Geometry.Grids[0].Traces, file.Samples]
                        : (int[])[file.Traces, file.Samples]
                );
            if (ShapeOf(_values) != ShapeOf(survey))
            {
                throw new InputException(
                    $"{path} has the shape {ShapeOf(_values)}, and {survey.Path} has {ShapeOf(survey)}. A condition needs one value for each sample: resample it."
                );
            }
            Check(kind, work);
        }
        catch
        {
            _values.Dispose();
            throw;
        }
    }

    public string Fingerprint => _values.Index.Fingerprint;

    public Panel Read(PanelWindow window)
    {
        int[] traces = _survey.TracesOf(window);
        int[] own = _byKey ? _values.TracesOf(window) : traces;
        if (_survey.Corrections.Shifts is not { } shifts)
        {
            return _values.ReadStored(window, own);
        }
        // Labels go with their trace's samples, but are never blended, so they move by whole samples.
        var stored = _values.ReadStored(window with { Samples = Extent.Whole(_values.Samples) }, own);
        var aligned = new Panel(stored.Lines, stored.Traces, window.Samples.Count);
        foreach (var (i, trace) in traces.Index().Where(place => place.Item >= 0))
        {
            Corrections.None.Place(trace, stored[i], window.Samples.Moved(-shifts.Of(trace).Whole), aligned[i]);
        }
        return aligned;
    }

    public void Dispose() => _values.Dispose();

    private void Check(Guide kind, Work work)
    {
        var layout = _values.File.Layout;
        float[] trace = new float[layout.Samples];
        _values.File.Scan($"condition;{kind}", work with { Threads = 1 }, (first, count, records) =>
        {
            for (int i = 0; i < count; i++)
            {
                layout.Codec.Decode(records[(i * layout.RecordBytes + layout.HeaderBytes)..], trace);
                if (kind.FirstFault(trace) is >= 0 and var sample)
                {
                    throw new InputException(
                        $"{_values.Path} has {trace[sample]} at sample {sample + 1:N0} of trace {first + i + 1:N0}, and the model takes {kind.InWords()}. "
                            + (
                                kind == Guide.Classes
                                    ? "Give each class one of those whole numbers."
                                    : "Rescale the values, as from percent, and fill any that are NaN."
                            )
                    );
                }
            }
        });
    }
}
