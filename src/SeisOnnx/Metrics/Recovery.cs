namespace SeisOnnx.Metrics;

/// <summary>How close an estimate is to the truth. Scores of parts add up to the score of the whole.</summary>
/// <param name="SignalEnergy">The sum of the truth's squares.</param>
/// <param name="ErrorEnergy">The sum of the squared differences.</param>
/// <param name="Samples">How many samples were compared.</param>
public readonly record struct Recovery(double SignalEnergy, double ErrorEnergy, long Samples)
{
    /// <summary>10 log10 of signal energy over error energy. Infinite for a perfect estimate.</summary>
    public double SnrDb => ErrorEnergy == 0 && Samples > 0 ? double.PositiveInfinity : 10 * Math.Log10(SignalEnergy / ErrorEnergy);

    /// <summary>The root of the mean squared difference, in the data's units.</summary>
    public double Rmse => Math.Sqrt(ErrorEnergy / Samples);

    /// <summary>The score of two parts together.</summary>
    public static Recovery operator +(Recovery a, Recovery b) =>
        new(a.SignalEnergy + b.SignalEnergy, a.ErrorEnergy + b.ErrorEnergy, a.Samples + b.Samples);

    /// <summary>Scores an estimate. Samples where the truth is not finite are left out; an estimate that is not finite counts as zero.</summary>
    public static Recovery Of(ReadOnlySpan<float> truth, ReadOnlySpan<float> estimate)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(estimate.Length, truth.Length);
        (double signal, double error, long count) = (0, 0, 0);
        for (int i = 0; i < truth.Length; i++)
        {
            if (float.IsFinite(truth[i]))
            {
                double value = truth[i],
                    difference = value - (float.IsFinite(estimate[i]) ? estimate[i] : 0);
                (signal, error, count) = (signal + value * value, error + difference * difference, count + 1);
            }
        }
        return new(signal, error, count);
    }

    internal static Recovery OnRemoved(Panel truth, Panel estimate, bool[] live) =>
        Sum(Enumerable.Range(0, truth.Count).Where(trace => !live[trace]).Select(trace => Of(truth[trace], estimate[trace])));

    internal static Recovery Sum(IEnumerable<Recovery> parts) => parts.Aggregate(default(Recovery), (a, b) => a + b);
}
