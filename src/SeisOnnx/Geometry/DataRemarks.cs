using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>Says what in a file is not plain seismic data. What had to be assumed is a warning, and the rest are findings.</summary>
internal static class DataRemarks
{
    private const string AsData = "If they are data, pass --null-value 0.";

    /// <summary>Reports null values, constant traces and auxiliary traces, and tells whether there are any.</summary>
    public static bool ReportTraces(TraceFile file, TraceIndex index, List<string> findings)
    {
        int nulls = index.Count(TraceTraits.HasNulls);
        int constant = index.Count(TraceTraits.Constant);
        int auxiliary = index.Count(TraceRole.Auxiliary);
        if (nulls > 0)
        {
            ReportNulls(file, index, nulls, findings);
        }
        if (constant > 0)
        {
            int first = Array.IndexOf(index.Traits, TraceTraits.Constant) + 1;
            file.Warnings.Add(
                $"{file.Path} has {constant:N0} constant traces, from trace {first:N0} on. They are taken for dead. {AsData}"
            );
        }
        if (auxiliary > 0)
        {
            findings.Add($"{auxiliary:N0} traces are auxiliary, such as time breaks and sweeps. They are copied as they are.");
        }
        return nulls + constant + auxiliary > 0;
    }

    /// <summary>Whether the traces swing about some other value than zero. In a short trace, one slow wave looks the same.</summary>
    public static bool HasLargeMean(in SampleTotals totals, int samples) =>
        (samples >= 16 && Math.Max(totals.Raised, totals.Lowered) > (samples >= 64 ? 0.6 : 0.9) * totals.Traces)
        || (samples >= 128 && totals.Raised + totals.Lowered > 0.75 * totals.Traces);

    /// <summary>Whether the samples are never negative, come near zero, and reach much farther above their mean than below it.</summary>
    public static bool AreEnvelopes(in SampleTotals totals, int samples)
    {
        double mean = totals.Sum / totals.Traces / samples;
        double deviation = Math.Sqrt(totals.Energy / totals.Traces / samples - mean * mean);
        // The envelope of Gaussian noise has a mean of 1.9 deviations, and a wave that is scaled to start at zero has over 3.
        return samples >= 16 && totals.Low >= 0 && totals.Low < 0.2 * mean && totals.High > 2.5 * mean && mean < 2.5 * deviation;
    }

    private static void ReportNulls(TraceFile file, TraceIndex index, int traces, List<string> findings)
    {
        string found = $"the null value {index.Totals.Null:G7} in {traces:N0} traces";
        if (index.Nulls.Given is null)
        {
            file.Warnings.Add($"{file.Path} has {found}. Those samples are taken for missing. {AsData}");
        }
        else
        {
            findings.Add($"It has {found}.");
        }
    }
}
