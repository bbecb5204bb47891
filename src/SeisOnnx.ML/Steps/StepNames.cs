using System.Reflection;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Steps;

/// <summary>The steps by their names in YAML. Their table is all that the runner knows of the operations.</summary>
internal static class StepNames
{
    public static IReadOnlyDictionary<string, Type> All { get; } = typeof(Step).GetCustomAttribute<OneOfAttribute>()!.Kinds;

    public static string Of(Step step) => All.First(entry => entry.Value == step.GetType()).Key;

    public static IEnumerable<string> In(Phase phase) =>
        All.Where(entry => ((Step)Activator.CreateInstance(entry.Value)!).Phase == phase).Select(entry => entry.Key);
}
