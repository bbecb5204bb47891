using System.Globalization;

namespace SeisOnnx.Yaml;

/// <summary>Applies <c>--set a.b=value</c>. In a list, a step of the path is an item's number, from 1, or the key that the item holds.</summary>
internal static class YamlOverride
{
    public static YamlNode Apply(YamlNode root, string setting)
    {
        string place = $"--set {setting}";
        if (setting.Split('=', 2) is not [{ Length: > 0 and < 200 } path, var text])
        {
            throw new InputException($"{place}: expected KEY=VALUE, as in --set optimiser.rate=0.001.");
        }
        // Only a list or a map is read as YAML, so that a path keeps its '#' and ':'.
        var value = text is ['[', .., ']'] or ['{', .., '}']
            ? YamlReader.Parse(text, _ => place)
            : new YamlScalar(place, text == "" ? null : text);
        return Set(root, path.Split('.'), value, place);
    }

    /// <summary>Sets a dotted key to a value that was read from another file.</summary>
    public static YamlNode Apply(YamlNode root, YamlScalar key, YamlNode value) => Set(root, (key.Text ?? "").Split('.'), value, key.Place);

    private static YamlNode Set(YamlNode? node, string[] path, YamlNode value, string place)
    {
        if (path.Length == 0)
        {
            return value;
        }
        if (node is YamlList list)
        {
            bool numbered = int.TryParse(path[0], CultureInfo.InvariantCulture, out int number);
            string?[] names =
            [
                .. list.Items.Select(item => item is YamlMap { Entries: [var first, ..] } ? first.Key.Text : (item as YamlScalar)?.Text),
            ];
            int index = numbered ? number - 1 : Array.IndexOf(names, path[0]);
            return index < 0 || index >= names.Length
                ? throw new InputException(
                    $"{place}: the list at {list.Place} has no item '{path[0]}'. {Spelling.Suggest(path[0], names.OfType<string>())}"
                )
                : list with
                {
                    Items = [.. list.Items.Select((item, i) => i == index ? Set(item, numbered ? path[1..] : path, value, place) : item)],
                };
        }
        var map = node as YamlMap ?? new YamlMap(place, []);
        var entry = (new YamlScalar(place, path[0]), Set(map[path[0]], path[1..], value, place));
        return map with { Entries = [.. map.Entries.Where(other => other.Key.Text != path[0]), entry] };
    }
}
