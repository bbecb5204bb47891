using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.Numerics;
using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>A gather, an inline or a stretch of a section, before and after a step.</summary>
/// <param name="Name">Such as "shot 12".</param>
/// <param name="Across">From the left edge of its first trace to the right edge of its last.</param>
/// <param name="Down">The same for its samples.</param>
/// <param name="Interval">Seconds a sample, or null if the file does not say.</param>
/// <param name="Before">The input, with zeros for what is missing.</param>
/// <param name="After">The result.</param>
internal sealed record GatherChange(string Name, Axis Across, Axis Down, double? Interval, Panel Before, Panel After)
{
    /// <summary>The RMS of the difference, as a share of that of the stronger side.</summary>
    public double Size =>
        Statistics.Rms(Before.Minus(After).Values)
        / (Math.Max(Statistics.Rms(Before.Values), Statistics.Rms(After.Values)) + double.Epsilon);

    /// <summary>Reads a window of a survey, and of a file with the same traces.</summary>
    public static GatherChange Of(Preview window, Survey input, TraceFile output, TraceState[] outcome) =>
        Of(window, window.Read(input.File, input.Index.States), window.Read(output, outcome));

    public static GatherChange Of(Preview window, Panel before, Panel after) =>
        new(window.Grid.Name, window.Across(), window.Down(), window.Interval, before, after);

    /// <summary>The energy of what was removed from some gathers, in dB of their input's; or null if nothing was.</summary>
    public static double? RemovedDb(IReadOnlyList<GatherChange> gathers)
    {
        static double Energy(Panel panel) => Math.Pow(Statistics.Rms(panel.Values), 2) * panel.Values.Length;
        // A missing trace that was restored had nothing to remove.
        static Panel Removed(GatherChange gather) =>
            gather
                .Before.Minus(gather.After)
                .Keep([.. Enumerable.Range(0, gather.Before.Count).Select(i => gather.Before[i].ContainsAnyExcept(0))]);
        double level = 10 * Math.Log10(gathers.Sum(gather => Energy(Removed(gather))) / gathers.Sum(gather => Energy(gather.Before)));
        return double.IsFinite(level) ? level : null;
    }
}
