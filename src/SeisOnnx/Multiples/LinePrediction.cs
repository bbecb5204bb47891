namespace SeisOnnx.Multiples;

/// <summary>A recorded line with the method that estimates its multiples, and its calibration if it is to have one.</summary>
/// <param name="recorded">The line.</param>
/// <param name="method">The method.</param>
/// <param name="calibration">What is taken out for the prediction, or null to take the line as it was recorded.</param>
internal sealed class LinePrediction(MarineLine recorded, IMultipleMethod method, Calibration? calibration)
{
    public MarineLine Recorded => recorded;

    public Calibration? Calibration => calibration;

    public LineMultiples Multiples => field ??= new(calibration?.Remove(recorded) ?? recorded, method);

    /// <summary>With a calibration that is found first, unless the method gives only a bare prediction.</summary>
    public static LinePrediction Of(MarineLine line, IMultipleMethod method, Work work) =>
        new(line, method, method.IsMatched ? CalibrationSearch.Of(line, null, work) : null);

    /// <summary>The same method and calibration, for the same line with other samples.</summary>
    public LinePrediction For(MarineLine changed) => new(changed, method, calibration);

    /// <summary>As <see cref="LineMultiples.Estimate"/>, at the recorded amplitudes.</summary>
    public IEnumerable<IReadOnlyDictionary<int, Panel>> Estimate(Work work, IEnumerable<int>? wanted = null)
    {
        foreach (var shots in Multiples.Estimate(work, wanted))
        {
            foreach (var (shot, traces) in shots)
            {
                calibration?.PutBack(recorded, shot, traces);
            }
            yield return shots;
        }
    }

    /// <summary>Every shot's multiples, for a line that is small enough to hold.</summary>
    public Panel[] EstimateAll(Work work) =>
        [.. Estimate(work).SelectMany(part => part.ToArray()).OrderBy(shot => shot.Key).Select(shot => shot.Value)];
}
