using System.Text;
using SeisOnnx.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SeisOnnx.Yaml;

/// <summary>Turns YAML text into nodes, within limits on size, depth and what aliases expand to.</summary>
internal sealed class YamlReader
{
    private readonly Dictionary<AnchorName, (YamlNode Node, int Size)> _anchors = [];
    private readonly Parser _parser;
    private readonly Func<Mark, string> _place;
    private int _nodes;

    private YamlReader(string text, Func<Mark, string> place) => (_parser, _place) = (new Parser(new StringReader(text)), place);

    public static YamlNode ReadFile(string path) => Read(InputFile.ReadAll(path, Limits.YamlBytes, "YAML file"), path);

    public static YamlNode Read(byte[] bytes, string name) => Parse(Decode(bytes, name), mark => $"{name}:{mark.Line}");

    public static YamlNode Parse(string text, Func<Mark, string> place)
    {
        var reader = new YamlReader(text, place);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // The parser often blames another line for these two, which look like spaces.
            int odd = Array.FindIndex(text.Split('\n'), line =>
                line.TrimStart(' ').StartsWith('\t') || line.Split('#')[0].Contains('\u00A0')
            );
            var mark = odd >= 0 ? new Mark(0, odd + 1, 1) : (error as YamlException)?.End ?? reader._parser.Current?.End ?? Mark.Empty;
            string cause =
                odd >= 0
                    ? "The line has a tab or a no-break space. Use plain spaces."
                    : $"{error.Message} Check the indentation, the brackets and the quotes, here and above.";
            throw new InputException($"{place(mark)}: this is not valid YAML. {cause}", error);
        }
    }

    private static string Decode(byte[] bytes, string name)
    {
        // As the YAML standard says, UTF-16 without a byte-order mark shows in the zero half of its first character.
        var unmarked = bytes switch
        {
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            [not 0, 0, ..] => Encoding.Unicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimEnd('\u001A');
        // A legacy code page does no harm in a comment, but would garble a value.
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (line.Split('#')[0].AsSpan().ContainsAny('\uFFFD', '\0'))
            {
                throw new InputException(
                    $"{name}:{index + 1}: this is not UTF-8 or UTF-16 text. Check that it is a YAML file, and save it as UTF-8."
                );
            }
        }
        return text;
    }

    private YamlNode ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlScalar(_place(Mark.Empty), null);
        }
        var root = ReadNode(0);
        _parser.Consume<DocumentEnd>();
        return _parser.Accept<DocumentStart>(out var second)
            ? throw new InputException($"{_place(second.Start)}: a second document starts here. Keep one to a file.")
            : root;
    }

    private YamlNode ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        string place = _place(start.Start);
        int before = _nodes++;
        if (depth > Limits.YamlDepth)
        {
            throw new InputException(
                $"{place}: the nesting is deeper than {Limits.YamlDepth} levels. Check the indentation and the brackets."
            );
        }
        var node = start switch
        {
            Scalar scalar => new YamlScalar(
                place,
                scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null" ? null : scalar.Value
            ),
            SequenceStart => new YamlList(place, ReadItems(depth)),
            MappingStart => new YamlMap(place, ReadEntries(depth)),
            AnchorAlias alias when _anchors.TryGetValue(alias.Value, out var known) => Expand(known),
            _ => throw new InputException($"{place}: this alias names no anchor above it. Define the anchor first, or quote the text."),
        };
        if (_nodes > Limits.YamlNodes)
        {
            throw node.Fault($"the file holds more than {Limits.YamlNodes:N0} values once its aliases are expanded. Use fewer.");
        }
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor] = (node, _nodes - before);
        }
        return node;
    }

    private YamlNode Expand((YamlNode Node, int Size) anchor)
    {
        _nodes += anchor.Size;
        return anchor.Node;
    }

    private List<YamlNode> ReadItems(int depth)
    {
        List<YamlNode> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }
        return items;
    }

    private List<(YamlScalar, YamlNode)> ReadEntries(int depth)
    {
        List<(YamlScalar, YamlNode)> entries = [];
        HashSet<string> seen = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var node = ReadNode(depth + 1);
            var key = node is YamlScalar { Text: not null } scalar
                ? scalar
                : throw node.Fault("a key must be a word. Check the colons and the indentation.");
            entries.Add(
                seen.Add(key.Text!) ? (key, ReadNode(depth + 1)) : throw key.Fault($"the key '{key.Text}' is given twice. Remove one.")
            );
        }
        return entries;
    }
}
