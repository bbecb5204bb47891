using System.Runtime.InteropServices;
using SeisOnnx.Files;

namespace SeisOnnx.Training.Runtime;

/// <summary>The folder of one libtorch for Linux. Two libtorches in a process crash it, so every library is taken from here by its full path.</summary>
internal sealed record LibtorchFolder(string Path)
{
    public const string Variable = "SEISONNX_LIBTORCH",
        CpuLibrary = "libtorch_cpu.so";

    private const string CudaLibrary = "libtorch_cuda.so",
        CppLibrary = "libstdc++.so.6";

    // Each comes after those that it needs, which the loader would otherwise seek on LD_LIBRARY_PATH first.
    private static readonly string[] Libraries = ["libc10.so", CpuLibrary, "libc10_cuda.so", CudaLibrary, "libtorch.so"];

    public static bool IsSupported => OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64;

    public static string? NamedByVariable => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? named : null;

    public bool HasCuda => File.Exists(At(CudaLibrary));

    /// <summary>
    /// The folder's C++ runtime, if it is newer than this process's. conda's libtorch needs its own, and .NET has loaded the system's before any
    /// of our code runs.
    /// </summary>
    public string[] NewerCppRuntime
    {
        get
        {
            // The file behind the link is named for its version, as in libstdc++.so.6.0.30.
            static Version? VersionOf(string? file) =>
                Version.TryParse(System.IO.Path.GetFileName(file)?.Replace("libstdc++.so.", ""), out var version) ? version : null;
            bool newer = File.Exists(At(CppLibrary)) && VersionOf(Target(At(CppLibrary))) > VersionOf(Mapped(CppLibrary).FirstOrDefault());
            return newer ? [.. new[] { At(CppLibrary), At("libgcc_s.so.1") }.Where(File.Exists)] : [];
        }
    }

    /// <param name="named">A conda prefix, a virtual environment, a torch package, or the folder of the libraries.</param>
    /// <exception cref="InputException">It has no libtorch.</exception>
    public static LibtorchFolder Find(string named) =>
        !IsSupported
            ? throw new InputException(
                $"An installed PyTorch can be used only on Linux x64, for which TorchSharp has its library. Drop --libtorch and {Variable}."
            )
            : TryFind(named)
                ?? throw new InputException(
                    $"The libtorch folder '{named}' {(Directory.Exists(named) ? $"has no {CpuLibrary}" : "does not exist")}. Give --libtorch or {Variable} a conda prefix, a virtual environment, or the folder that this prints: python -c 'import torch; print(torch.__path__[0])'"
                );

    public static LibtorchFolder? TryFind(string named)
    {
        if (!Directory.Exists(named))
        {
            return null;
        }
        string root = System.IO.Path.GetFullPath(named);
        // Where a prefix has two, this order gives the one that Python would import.
        var packages =
            from lib in (string[])[$"{root}/lib", $"{root}/lib64"]
            where Directory.Exists(lib)
            from python in Directory.GetDirectories(lib, "python3*").Order(StringComparer.Ordinal)
            from site in (string[])["site-packages", "dist-packages"]
            select $"{python}/{site}/torch/lib";
        string[] folders = [root, $"{root}/torch/lib", .. packages, $"{root}/lib"];
        // conda's torch/lib has only links, and what the libraries need lies beside their targets.
        return
            folders
                .Select(folder => System.IO.Path.Combine(folder, CpuLibrary))
                .Where(File.Exists)
                .Select(Target)
                .FirstOrDefault(File.Exists)
                is { } library
            ? Around(library)
            : null;
    }

    public static LibtorchFolder Around(string library) => new(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(library))!);

    /// <summary>The one that this process has loaded already, if any.</summary>
    public static LibtorchFolder? InProcess() => Mapped(CpuLibrary).Select(Around).FirstOrDefault();

    public bool IsSame(LibtorchFolder other) => FileIdentity.Same(Path, other.Path);

    /// <summary>Loads the libraries of the CPU, and asks them their version. It is null for those that are too old to say.</summary>
    public unsafe Version? LoadCore()
    {
        NativeLibrary.Load(At(Libraries[0]));
        if (!NativeLibrary.TryGetExport(NativeLibrary.Load(At(CpuLibrary)), "aoti_torch_abi_version", out nint export))
        {
            return null;
        }
        ulong packed = ((delegate* unmanaged<ulong>)export)();
        return new((byte)(packed >> 56), (byte)(packed >> 48), (byte)(packed >> 40));
    }

    public void LoadAll()
    {
        foreach (string library in Libraries.Select(At).Where(File.Exists))
        {
            NativeLibrary.Load(library);
        }
    }

    /// <summary>A library of another libtorch that this process has loaded, if there is one.</summary>
    public string? Stranger() =>
        Libraries.SelectMany(name => Mapped(name).Where(file => !FileIdentity.Same(file, At(name)))).FirstOrDefault();

    private string At(string name) => System.IO.Path.Combine(Path, name);

    private static string Target(string file) => File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file;

    private static IEnumerable<string> Mapped(string name) =>
        (File.Exists("/proc/self/maps") ? File.ReadAllLines("/proc/self/maps") : [])
            .Where(line => line.Contains($"/{name}", StringComparison.Ordinal))
            .Select(line => line[line.IndexOf('/', StringComparison.Ordinal)..])
            .Distinct()
            .Where(File.Exists);
}
