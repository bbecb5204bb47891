namespace SeisOnnx;

/// <summary>Traces that lie side by side: a gather, a section, or one inline of a cube. It reads from its survey, which must stay open.</summary>
public sealed class Gather
{
    private readonly Survey _survey;

    internal Gather(Survey survey, string name, int[] traces)
    {
        _survey = survey;
        Name = name;
        Traces = traces;
    }

    /// <summary>Such as "shot 12" or "inline 340".</summary>
    public string Name { get; }

    /// <summary>The numbers of its traces in the file, counted from zero, in the order of their places.</summary>
    public IReadOnlyList<int> Traces { get; }

    /// <summary>For each of its traces, whether it was recorded.</summary>
    public bool[] Live() => [.. Traces.Select(trace => !_survey.IsMissing(trace))];

    /// <summary>Its samples as stored, as traces x samples.</summary>
    public float[,] Read()
    {
        float[,] samples = new float[Traces.Count, _survey.Samples];
        for (int i = 0; i < Traces.Count; i++)
        {
            _survey.ReadTrace(Traces[i], FlatArray.Of(samples).Slice(i * _survey.Samples, _survey.Samples));
        }
        return samples;
    }

    /// <summary>Its name.</summary>
    public override string ToString() => Name;
}
