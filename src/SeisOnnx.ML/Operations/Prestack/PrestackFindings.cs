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

    /// <summary>Where the statics that were taken out and put back came from: any of "headers", "elevations" and "residual".</summary>
    public IReadOnlyList<string> Statics { get; internal init; } = [];

    /// <summary>Whether the traces' sign turns at the source, as that of a horizontal component does.</summary>
    public bool PolarityTurns { get; internal init; }

    /// <summary>The lowest stacking velocity.</summary>
    public double SlowestMetresPerSecond { get; internal init; }

    /// <summary>The highest stacking velocity.</summary>
    public double FastestMetresPerSecond { get; internal init; }
}
