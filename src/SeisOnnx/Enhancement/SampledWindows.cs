using SeisOnnx.Geometry;

namespace SeisOnnx.Enhancement;

/// <summary>A bounded sample of a survey's panels, which is the same every time.</summary>
internal static class SampledWindows
{
    private const long MostSamples = 1 << 23;

    /// <summary>Of those that have a trace with data, all that fit in eight million samples, chosen at random.</summary>
    public static PanelWindow[] Of(Survey survey, IEnumerable<PanelWindow> windows)
    {
        var random = new SeededRandom(0);
        List<PanelWindow> chosen = [];
        long samples = 0;
        foreach (var window in windows.OrderBy(_ => random.Uniform()).Where(window => survey.StatesOf(window).Any(TraceStates.HasData)))
        {
            chosen.Add(window);
            samples += window.Size;
            if (samples >= MostSamples)
            {
                break;
            }
        }
        return [.. chosen];
    }
}
