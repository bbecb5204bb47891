using System.Globalization;
using System.Reflection;
using YamlDotNet.RepresentationModel;
using Nodes = YamlDotNet.RepresentationModel;

namespace SeisOnnx.Yaml;

/// <summary>Writes a settings record so that <see cref="YamlBinder"/> reads back the very same values. Null ones are left out.</summary>
internal static class YamlWriter
{
    /// <param name="settings">The record.</param>
    /// <param name="briefly">Whether to leave out every value that is the default, but for the version.</param>
    public static string Write(object settings, bool briefly = false)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var layout = YamlDotNet.Core.EmitterSettings.Default.WithIndentedSequences().WithBestWidth(120).WithNewLine("\n");
        new YamlStream(new YamlDocument(Record(settings, briefly))).Save(new YamlDotNet.Core.Emitter(text, layout), assignAnchors: false);
        string written = text.ToString();
        return written.EndsWith("...\n", StringComparison.Ordinal) ? written[..^4] : written;
    }

    private static YamlMappingNode Record(object settings, bool briefly = false)
    {
        var map = new YamlMappingNode();
        object? usual = briefly ? Activator.CreateInstance(settings.GetType()) : null;
        bool IsUsual(PropertyInfo property, object value) =>
            usual is not null
            && property.Name != "Version"
            && property.GetValue(usual) is { } standard
            && Value(standard, property.PropertyType).ToString() == Value(value, property.PropertyType).ToString();
        foreach (var property in settings.GetType().GetProperties().Where(property => property.CanWrite))
        {
            if (property.GetValue(settings) is { } value && !IsUsual(property, value))
            {
                map.Add(YamlBinder.KeyOf(property), Value(value, property.PropertyType, briefly));
            }
        }
        return map;
    }

    private static Nodes.YamlNode Value(object value, Type declared, bool briefly = false)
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
        return YamlBinder.IsScalar(value.GetType()) ? new YamlScalarNode(YamlBinder.TextOf(value)) : Record(value, briefly);
    }
}
