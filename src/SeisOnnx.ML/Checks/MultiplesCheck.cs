namespace SeisOnnx.ML;

/// <summary>Evidence of how well a line's multiples were removed, where its true primaries are not known.</summary>
/// <param name="WaterPeriodSeconds">The water layer's period on the nearest traces.</param>
/// <param name="CorrelationBefore">The size of those traces' autocorrelation at that period, from 0 to 1.</param>
/// <param name="CorrelationAfter">The same for the result. It should be far smaller.</param>
/// <param name="PrimarySurvival">The share of its amplitude that a weak primary keeps, when it is added to the data among the multiples.</param>
public sealed record MultiplesCheck(double WaterPeriodSeconds, double CorrelationBefore, double CorrelationAfter, double PrimarySurvival);
