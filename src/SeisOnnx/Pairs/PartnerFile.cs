using SeisOnnx.Geometry;
using SeisOnnx.Signal;

namespace SeisOnnx.Pairs;

/// <summary>A second file that holds some of a survey's traces in any order and on any time axis. It is read as if it were the survey.</summary>
internal sealed class PartnerFile : IDisposable
{
    private readonly Survey _survey;
    private readonly Survey _file;

    private PartnerFile(Survey survey, Survey file, TraceMatch match)
    {
        _survey = survey;
        _file = file;
        Match = match;
    }

    public TraceMatch Match { get; }

    public string Path => _file.Path;

    public string Fingerprint => _file.Index.Fingerprint;

    public int LiveTraces => _file.Index.LiveTraces;

    /// <summary>How its time axis differs from the survey's, in words, or null if it does not.</summary>
    public string? TimeRemark
    {
        get
        {
            int first = Array.FindIndex(Match.Partners, partner => partner >= 0);
            string?[] remarks =
            [
                Step != 1
                    ? $"is resampled from {_file.SampleIntervalMicroseconds / 1000} to {_survey.SampleIntervalMicroseconds / 1000} ms"
                    : null,
                LaterMs(first) is not 0 and var later
                    ? $"starts {Math.Abs(later)} ms {(later > 0 ? "later" : "earlier")} by its headers"
                    : null,
                _file.Samples / Step < _survey.Samples - 2
                    ? $"covers only {_file.Samples / Step:N0} of the {_survey.Samples:N0} samples"
                    : null,
            ];
            return remarks.Any(remark => remark is not null) ? string.Join(" and ", remarks.OfType<string>()) : null;
        }
    }

    private bool HasTimes => _file.SampleIntervalMicroseconds > 0 && _survey.SampleIntervalMicroseconds > 0;

    // Its samples in one of the survey's.
    private double Step => HasTimes ? _survey.SampleIntervalMicroseconds / _file.SampleIntervalMicroseconds : 1;

    /// <summary>Opens a file that must go with every trace of the survey, such as a prediction or a velocity.</summary>
    public static PartnerFile OpenGuide(string path, Survey survey, Work work) => Guide(OpenValues(path, survey, work), survey);

    /// <summary>The same for an open file, which it then owns.</summary>
    public static PartnerFile Guide(Survey file, Survey survey) => Owning(file, survey, ways =>
            // A trace of a mask or a prediction may be all zeros, and so look dead.
            ways.Find(way => file.Traces == survey.Traces || way.Match.Count >= survey.Index.LiveTraces)
            ?? throw new InputException(
                $"{file.Path} has {file.Traces:N0} traces, of which {ways[0].Match.Count:N0} go with the {survey.Index.LiveTraces:N0} live ones of {survey.Path}. A guide needs one for each."
            ));

    public static Survey OpenValues(string path, Survey survey, Work work) =>
        Survey.OpenValues(
            path,
            work with
            {
                Index = null,
            },
            survey.Options.ForCompanion() with
            {
                InlineByte = survey.Options.InlineByte,
                CrosslineByte = survey.Options.CrosslineByte,
            }
        );

    /// <summary>Takes over an open file, and lets the caller choose among the ways in which its traces can be matched.</summary>
    public static PartnerFile Owning(Survey file, Survey survey, Func<List<PartnerFile>, PartnerFile> choose)
    {
        try
        {
            file.RequireLiveTraces();
            List<PartnerFile> ways = [.. TraceMatch.All(survey, file).Select(match => new PartnerFile(survey, file, match))];
            if (ways.Count == 0)
            {
                throw new InputException(
                    $"The {file.Traces:N0} traces of {file.Path} cannot be matched to the {survey.Traces:N0} of {survey.Path}: shot and channel, inline and crossline, coordinates, and CDP and offset all differ or repeat. "
                        + "Keep the input's trace headers, or give a file of the input's shape with zeros for the traces that it lacks."
                );
            }
            return !ways[0].HasTimes && file.Samples != survey.Samples
                ? throw new InputException(
                    $"{file.Path} has {file.Samples:N0} samples in a trace and {survey.Path} has {survey.Samples:N0}, and without both sample intervals nothing says whether it was cut or resampled. Give it the same samples."
                )
                : choose(ways);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The partners of a window's traces, aligned as the survey's own are. What the file does not hold is NaN.</summary>
    /// <param name="window">A window of the survey.</param>
    /// <param name="areWaves">Whether the values are amplitudes, which take the survey's corrections of scale and level.</param>
    public Panel Read(PanelWindow window, bool areWaves) => Read(window, _survey.TracesOf(window), areWaves);

    /// <summary>The same for any of the survey's traces, in a window's shape.</summary>
    public Panel Read(PanelWindow window, int[] traces, bool areWaves)
    {
        int[] partners = Array.ConvertAll(traces, trace => trace < 0 ? -1 : Match.Partners[trace]);
        var stored = _file.ReadStored(window with { Samples = Extent.Whole(_file.Samples) }, partners);
        if (Step > 1 && areWaves)
        {
            double nyquist = 0.5 / Step;
            stored = TraceFilter.Apply(stored.Finite(), frequency => TraceFilter.LowPass(frequency, 0.95 * nyquist, 40));
        }
        var result = new Panel(stored.Lines, stored.Traces, window.Samples.Count);
        Array.Fill(result.Values, float.NaN);
        float[] onAxis = new float[_survey.Samples];
        foreach (var (place, trace) in traces.Index().Where(item => partners[item.Index] >= 0))
        {
            var held = ToSurveyAxis(stored[place], trace, onAxis);
            if (areWaves)
            {
                _survey.Corrections.Balance(trace, onAxis.AsSpan(held));
            }
            _survey.Corrections.Place(trace, onAxis, window.Samples, result[place]);
        }
        return result;
    }

    public void Dispose() => _file.Dispose();

    private double LaterMs(int trace) =>
        HasTimes && _file.File.Layout.HeaderBytes > 0 && _survey.File.Layout.HeaderBytes > 0
            ? _file.File.DelayMilliseconds(Match.Partners[trace]) - _survey.File.DelayMilliseconds(trace)
            : 0;

    // Returns the samples that the stored trace reaches.
    private Range ToSurveyAxis(ReadOnlySpan<float> stored, int trace, Span<float> onAxis)
    {
        double start = HasTimes ? -1000 * LaterMs(trace) / _file.SampleIntervalMicroseconds : 0;
        int first = (int)Math.Clamp(Math.Ceiling(-start / Step - 1e-6), 0, onAxis.Length);
        int end = (int)Math.Clamp(Math.Floor((stored.Length - 1 - start) / Step + 1e-6) + 1, first, onAxis.Length);
        onAxis.Fill(float.NaN);
        if (Step == 1 && double.IsInteger(start) && end > first)
        {
            stored.Slice((int)start + first, end - first).CopyTo(onAxis[first..]);
        }
        else
        {
            Resampling.Read(stored, start + first * Step, Step, onAxis[first..end]);
        }
        return first..end;
    }
}
