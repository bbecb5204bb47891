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
    public const string NotLoaded = "Training needs libtorch, which did not load.";

    private static readonly Lazy<bool> Loaded = new(LoadOnce);

    // Kept open for good: the loader knows a library by its path, and a closed descriptor's path would be used again.
    private static ScratchFile? _shim;
    private static string? _shimFault;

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
            throw new InvalidOperationException($"{NotLoaded} {Cause()}", error);
        }
    }

    // TorchSharp blames a missing package whatever went wrong, so the library is loaded once more for the system's own words.
    private static string Cause()
    {
        string platform = RuntimeInformation.RuntimeIdentifier;
        if ((Find("libtorch_cpu.so") ?? Find("libtorch_cpu.dylib") ?? Find("torch_cpu.dll")) is not { } library)
        {
            return $"This build has none for {platform}. It exists for Linux x64, Windows and Apple silicon: reference that libtorch-cpu package.";
        }
        try
        {
            NativeLibrary.Load(library);
            return _shimFault ?? $"TorchSharp's own library for {platform} is absent, or is of another version than {library}.";
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return LoaderFault.Explain(error.Message) ?? error.Message;
        }
    }

    private static string? Find(string name)
    {
        string searched = AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "";
        string[] folders = [.. searched.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries), AppContext.BaseDirectory];
        return folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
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

    // TorchSharp's shim asks for two versions that GCC 11's C++ library lacks, each for one symbol. A private copy does without them:
    //   GLIBCXX_3.4.32 has a marker that nothing calls;
    //   GLIBCXX_3.4.30 has condition_variable::wait, whose earlier version differs only when a thread is cancelled.
    private static nint LoadShim()
    {
        if (Find("libtorch.so") is not { } library || Find("libLibTorchSharp.so") is not { } shim)
        {
            return 0;
        }
        if (_shim is null)
        {
            byte[] copy = File.ReadAllBytes(shim);
            var versions = new ElfVersions(copy);
            versions.Relax("GLIBCXX_3.4.32");
            versions.Relax("GLIBCXX_3.4.30");
            _shim = ScratchFile.Holding(copy);
        }
        try
        {
            NativeLibrary.Load(library);
            return NativeLibrary.Load(_shim.Path);
        }
        catch (DllNotFoundException error)
        {
            _shimFault = LoaderFault.Explain(error.Message) ?? error.Message;
            return 0;
        }
    }
}
