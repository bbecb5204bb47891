using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.Runtime;
using Microsoft.ML.Transforms.Onnx;

namespace SeisOnnx.ML.Devices;

/// <summary>Two things that ML.NET 6.0 has and does not show. Tests hold both, so a version that moves them is noticed.</summary>
internal static class MLNetInternals
{
    private const BindingFlags Hidden = BindingFlags.Instance | BindingFlags.NonPublic;

    /// <summary>Whether the app has given the catalog's context session options of its own.</summary>
    public static bool HasSessionOptions(TransformsCatalog catalog) =>
        FieldOf<IHostEnvironment>(catalog)?.GetOnnxSessionOption()?.CreateSessionOptions is not null;

    /// <summary>The sessions that run a chain's networks, in order.</summary>
    public static IEnumerable<InferenceSession> SessionsOf(ITransformer chain) =>
        chain switch
        {
            IEnumerable<ITransformer> links => links.SelectMany(SessionsOf),
            OnnxTransformer network => [SessionOf(network)],
            _ => [],
        };

    private static InferenceSession SessionOf(OnnxTransformer network) =>
        FieldOf<InferenceSession>(typeof(OnnxTransformer).GetField("Model", Hidden)?.GetValue(network))
        ?? throw new InputException(
            "This version of ML.NET does not show where a network runs, so a GPU cannot be checked. Use the CPU, or Microsoft.ML.OnnxTransformer 6.0."
        );

    private static T? FieldOf<T>(object? owner)
        where T : class => owner?.GetType().GetFields(Hidden).Select(field => field.GetValue(owner)).OfType<T>().FirstOrDefault();
}
