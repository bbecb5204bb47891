using System.Runtime.CompilerServices;

namespace SeisOnnx.Tests.Harness;

/// <summary>Keeps what the tests model out of the user's own cache.</summary>
internal static class Cache
{
    [ModuleInitializer]
    internal static void Redirect()
    {
        var folder = Directory.CreateTempSubdirectory("seisonnx-cache-");
        Environment.SetEnvironmentVariable("SEISONNX_CACHE", folder.FullName);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
    }
}
