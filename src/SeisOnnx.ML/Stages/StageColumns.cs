namespace SeisOnnx.ML.Stages;

// ML.NET makes each property of a stage's input a required column, and each of its output a new one.
// Saved chains depend on these, so a class only ever gains a derived class.

internal class ConfiguredPanel : SeismicPanel
{
    public string Settings { get; set; } = "";

    public T Read<T>() => SettingsJson.Read<T>(Settings);
}

/// <summary>Asking for the gain makes a chain that forgot to normalise fail at once, when it is fitted.</summary>
internal class NormalizedPanel : ConfiguredPanel
{
    public int GainPower { get; set; }
}

internal class SamplesColumn
{
    public float[] Samples { get; set; } = [];
}

internal sealed class EstimateColumns : SamplesColumn
{
    /// <summary>Whether the estimate stands for the recorded traces too, which are then not put back.</summary>
    public bool ReplacesAll { get; set; }
}

internal class SamplesAndStates : SamplesColumn
{
    public byte[] States { get; set; } = [];
}
