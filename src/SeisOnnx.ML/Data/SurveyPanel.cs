using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using SeisOnnx.Geometry;

namespace SeisOnnx.ML;

/// <summary>A panel that knows its time and place, as <see cref="SeismicDataCatalog.LoadWithGeometry"/> gives it.</summary>
[SuppressMessage("Performance", "CA1819", Justification = "ML.NET binds vector columns to array properties.")]
public class SurveyPanel : SeismicPanel
{
    // The columns are read from the survey's headers only if a stage asks for them.
    private Survey? _survey;
    private PanelWindow _window;
    private double? _delay;

    /// <summary>The time from one sample to the next in seconds, or zero if the file states none.</summary>
    public double SampleInterval { get; set; }

    /// <summary>For each trace, its number in the file counted from zero, or -1 for a place outside the survey.</summary>
    [AllowNull]
    public int[] TraceNumbers
    {
        get => field ??= _survey?.TracesOf(_window) ?? [];
        set;
    }

    /// <summary>The time of the panel's first sample, in seconds. Traces with different recording delays are aligned to it.</summary>
    public double Delay
    {
        get => _delay ??= _survey?.StartTime(_window) ?? 0;
        set => _delay = value;
    }

    /// <summary>For each trace, the x and then the y of its source in metres. They are zero if the file has no positions.</summary>
    [AllowNull]
    public double[] Sources
    {
        get => field ??= Positions(stations => stations.Source);
        set;
    }

    /// <summary>For each trace, the x and then the y of its receiver in metres.</summary>
    [AllowNull]
    public double[] Receivers
    {
        get => field ??= Positions(stations => stations.Receiver);
        set;
    }

    internal static SurveyPanel Of(Survey survey, PanelWindow window)
    {
        var panel = survey.Read(window);
        return new()
        {
            _survey = survey,
            _window = window,
            Samples = panel.Values,
            Shape = panel.Shape,
            States = Encode(survey.StatesOf(window)),
            Window = Encode(window),
            SampleInterval = survey.SampleIntervalMicroseconds / 1e6,
        };
    }

    private double[] Positions(Func<Stations, Complex> end)
    {
        if (_survey is null)
        {
            return [];
        }
        var positions = TraceNumbers.Select(trace => trace < 0 ? default : end(_survey.Table.Stations[trace]));
        return [.. positions.SelectMany(position => (double[])[position.Real, position.Imaginary])];
    }
}
