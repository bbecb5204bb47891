namespace SeisOnnx.Multiples;

/// <summary>A recorded line with the method that estimates its multiples, and its calibration if it is to have one.</summary>
/// <param name="recorded">The line.</param>
/// <param name="method">The method.</param>
/// <param name="calibration">What is taken out for the prediction, or null to take the line as it was recorded.</param>
/// <param name="asFieldData">Prepares a line as field data, if it is to be. The calibration is then that of the prepared line.</param>
internal sealed class LinePrediction(
    MarineLine recorded,
    IMultipleMethod method,
    Calibration? calibration,
    Func<MarineLine, FieldLine>? asFieldData = null
)
{
    private readonly FieldLine? _field = asFieldData?.Invoke(recorded);

    /// <summary>The line on the time axis of its prediction and its calibration.</summary>
    public MarineLine Line => _field?.Line ?? recorded;

    public Calibration? Calibration => calibration;

    public LineMultiples Multiples => field ??= new(calibration?.Remove(Line) ?? Line, method);

    /// <summary>With a calibration that is found first, unless the method gives only a bare prediction.</summary>
    public static LinePrediction Of(MarineLine line, IMultipleMethod method, Work work) =>
        new(line, method, method.IsMatched ? CalibrationSearch.Of(line, new(), work) : null);

    /// <summary>The same method and calibration, for the same line with other samples.</summary>
    public LinePrediction For(MarineLine changed) => new(changed, method, calibration, asFieldData);

    /// <summary>As <see cref="LineMultiples.Estimate"/>, at the recorded times and amplitudes.</summary>
    public IEnumerable<IReadOnlyDictionary<int, Panel>> Estimate(Work work, IEnumerable<int>? wanted = null)
    {
        foreach (var shots in Multiples.Estimate(work, wanted))
        {
            int[] numbers = [.. shots.Keys];
            var finished = new Panel[numbers.Length];
            work.For(numbers.Length, i =>
            {
                var traces = shots[numbers[i]];
                calibration?.PutBack(Line, numbers[i], traces);
                finished[i] = _field?.Finish(numbers[i], traces, Multiples.Arrivals.Period) ?? traces;
                if (finished[i].Samples == traces.Samples)
                {
                    // An aperture's shots are not held twice.
                    finished[i].Values.CopyTo(traces.Values, 0);
                    finished[i] = traces;
                }
            });
            var done = numbers.Zip(finished).ToDictionary();
            yield return done;
            // The caller may still hold it while the next aperture takes its memory.
            done.Clear();
            Array.Clear(finished);
        }
    }

    /// <summary>Every shot's multiples, for a line that is small enough to hold.</summary>
    public Panel[] EstimateAll(Work work) =>
        [.. Estimate(work).SelectMany(part => part.ToArray()).OrderBy(shot => shot.Key).Select(shot => shot.Value)];
}
