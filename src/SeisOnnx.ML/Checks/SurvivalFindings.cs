namespace SeisOnnx.ML;

/// <summary>How much is left of weak reflections that were added to some gathers or panels, and cleaned or enhanced with them.</summary>
public sealed class SurvivalFindings
{
    internal SurvivalFindings(double share, double lowestShare)
    {
        Share = share;
        LowestShare = lowestShare;
    }

    /// <summary>The mean share of their amplitude. Widening the band can take it above one.</summary>
    public double Share { get; }

    /// <summary>The share in the gather or panel that kept least.</summary>
    public double LowestShare { get; }
}
