using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Runtime.Loader;
using SeisOnnx.Files;
using SeisOnnx.ML;
using TorchSharp;

namespace SeisOnnx.Training.Runtime;

/// <summary>Loads libtorch, also on Linux distributions whose C++ library is older than TorchSharp asks for.</summary>
internal static class TorchRuntime
{
    private static readonly Lazy<bool> Loaded = new(LoadOnce);

    // Kept open for good: the loader knows a library by its path, and a closed descriptor's path would be used again.
    private static ScratchFile? _shim;

    /// <summary>Whether the processor multiplies bfloat16 natively (AVX-512 BF16). Emulated, it is slower than float32.</summary>
    public static bool CpuHasBfloat16 => Avx512F.IsSupported && (X86Base.CpuId(7, 1).Eax & (1 << 5)) != 0;

    public static void Load() => _ = Loaded.Value;

    /// <summary>What keeps Torch from using a CUDA device, or null if nothing does.</summary>
    public static string? ProbeCuda(int index)
    {
        Load();
        return !torch.cuda.is_available() ? "this build's libtorch finds no CUDA device"
            : index >= torch.cuda.device_count() ? $"libtorch finds only {torch.cuda.device_count()} CUDA devices"
            : null;
    }

    private static bool LoadOnce()
    {
        NativeEnvironment.KeepFreedMemory();
        if (OperatingSystem.IsLinux())
        {
            // This fires only after the normal load has failed.
            AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == "LibTorchSharp" ? LoadShim() : 0;
        }
        try
        {
            torch.InitializeDeviceType(DeviceType.CPU);
            LogErrorsOnly();
            return true;
        }
        catch (Exception error) when (error is NotSupportedException or TypeInitializationException or DllNotFoundException)
        {
            throw new InvalidOperationException(
                $"Training needs libtorch, which did not load on {RuntimeInformation.RuntimeIdentifier}. Reference the libtorch-cpu package for this platform.",
                error
            );
        }
    }

    // On some processors every small convolution logs a warning about NNPACK. Only Python's start-up reads the variable that sets this level.
    private static void LogErrorsOnly()
    {
        const int Error = 2;
        if (NativeLibrary.TryLoad("libc10.so", out nint c10) && NativeLibrary.TryGetExport(c10, "FLAGS_caffe2_log_level", out nint level))
        {
            Marshal.WriteInt32(level, Error);
        }
    }

    // TorchSharp's shim asks for GLIBCXX_3.4.32 because of one marker symbol that nothing calls. A private copy asks for it weakly.
    private static nint LoadShim()
    {
        string[] folders = [.. (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "").Split(':'), AppContext.BaseDirectory];
        string? Find(string name) => folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        if (Find("libtorch.so") is not { } library || Find("libLibTorchSharp.so") is not { } shim)
        {
            return 0;
        }
        NativeLibrary.Load(library);
        _shim ??= ScratchFile.Holding(ElfVersions.Weaken(File.ReadAllBytes(shim), "GLIBCXX_3.4.32"u8));
        return NativeLibrary.Load(_shim.Path);
    }
}
