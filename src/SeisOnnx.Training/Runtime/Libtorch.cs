using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Training;

/// <summary>Chooses the libtorch that trains. By default it is the one that <c>SEISONNX_LIBTORCH</c> names, or else the program's own.</summary>
public static class Libtorch
{
    /// <summary>
    /// Loads an installed PyTorch, on Linux x64. A process keeps the first libtorch that it loads, so call this before anything that trains.
    /// </summary>
    /// <param name="folder">A conda prefix, a virtual environment, or the folder of <c>libtorch_cpu.so</c>.</param>
    /// <param name="force">Takes a version that has not been seen to work, which may crash the process.</param>
    /// <exception cref="InputException">The folder has no libtorch, or one that is refused or does not load; or another is loaded already.</exception>
    public static void Use(string folder, bool force = false)
    {
        ArgumentNullException.ThrowIfNull(folder);
        TorchRuntime.Choose(LibtorchFolder.Find(folder), force);
        TorchRuntime.Load();
    }
}
