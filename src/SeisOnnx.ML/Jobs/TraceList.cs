using System.Text;
using System.Text.Json;
using SeisOnnx.Cleaning;
using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Pipelines;

namespace SeisOnnx.ML.Jobs;

/// <summary>Lists, as JSON, the traces of an output that do not hold what was recorded there.</summary>
internal static class TraceList
{
    private const int FormatVersion = 1;

    /// <param name="path">The file to write.</param>
    /// <param name="outcome">What the job did.</param>
    /// <param name="selected">The traces that the output holds, if not all.</param>
    /// <param name="inputs">Files that it may not replace.</param>
    public static void Write(string path, PassOutcome outcome, int[]? selected, IEnumerable<string> inputs)
    {
        int[] Numbered(IEnumerable<int> traces) =>
            [
                .. traces
                    .Select(trace => 1 + (selected is null ? trace : Array.BinarySearch(selected, trace)))
                    .Where(number => number > 0)
                    .Distinct()
                    .Order(),
            ];
        int[] Noted(NoiseKinds kind) => Numbered(outcome.Notes.Where(note => note.Noise.HasFlag(kind)).Select(note => note.Trace));
        var list = new
        {
            Version = FormatVersion,
            Restored = Numbered(Enumerable.Range(0, outcome.States.Length).Where(trace => outcome.States[trace] == TraceState.Restored)),
            Replaced = Noted(NoiseKinds.NoisyChannels),
            Reversed = Noted(NoiseKinds.ReversedChannels),
        };
        OutputFile.WriteAll(path, Encoding.UTF8.GetBytes(JsonSerializer.Serialize(list, JsonSerializerOptions.Web) + "\n"), inputs);
    }
}
