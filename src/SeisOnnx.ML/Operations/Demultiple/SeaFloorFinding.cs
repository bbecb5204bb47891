using SeisOnnx.Multiples;
using SeisOnnx.Numerics;

namespace SeisOnnx.ML.Operations;

/// <summary>Fills in an analysis's sea floor, and words what is doubtful about a survey. Each doubt goes on from the file's name.</summary>
internal static class SeaFloorFinding
{
    private const string Remedy = "Look at the near traces, and give its time with --sea-floor MS.";

    /// <param name="given">What the user gave.</param>
    /// <param name="seaFloorMs">The step's own key, which counts before that.</param>
    /// <param name="plan">The survey's gathers.</param>
    /// <param name="inspection">Some of them.</param>
    public static MultiplesAnalysis Complete(MultiplesAnalysis given, double? seaFloorMs, MarinePlan plan, SurveyInspection inspection)
    {
        if (seaFloorMs is not null)
        {
            given = given with { SeaFloorMs = seaFloorMs, DeepestSeaFloorMs = seaFloorMs };
        }
        // A range of times cannot be looked for at one of them.
        bool oneTime = given.SeaFloor is { } known && known.Deepest <= (1 + SeaFloorThresholds.Default.Tolerance) * known.Shallowest;
        var picks = inspection.Picks(oneTime ? given.SeaFloor!.Shallowest : null);
        double end = plan.Line.SamplesFromZero * plan.Line.Interval;
        var found = picks.Length > 0 ? SeaFloor.Of(picks) : new SeaFloor(end, end, 0);
        var analysis = given with
        {
            SeaFloorMs = given.SeaFloorMs ?? Milliseconds(found.Shallowest),
            DeepestSeaFloorMs = given.DeepestSeaFloorMs ?? given.SeaFloorMs ?? Milliseconds(found.Deepest),
            WaveletDelayMs = given.WaveletDelayMs ?? Math.Round(1000 * found.WaveletDelay, 1),
            SeaFloorConfirmed = SeaFloor.IsConfirmedBy(picks),
        };
        string?[] doubts =
        [
            OfPick(analysis, picks, end, wasGiven: given.SeaFloorMs is not null),
            analysis.SeaFloorConfirmed ? OfHeaders(picks, inspection) : null,
            OfReceivers(inspection),
            2 * picks.Count(pick => pick.Curvature == Curvature.Flat) > picks.Length
                ? "seems to have had NMO: its first reflection is flat. SRME holds only for the recorded times, so multiples will stay and "
                    + "primaries may be harmed. Undo the NMO, or use --method radon on CMP gathers."
                : null,
            OfWildSamples(inspection),
        ];
        return analysis with { Doubts = [.. doubts.OfType<string>()] };
    }

    public static double Milliseconds(double seconds) => Math.Clamp(Math.Round(1000 * seconds, 1), 1, 20_000);

    public static string? OfWildSamples(SurveyInspection inspection) =>
        inspection.WildTrace() is { } trace
            ? $"has a spike in trace {trace + 1:N0}, over {WildSamples.Times} times the peaks around it. Such samples are kept out of the "
                + "prediction, and stay in the output. Run 'clean' first to remove them."
            : null;

    private static string? OfPick(MultiplesAnalysis analysis, SeaFloorPick[] picks, double end, bool wasGiven)
    {
        var floor = analysis.SeaFloor!;
        string time = $"{analysis.SeaFloorMs:N0} ms";
        return analysis.SeaFloorConfirmed ? null
            : picks.Length == 0 && !wasGiven ? $"shows no reflection that could be the sea floor, so nothing is removed. {Remedy}"
            : 2 * floor.Shallowest - floor.WaveletDelay >= end
                ? $"ends before the first multiple of a sea floor at {time}, so little or nothing is removed."
            : wasGiven ? $"shows no multiple at twice the given sea floor's {time}. That time is used all the same."
            : $"seems to have its sea floor at {time}, but no multiple at twice that time confirms it. {Remedy}";
    }

    private static string? OfHeaders(SeaFloorPick[] picks, SurveyInspection inspection)
    {
        double period = Statistics.Median(picks.Where(pick => pick.Confirmed).Select(pick => pick.Seconds - pick.DelaySeconds));
        return inspection.StatedSeaFloor is { } stated && Math.Abs(period / stated - 1) > 0.25
            ? $"has water depths (bytes 61 and 65) that imply a sea floor at {1000 * stated:N0} ms, but its multiples repeat every "
                + $"{1000 * period:N0} ms. The data's own time is used. Check the depths' unit and their scalar (byte 69)."
            : null;
    }

    private static string? OfReceivers(SurveyInspection inspection) =>
        inspection.DeepReceivers is { } depth
            ? $"has its receivers on the sea floor or deep in the water, {depth:N0} m down by their elevation (byte 41). SRME needs them near the "
                + "surface, so multiples will stay and primaries may be harmed. Use --method radon, or another system's --prediction."
            : null;
}
