namespace SeisOnnx.Prestack;

/// <summary>Measures what can be told of a survey without predicting any trace.</summary>
internal static class SurveyScan
{
    /// <summary>A model with the survey's scales, velocities and surface terms, and no approach yet.</summary>
    /// <param name="set">The traces.</param>
    /// <param name="velocities">The user's, or null to find them.</param>
    /// <param name="balanced">Whether to use the balanced method.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static KrigingModel Of(TraceSet set, Velocities[]? velocities, bool balanced, Work work)
    {
        var scales = SurveyScales.Measure(set);
        if (!balanced)
        {
            return new(scales, velocities ?? VelocityScan.Of(set, scales, work), [], 0);
        }
        var evened = Decay.Evened(set, scales.DominantFrequency);
        scales = scales with { DominantFrequency = SurveyScales.DominantFrequencyOf(evened) };
        var signs = new SurfaceTerms { PolarityAxis = Polarity.AxisOf(evened, scales) };
        var signed = set with { Read = traces => signs.Removed(set.Read(traces), set.Interval) };
        var zones = velocities ?? VelocityScan.Of(signed, scales, work, evened: true);
        return new(scales, zones, [], 0) { Surface = SurfaceScan.Of(set, scales, zones, signs, work) };
    }
}
