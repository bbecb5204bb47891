using System.Runtime.CompilerServices;
using SeisOnnx.ML;

namespace SeisOnnx.Tests.Harness;

/// <summary>What holds for every test, and for the processes that tests start.</summary>
internal static class TestEnvironment
{
    [ModuleInitializer]
    internal static void Prepare()
    {
        // What the tests model stays out of the user's own cache.
        var folder = Directory.CreateTempSubdirectory("seisonnx-cache-");
        Environment.SetEnvironmentVariable("SEISONNX_CACHE", folder.FullName);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);

        // Tests run side by side, so Torch's idle threads must not spin on a core that another test needs.
        NativeEnvironment.SetDefault("OMP_WAIT_POLICY", "PASSIVE");
    }
}
