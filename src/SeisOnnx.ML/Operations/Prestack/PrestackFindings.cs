namespace SeisOnnx.ML;

/// <summary>How traces were predicted across gathers, by the stage <c>prestack</c> or <c>regularise</c>.</summary>
public sealed class PrestackFindings
{
    internal PrestackFindings(string moveout, double weight, double gatherWeight)
    {
        Moveout = moveout;
        Weight = weight;
        GatherWeight = gatherWeight;
    }

    /// <summary>The shape of the events that were flattened: "normal", "linear" or "none".</summary>
    public string Moveout { get; }

    /// <summary>What the prediction was scaled by. It is near one, unless little of the hidden traces could be predicted.</summary>
    public double Weight { get; }

    /// <summary>The weight of the estimate that each gather gave alone.</summary>
    public double GatherWeight { get; }

    /// <summary>The lowest stacking velocity.</summary>
    public double SlowestMetresPerSecond { get; internal init; }

    /// <summary>The highest stacking velocity.</summary>
    public double FastestMetresPerSecond { get; internal init; }
}
