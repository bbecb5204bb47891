using SeisOnnx.Files;

namespace SeisOnnx.ML.Data;

/// <summary>Writes the standard deviations of an output's samples: a file with the output's headers, in floats, that is zero wherever nothing was restored.</summary>
/// <param name="template">What the output is a copy of.</param>
/// <param name="path">The file to write.</param>
/// <param name="otherInputs">Files that it may not replace.</param>
internal sealed class UncertaintyWriter(TraceFile template, string path, IEnumerable<string> otherInputs) : IDisposable
{
    private readonly bool[] _given = new bool[template.Layout.Traces];

    public TraceWriter Writer { get; } = new(new SilentFile(template), path, SampleFormat.Ieee.Name(), otherInputs);

    /// <summary>Any thread may call it.</summary>
    public void Write(int place, TraceEdit deviations)
    {
        Writer.Replace(place, deviations.FirstSample, deviations.Samples);
        _given[place] = true;
    }

    /// <summary>Fills with NaN the restored traces that were given no deviations, as zero would pass them off as recorded.</summary>
    public void MarkUnknown(IEnumerable<int> restored)
    {
        int[] unknown = [.. restored.Where(place => !_given[place])];
        float[] samples = new float[template.Layout.Samples];
        Array.Fill(samples, float.NaN);
        Array.ForEach(unknown, place => Writer.Replace(place, 0, samples));
        if (unknown.Length > 0)
        {
            Writer.Warnings.Add(
                $"{path} has NaN for {unknown.Length:N0} traces, from trace {unknown[0] + 1:N0} on, which only an earlier pass restored, so their errors are unknown. "
                    + "If they lack coordinates, set those, or pass --method network."
            );
        }
    }

    public void Dispose() => Writer.Dispose();
}
