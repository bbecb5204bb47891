using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SeisOnnx.Masks;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Yaml;

namespace SeisOnnx.Tests.Yaml;

/// <summary>Makes a JSON Schema from a settings record, with its doc comments as the descriptions.</summary>
internal static class SchemaWriter
{
    public static string Of(Type settings, string title)
    {
        var schema = Record(settings);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", title);
        schema["properties"]!["version"] = new JsonObject { ["const"] = 1 };
        return schema.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }

    private static JsonObject Record(Type type)
    {
        var (defaults, properties) = (Activator.CreateInstance(type), new JsonObject());
        foreach (var property in type.GetProperties().Where(property => property.CanWrite))
        {
            var schema = Value(property.PropertyType, property);
            if (Summary(property, $"P:{property.DeclaringType!.FullName}.{property.Name}") is { } summary)
            {
                schema.Insert(0, "description", summary);
            }
            if (property.GetValue(defaults) is (ValueType or string { Length: > 0 }) and var value)
            {
                schema["default"] = value is Enum ? YamlBinder.NameOf(value) : JsonSerializer.SerializeToNode(value);
            }
            properties[YamlBinder.KeyOf(property)] = schema;
        }
        return new()
        {
            ["type"] = new JsonArray("object", "null"),
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
    }

    private static JsonObject OneKeyOf(OneOfAttribute choice)
    {
        JsonObject kinds = [];
        foreach (var (name, type) in choice.Kinds)
        {
            var schema = Record(type);
            schema.Insert(0, "description", Summary(type, $"T:{type.FullName}"));
            kinds[name] = schema;
        }
        return new()
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["maxProperties"] = 1,
            ["properties"] = kinds,
        };
    }

    private static JsonObject Value(Type type, PropertyInfo property)
    {
        static JsonObject Choice(IEnumerable<string> names) => new() { ["enum"] = JsonSerializer.SerializeToNode(names) };
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(int) || type == typeof(double))
        {
            JsonObject number = new() { ["type"] = type == typeof(int) ? "integer" : "number" };
            if (property.GetCustomAttribute<RangeAttribute>() is { } range)
            {
                (number["minimum"], number["maximum"]) = (
                    Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture),
                    Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture)
                );
            }
            return number;
        }
        return type switch
        {
            // One item may stand for a list of it.
            { IsArray: true }
                when type.GetElementType() is { } item && (item.IsValueType || item == typeof(string) || item == typeof(TraceMask)) => new()
            {
                ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "array", ["items"] = Value(item, property) }, Value(item, property)),
            },
            { IsArray: true } => new() { ["type"] = "array", ["items"] = Value(type.GetElementType()!, property) },
            { IsEnum: true } => Choice(Enum.GetValues(type).Cast<object>().Select(YamlBinder.NameOf)),
            _ when property.Name == "Inputs" => Choice(InputScheme.All.Keys),
            _ when type == typeof(bool) => new() { ["type"] = "boolean" },
            _ when type == typeof(string) || type == typeof(TraceMask) => new() { ["type"] = "string" },
            _ when type == typeof(YamlMap) => new() { ["type"] = "object" },
            _ when type.GetCustomAttribute<OneOfAttribute>(inherit: false) is { } choice => new()
            {
                ["anyOf"] = new JsonArray(Choice(choice.Kinds.Keys), OneKeyOf(choice)),
            },
            _ => Record(type),
        };
    }

    private static string? Summary(MemberInfo documented, string name) =>
        XDocument
            .Load(Path.ChangeExtension(documented.Module.Assembly.Location, ".xml"))
            .Descendants("member")
            .FirstOrDefault(member => (string?)member.Attribute("name") == name)
            ?.Element("summary")
            ?.Value
            is { } text
            ? Regex.Replace(text.Trim(), @"\s+", " ")
            : null;
}
