using System.Globalization;
using Google.Protobuf;
using Onnx;

namespace SeisOnnx.ML.Onnx;

/// <summary>The span of a tensor's values, which always holds zero.</summary>
internal readonly record struct ValueRange(float Low, float High);

/// <summary>The ranges of a network's tensors, as its metadata has them: a line for each, with its name, its lowest and its highest value.</summary>
internal static class ValueRanges
{
    public const string Key = "seisonnx.ranges";

    /// <summary>The input has a range for each channel.</summary>
    public static string NameOf(string input, int channel) => string.Create(CultureInfo.InvariantCulture, $"{input}.{channel}");

    /// <summary>Empty if the model has none.</summary>
    public static Dictionary<string, ValueRange> Of(ModelFile model)
    {
        static float Number(string text) => float.TryParse(text, CultureInfo.InvariantCulture, out float value) ? value : float.NaN;
        if (model.Proto.MetadataProps.FirstOrDefault(entry => entry.Key == Key) is not { } found)
        {
            return [];
        }
        Dictionary<string, ValueRange> ranges = [];
        foreach (string line in found.Value.Split('\n'))
        {
            string[] words = line.Split(' ');
            ranges[words[0]] =
                words.Length == 3
                && new ValueRange(Number(words[1]), Number(words[2])) is { Low: <= 0, High: >= 0 } range
                && float.IsNormal(range.High - range.Low)
                    ? range
                    : throw new InputException(
                        $"{model.Name} has '{line}' in its '{Key}', which should be a name and two numbers on either side of zero. Export the model again."
                    );
        }
        return ranges;
    }

    /// <summary>The same file, with these ranges in place of any that it has.</summary>
    public static ModelFile AddTo(ModelFile model, IEnumerable<KeyValuePair<string, ValueRange>> ranges)
    {
        var lines = ranges.Select(range =>
            string.Create(CultureInfo.InvariantCulture, $"{range.Key} {range.Value.Low:G3} {range.Value.High:G3}")
        );
        return AddTo(model, string.Join('\n', lines));
    }

    /// <summary>The same for ranges as the metadata has them.</summary>
    public static ModelFile AddTo(ModelFile model, string text)
    {
        var whole = ModelProto.Parser.ParseFrom(model.Bytes());
        whole.MetadataProps.Remove(whole.MetadataProps.FirstOrDefault(entry => entry.Key == Key) ?? new());
        whole.MetadataProps.Add(new StringStringEntryProto { Key = Key, Value = text });
        return new(model.Name, whole.ToByteArray());
    }
}
