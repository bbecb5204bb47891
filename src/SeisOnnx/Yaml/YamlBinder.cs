using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace SeisOnnx.Yaml;

/// <summary>Settings with rules beyond the type and range of each value.</summary>
internal interface ICheckedSettings
{
    /// <summary>Throws an <see cref="InputException"/>, to which the binder adds the place.</summary>
    void Check();
}

/// <summary>Marks an abstract type of settings. Its value is one key, which names a kind, with that kind's settings under it.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal abstract class OneOfAttribute : Attribute
{
    public abstract IReadOnlyDictionary<string, Type> Kinds { get; }

    /// <summary>What a message calls one of them.</summary>
    public abstract string Noun { get; }
}

/// <summary>Fills settings records from YAML nodes. Keys are the properties in camel case, and enum values are in kebab case.</summary>
internal static class YamlBinder
{
    private const string Item = "YAML item";

    /// <summary>A fault for <see cref="ICheckedSettings.Check"/> to throw, which is reported at the line of one item of a list.</summary>
    public static InputException FaultOfItem(string key, int index, string message) =>
        new(message) { Data = { [Item] = $"{key} {index}" } };

    /// <summary>Binds a whole file, whose <c>version</c> may be no later than <paramref name="version"/>, after applying <c>KEY=VALUE</c> overrides.</summary>
    public static T Bind<T>(YamlNode root, int version, IEnumerable<string> overrides)
    {
        root = overrides.Aggregate(root, YamlOverride.Apply);
        if (root is not YamlMap map)
        {
            throw root.Fault("expected keys and values, starting with 'version: 1'. Check that this is the right file.");
        }
        if (map["version"] is { } stated && (int)Bind(stated, typeof(int), "version")! is var number && (number < 1 || number > version))
        {
            throw stated.Fault($"this file has version {number}, and this release reads 1 to {version}. Correct it, or update SeisOnnx.");
        }
        return (T)Bind(root, typeof(T), "")!;
    }

    /// <summary>The values of a settings record as text, by dotted key.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Flatten(object settings, string prefix = "")
    {
        return settings
            .GetType()
            .GetProperties()
            .Where(property => property.CanWrite)
            .SelectMany(property =>
                property.GetValue(settings) switch
                {
                    { } inner when !IsScalar(inner.GetType()) && inner is not Array => Flatten(inner, $"{prefix}{KeyOf(property)}."),
                    var value => [KeyValuePair.Create(prefix + KeyOf(property), TextOf(value))],
                }
            );
    }

    /// <summary>A scalar, or a list of them, as YAML has it.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            Array items => $"[{string.Join(", ", items.Cast<object>().Select(TextOf))}]",
            Enum choice => NameOf(choice),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    public static string NameOf(object choice) => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()!);

    public static bool IsScalar(Type type) => type.IsValueType || type == typeof(string) || type == typeof(Masks.TraceMask);

    public static string KeyOf(PropertyInfo property) => JsonNamingPolicy.CamelCase.ConvertName(property.Name);

    private static object? Bind(YamlNode node, Type type, string key)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsAssignableTo(typeof(YamlNode)))
        {
            return type.IsInstanceOfType(node)
                ? node
                : throw node.Fault($"'{key}' needs keys and values, such as 'optimiser.rate: [0.001, 0.002]'.");
        }
        if (type.IsArray)
        {
            var items =
                node is YamlList list ? list.Items
                : node is YamlScalar { Text: null } ? []
                : [node];
            var array = Array.CreateInstanceFromArrayType(type, items.Count);
            for (int i = 0; i < items.Count; i++)
            {
                array.SetValue(Bind(items[i], type.GetElementType()!, key), i);
            }
            return array;
        }
        if (type.GetCustomAttribute<OneOfAttribute>(inherit: false) is { } choice)
        {
            return BindOneOf(node, choice, key);
        }
        return IsScalar(type) ? BindScalar(node, type, key) : BindRecord(node, type, key);
    }

    private static object BindScalar(YamlNode node, Type type, string key)
    {
        string text = (node as YamlScalar)?.Text ?? throw node.Fault($"'{key}' needs a single value. Write one after the colon.");
        var invariant = CultureInfo.InvariantCulture;
        return At(node, () => type switch
            {
                _ when type == typeof(string) => text,
                _ when type == typeof(Masks.TraceMask) => Masks.TraceMask.Parse(text),
                _ when type.IsEnum => Spelling.Choose(text, key, Enum.GetValues(type).Cast<object>().ToDictionary(NameOf)),
                _ when type == typeof(bool) => bool.TryParse(text, out bool flag)
                    ? flag
                    : throw new InputException($"'{key}' is '{text}'. Write true or false."),
                _ when type == typeof(int) => int.TryParse(text, NumberStyles.Integer, invariant, out int whole)
                    ? whole
                    : throw new InputException($"'{key}' is '{text}'. Write a whole number without separators, such as 2000."),
                _ => double.TryParse(text, NumberStyles.Float, invariant, out double number) && double.IsFinite(number)
                    ? number
                    : throw new InputException($"'{key}' is '{text}'. Write a number with a decimal point, such as 0.5 or 2e-4."),
            });
    }

    private static IReadOnlyList<(YamlScalar Key, YamlNode Value)> EntriesOf(YamlNode node, string key) =>
        node switch
        {
            YamlMap map => map.Entries,
            YamlScalar { Text: null } => [],
            // A bare word is a key with default settings, as in a list of stages.
            YamlScalar word => [(word, new YamlScalar(word.Place, null))],
            _ => throw node.Fault($"'{key}' needs keys and values, not a list. Remove the dashes or brackets."),
        };

    private static InputException UnknownKey(YamlScalar name, string under, IEnumerable<string> known) =>
        name.Fault($"unknown key '{name.Text}'{(under == "" ? "" : $" under '{under}'")}. {Spelling.Suggest(name.Text!, known)}");

    private static object BindOneOf(YamlNode node, OneOfAttribute choice, string key)
    {
        var entries = EntriesOf(node, key);
        if (entries.FirstOrDefault(entry => !choice.Kinds.ContainsKey(entry.Key.Text!)).Key is { } unknown)
        {
            throw UnknownKey(unknown, key, choice.Kinds.Keys);
        }
        return entries is [var (name, settings)]
            ? BindRecord(settings, choice.Kinds[name.Text!], name.Text!)
            : throw node.Fault(
                $"each item of '{key}' names one {choice.Noun}. Start each with its own dash, and indent its settings under it."
            );
    }

    private static object BindRecord(YamlNode node, Type type, string key)
    {
        var properties = type.GetProperties().Where(property => property.CanWrite).ToDictionary(KeyOf);
        object record = Activator.CreateInstance(type)!;
        foreach (var (name, value) in EntriesOf(node, key))
        {
            var property = properties.GetValueOrDefault(name.Text!) ?? throw UnknownKey(name, key, properties.Keys);
            object? bound = Bind(value, property.PropertyType, name.Text!);
            if (
                property.GetCustomAttribute<RangeAttribute>() is { } range
                && !(bound is Array all ? all.Cast<object?>() : [bound]).All(range.IsValid)
            )
            {
                throw value.Fault(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"'{name.Text}' is out of range. Use a value from {range.Minimum} to {range.Maximum}."
                    )
                );
            }
            if (property.IsDefined(typeof(MinLengthAttribute)) && bound is ICollection { Count: 0 })
            {
                throw value.Fault($"'{name.Text}' is empty. List at least one.");
            }
            property.SetValue(record, bound);
        }
        return At(node, () =>
        {
            (record as ICheckedSettings)?.Check();
            return record;
        });
    }

    private static object At(YamlNode node, Func<object> bind)
    {
        try
        {
            return bind();
        }
        catch (InputException error)
        {
            var item =
                (error.Data[Item] as string)?.Split(' ') is [var key, var index] && (node as YamlMap)?[key] is YamlList list
                    ? list.Items[int.Parse(index, CultureInfo.InvariantCulture)]
                    : node;
            throw item.Fault(error.Message);
        }
    }
}
