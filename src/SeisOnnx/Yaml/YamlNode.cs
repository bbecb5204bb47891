namespace SeisOnnx.Yaml;

/// <summary>A scalar, a list or a map, and where it was written: "file.yaml:14", or the <c>--set</c> that gave it.</summary>
internal abstract record YamlNode(string Place)
{
    public InputException Fault(string message) => new($"{Place}: {message}");

    /// <summary>The value on one line.</summary>
    public string ToText() =>
        this switch
        {
            YamlList list => $"[{string.Join(", ", list.Items.Select(item => item.ToText()))}]",
            YamlMap map => $"{{{string.Join(", ", map.Entries.Select(entry => $"{entry.Key.Text}: {entry.Value.ToText()}"))}}}",
            _ => ((YamlScalar)this).Text ?? "",
        };
}

/// <summary>A scalar. Its text is null where the value was left empty.</summary>
internal sealed record YamlScalar(string Place, string? Text) : YamlNode(Place);

internal sealed record YamlList(string Place, IReadOnlyList<YamlNode> Items) : YamlNode(Place);

internal sealed record YamlMap(string Place, IReadOnlyList<(YamlScalar Key, YamlNode Value)> Entries) : YamlNode(Place)
{
    public YamlNode? this[string key] => Entries.FirstOrDefault(entry => entry.Key.Text == key).Value;
}
