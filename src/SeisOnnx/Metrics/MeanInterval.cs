using System.Globalization;

namespace SeisOnnx.Metrics;

/// <summary>A sample's mean, and how far its 95% confidence interval reaches on either side. One value has no interval.</summary>
internal readonly record struct MeanInterval(double Mean, double? Margin)
{
    public static MeanInterval Of(double[] values)
    {
        (double mean, int freedom) = (values.Average(), values.Length - 1);
        // Student's t: beyond the table, two terms of its expansion about the normal are within 0.3%.
        double t = freedom is > 0 and < 6
            ? ((double[])[12.706, 4.303, 3.182, 2.776, 2.571])[freedom - 1]
            : 1.96 + 2.372 / freedom + 2.823 / freedom / freedom;
        return new(mean, freedom == 0 ? null : t * Math.Sqrt(values.Sum(value => Math.Pow(value - mean, 2)) / freedom / values.Length));
    }

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Mean:F2}{(Margin is null ? "" : " +/- ")}{Margin:F2}");
}
