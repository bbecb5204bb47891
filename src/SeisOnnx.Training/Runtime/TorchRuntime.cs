using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Runtime.Loader;
using SeisOnnx.Files;
using SeisOnnx.ML;
using TorchSharp;

namespace SeisOnnx.Training.Runtime;

/// <summary>Loads one libtorch, the program's own or an installed PyTorch's, and tests a device before anything trains on it.</summary>
internal static class TorchRuntime
{
    public const string NotLoaded = "Training needs libtorch, which did not load.";

    private const string Shim = "libLibTorchSharp.so";

    // TorchSharp's shim was built for 2.10, and libtorch promises no other version the same binary interface.
    private static readonly string[] SeenToWork = ["2.10", "2.12"];

    private static readonly Lazy<bool> Loaded = new(LoadOnce);
    private static readonly ConcurrentDictionary<int, Lazy<string?>> CudaFaults = new();
    private static (LibtorchFolder? Folder, bool Force, Action<string>? Log) _choice;
    private static LibtorchFolder? _folder;

    // Kept open for good: the loader knows a library by its path, and a closed descriptor's path would be used again.
    private static ScratchFile? _shim;
    private static string? _shimFault;

    /// <summary>Whether the processor multiplies bfloat16 natively (AVX-512 BF16). Emulated, it is slower than float32.</summary>
    public static bool CpuHasBfloat16 => Avx512F.IsSupported && (X86Base.CpuId(7, 1).Eax & (1 << 5)) != 0;

    public static bool IsLoaded => Loaded.IsValueCreated;

    /// <summary>Once it is loaded: which libtorch it is, in words.</summary>
    public static string Description { get; private set; } = "this build's own libtorch";

    /// <summary>Whether there is a libtorch to try: a named one, or the program's own.</summary>
    public static bool IsAtHand =>
        _choice.Folder is not null || LibtorchFolder.NamedByVariable is not null || OwnLibrary() is not null || OnLibraryPath() is not null;

    /// <summary>Once it is loaded: whether it was built for CUDA.</summary>
    public static bool HasCuda => _folder?.HasCuda ?? torch.cuda.is_available();

    /// <summary>Says which libtorch to load when one is first needed.</summary>
    /// <param name="folder">An installed one, or null for the default.</param>
    /// <param name="force">Takes a version that has not been seen to work.</param>
    /// <param name="log">Is told of a libtorch that is not the program's own.</param>
    public static void Choose(LibtorchFolder? folder, bool force, Action<string>? log = null)
    {
        if (folder is not null && LibtorchFolder.InProcess() is { } loaded && !loaded.IsSame(folder))
        {
            throw Mixed(folder, loaded.Path);
        }
        _choice = (folder, force, log);
    }

    public static void Load() => _ = Loaded.Value;

    /// <summary>What keeps Torch from computing correctly on a CUDA device, or null if nothing does.</summary>
    public static string? ProbeCuda(int index)
    {
        Load();
        return CudaFaults.GetOrAdd(index, _ => new(() => ExamineCuda(index))).Value;
    }

    private static string? ExamineCuda(int index)
    {
        if (_folder is { HasCuda: false })
        {
            return "this libtorch is built without CUDA (see --libtorch)";
        }
        if (!torch.cuda.is_available())
        {
            return "libtorch finds no CUDA device, or no driver that is new enough";
        }
        if (index >= torch.cuda.device_count())
        {
            return $"libtorch numbers its CUDA devices only up to {torch.cuda.device_count() - 1}";
        }
        // TF32 rounds each factor to 11 significant bits. float32 is to mean float32, and a recipe that wants speed asks for bfloat16.
        torch.backends.cudnn.allow_tf32 = false;
        torch.backends.cuda.matmul.allow_tf32 = false;
        return TorchProbe.FaultOf(new torch.Device(DeviceType.CUDA, index));
    }

    private static bool LoadOnce()
    {
        NativeEnvironment.KeepFreedMemory();
        var named = _choice.Folder ?? (LibtorchFolder.NamedByVariable is { } path ? LibtorchFolder.Find(path) : null);
        bool isOutside = false;
        try
        {
            if (LibtorchFolder.IsSupported)
            {
                // This fires only after the normal load has failed.
                AssemblyLoadContext.Default.ResolvingUnmanagedDll += (_, name) => name == "LibTorchSharp" ? LoadShim() : 0;
                var own = OwnLibrary() is { } library ? LibtorchFolder.Around(library) : null;
                _folder = named ?? LibtorchFolder.InProcess() ?? own ?? OnLibraryPath();
                if (_folder is not null)
                {
                    isOutside = own?.IsSame(_folder) != true;
                    LoadFrom(_folder, isOutside);
                }
                else if (Find(Shim) is not null)
                {
                    // TorchSharp would copy NuGet's cache into the program's folder, which suits only a notebook.
                    throw new DllNotFoundException();
                }
            }
            torch.InitializeDeviceType(DeviceType.CPU);
        }
        catch (Exception error) when (error is NotSupportedException or TypeInitializationException or DllNotFoundException)
        {
            throw isOutside
                ? new InputException($"{NotLoaded} {OutsideCause(_folder!, error)}", error)
                : new InvalidOperationException($"{NotLoaded} {Cause(error)}", error);
        }
        RequireNoStranger();
        LogErrorsOnly();
        if (isOutside)
        {
            _choice.Log?.Invoke($"Using {Description}.");
            if (TorchProbe.FaultOf(torch.CPU) is { } fault)
            {
                throw new InputException($"The CPU cannot train with {Description}, as {fault}. Name another with --libtorch.");
            }
        }
        return true;
    }

    private static void LoadFrom(LibtorchFolder folder, bool isOutside)
    {
        RequireNoStranger();
        var version = folder.LoadCore();
        if (isOutside)
        {
            Description = $"libtorch {version?.ToString() ?? "older than 2.9"} in {folder.Path}";
            if (!_choice.Force && !SeenToWork.Contains(version?.ToString(2)))
            {
                throw new InputException(
                    $"{NotLoaded} The {Description} is refused, as only versions {string.Join(" and ", SeenToWork)} have been seen to work, and others can crash. Install one of those, or pass --force-libtorch to try it."
                );
            }
        }
        folder.LoadAll();
        // TorchSharp goes on to ask for "torch_cpu" and "torch_cuda", which would bring the program's own libtorch, or any on LD_LIBRARY_PATH.
        // .NET tries these two names before any that such a file has.
        EmptyLibrary.Load("torch_cpu.so");
        EmptyLibrary.Load("torch_cuda.so");
    }

    private static LibtorchFolder? OnLibraryPath() =>
        (Environment.GetEnvironmentVariable("LD_LIBRARY_PATH") ?? "")
            .Split(':', StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.Combine(folder, LibtorchFolder.CpuLibrary))
            .Where(File.Exists)
            .Select(LibtorchFolder.Around)
            .FirstOrDefault();

    private static void RequireNoStranger()
    {
        if (_folder?.Stranger() is { } stranger)
        {
            throw Mixed(_folder, stranger);
        }
    }

    private static InputException Mixed(LibtorchFolder wanted, string loaded) =>
        new(
            $"The libtorch in {wanted.Path} cannot be used, as this process has loaded another, {loaded}, and two would crash it. Choose libtorch before anything uses Torch, and keep it off LD_PRELOAD."
        );

    private static string OutsideCause(LibtorchFolder folder, Exception error) =>
        folder.NewerCppRuntime is { Length: > 0 } runtime
            ? $"The one in {folder.Path} needs its own C++ library. Start the program with LD_PRELOAD={string.Join(':', runtime)}"
            : $"The one in {folder.Path} fails: {_shimFault ?? InWords(error)}";

    // The loader's own words come last, after .NET's advice.
    private static string InWords(Exception error) => LoaderFault.Explain(error.Message) ?? error.Message.TrimEnd().Split('\n')[^1];

    // TorchSharp blames a missing package whatever went wrong, so the library is loaded once more for the system's own words.
    private static string Cause(Exception failure)
    {
        string platform = RuntimeInformation.RuntimeIdentifier;
        if (OwnLibrary() is not { } library)
        {
            string remedy =
                platform == "linux-x64"
                    ? "Name an installed PyTorch with --libtorch, or reference libtorch-cpu-linux-x64."
                    : "It exists for Linux x64, Windows and Apple silicon: reference that libtorch-cpu package.";
            return $"This build has none for {platform}. {remedy}";
        }
        if (_folder is not null && failure is DllNotFoundException)
        {
            return InWords(failure);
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

    private static string? OwnLibrary() => Find(LibtorchFolder.CpuLibrary) ?? Find("libtorch_cpu.dylib") ?? Find("torch_cpu.dll");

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
        if (_folder is null || Find(Shim) is not { } shim)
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
            return NativeLibrary.Load(_shim.Path);
        }
        catch (DllNotFoundException error)
        {
            _shimFault = InWords(error);
            return 0;
        }
    }
}
