using System.Globalization;
using System.Reflection;
using YamlDotNet.RepresentationModel;
using Nodes = YamlDotNet.RepresentationModel;

namespace SeisOnnx.Yaml;

/// <summary>Writes a settings record so that <see cref="YamlBinder"/> reads back the very same values. Null ones are left out.</summary>
internal static class YamlWriter
{
    public static string Write(object settings)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var layout = YamlDotNet.Core.EmitterSettings.Default.WithIndentedSequences().WithBestWidth(120).WithNewLine("\n");
        new YamlStream(new YamlDocument(Record(settings))).Save(new YamlDotNet.Core.Emitter(text, layout), assignAnchors: false);
        string written = text.ToString();
        return written.EndsWith("...\n", StringComparison.Ordinal) ? written[..^4] : written;
    }

    private static YamlMappingNode Record(object settings)
    {
        var map = new YamlMappingNode();
        foreach (var property in settings.GetType().GetProperties().Where(property => property.CanWrite))
        {
            if (property.GetValue(settings) is { } value)
            {
                map.Add(YamlBinder.KeyOf(property), Value(value, property.PropertyType));
            }
        }
        return map;
    }

    private static Nodes.YamlNode Value(object value, Type declared)
    {
        if (value is Array items)
        {
            var type = declared.GetElementType()!;
            var style = YamlBinder.IsScalar(type) ? YamlDotNet.Core.Events.SequenceStyle.Flow : YamlDotNet.Core.Events.SequenceStyle.Block;
            return new YamlSequenceNode(items.Cast<object>().Select(item => Value(item, type))) { Style = style };
        }
        if (declared.GetCustomAttribute<OneOfAttribute>(inherit: false) is { } choice)
        {
            return new YamlMappingNode { { choice.Kinds.First(kind => kind.Value == value.GetType()).Key, Record(value) } };
        }
        return YamlBinder.IsScalar(value.GetType()) ? new YamlScalarNode(YamlBinder.TextOf(value)) : Record(value);
    }
}
