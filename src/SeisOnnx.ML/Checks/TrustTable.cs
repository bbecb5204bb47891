using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Checks;

/// <summary>The scores of hidden traces, trial by trial or region by region, for a pipeline and for each classical method.</summary>
/// <param name="own">The pipeline's.</param>
/// <param name="score">Scores a classical method, given its name and its pipeline, on the same traces.</param>
internal sealed class TrustTable(Recovery[] own, Func<string, Pipeline, Recovery[]> score)
{
    // A perfect score would be infinite, which JSON cannot hold.
    private const double HighestDb = 140;

    private readonly Dictionary<string, Recovery[]> _classical = Pipeline
        .Methods.Where(method => method.Value != Pipeline.Default)
        .ToDictionary(method => method.Key, method => score(method.Key, Pipeline.Load(method.Value)));

    /// <summary>What some of the trials together lead one to expect.</summary>
    public ExpectedQuality Of(string name, int missingTraces, int[] trials, bool isLowerBound)
    {
        double Snr(Recovery[] scores) => Math.Min(HighestDb, Recovery.Sum(trials.Select(i => scores[i])).SnrDb);
        return new(name, missingTraces, Snr(own), _classical.ToDictionary(method => method.Key, method => Snr(method.Value)), isLowerBound);
    }
}
