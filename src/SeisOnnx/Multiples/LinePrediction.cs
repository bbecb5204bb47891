namespace SeisOnnx.Multiples;

/// <summary>A recorded line with the method that estimates its multiples, and its calibration if it is to have one.</summary>
/// <param name="recorded">The line.</param>
/// <param name="method">The method.</param>
/// <param name="calibrate">Finds the calibration. That takes seconds, so it waits until it is needed.</param>
internal sealed class LinePrediction(MarineLine recorded, IMultipleMethod method, Func<Work, Calibration>? calibrate)
{
    private (Calibration? Calibration, LineMultiples Multiples)? _made;

    public MarineLine Recorded => recorded;

    /// <summary>With a calibration, unless the method gives only a bare prediction.</summary>
    public static LinePrediction Of(MarineLine line, IMultipleMethod method, double? gainPower = null) =>
        new(line, method, method.IsMatched ? work => CalibrationSearch.Of(line, gainPower, work) : null);

    public (Calibration? Calibration, LineMultiples Multiples) Prepare(Work work) =>
        _made ??= calibrate?.Invoke(work) is { } calibration
            ? (calibration, new(calibration.Remove(recorded), method))
            : (null, new(recorded, method));

    /// <summary>The same method and calibration, for the same line with other samples.</summary>
    public LinePrediction For(MarineLine changed, Work work) =>
        new(changed, method, Prepare(work).Calibration is { } known ? _ => known : null);

    /// <summary>As <see cref="LineMultiples.Estimate"/>, at the recorded amplitudes.</summary>
    public IEnumerable<IReadOnlyDictionary<int, Panel>> Estimate(Work work, IEnumerable<int>? wanted = null)
    {
        var (calibration, multiples) = Prepare(work);
        foreach (var shots in multiples.Estimate(work, wanted))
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
