using System.Globalization;

namespace SeisOnnx.ML.Devices;

/// <summary>The kinds of processor that run a network.</summary>
internal enum Provider
{
    Cpu,
    Cuda,
    WebGpu,
}

/// <summary>Where a network runs.</summary>
/// <param name="Provider">The kind of processor.</param>
/// <param name="Index">Which one of that kind, counted from zero.</param>
internal sealed record Device(Provider Provider, int Index = 0)
{
    public const string Auto = "auto";

    public static Device Cpu { get; } = new(Provider.Cpu);

    /// <summary>The hardware's own name, if its driver gives one.</summary>
    public string? Hardware { get; init; }

    /// <summary>Why it was chosen, in words that follow its name.</summary>
    public string? Reason { get; init; }

    public bool IsGpu => Provider != Provider.Cpu;

    /// <summary>The CUDA device's number, or null for any other.</summary>
    public int? CudaIndex => Provider == Provider.Cuda ? Index : null;

    /// <summary>As <c>--device</c> takes it and the JSON gives it.</summary>
    public string Name => IsGpu ? FormattableString.Invariant($"{Provider.ToString().ToLowerInvariant()}:{Index}") : "cpu";

    /// <summary>The device that a request names, or null for "auto".</summary>
    public static Device? Parse(string request)
    {
        string[] words = request.Split(':');
        int index = 0;
        bool numbered = words.Length == 1 || int.TryParse(words[1], NumberStyles.None, CultureInfo.InvariantCulture, out index);
        return words switch
        {
            [Auto] => null,
            ["cpu"] => Cpu,
            ["cuda"] or ["cuda", _] when numbered => new(Provider.Cuda, index),
            ["webgpu"] or ["webgpu", _] when numbered => new(Provider.WebGpu, index),
            _ => throw new InputException($"Unknown device '{request}'. Use auto, cpu, cuda, cuda:N, webgpu or webgpu:N."),
        };
    }

    /// <summary>Chooses for Torch, which has CUDA and no WebGPU. The probe says what keeps a CUDA device from working, or null if nothing does.</summary>
    public static Device Choose(string request, Func<int, string?> probeCuda) =>
        Choose(Parse(request), [new(Provider.Cuda)], device =>
            device.Provider == Provider.Cuda ? probeCuda(device.Index) : "training runs only on the CPU or with CUDA"
        );

    /// <summary>The named device if nothing is in its way; or, with none named, the first candidate that works and else the CPU.</summary>
    public static Device Choose(Device? named, IEnumerable<Device> candidates, Func<Device, string?> obstacleOf)
    {
        if (named is not null)
        {
            return named.IsGpu && obstacleOf(named) is { } obstacle
                ? throw new InputException(
                    $"The device {named.Name} cannot be used, as {obstacle}. Pass --device cpu or auto, or see docs/devices.md for what it needs."
                )
                : named with
                {
                    Reason = "as asked",
                };
        }
        List<string> obstacles = [];
        foreach (var candidate in candidates)
        {
            if (obstacleOf(candidate) is not { } obstacle)
            {
                return candidate with { Reason = obstacles.Count == 0 ? "as it is available" : Because(obstacles) };
            }
            obstacles.Add(obstacle);
        }
        return Cpu with { Reason = Because(obstacles) };
    }

    public override string ToString()
    {
        string kind = Provider switch
        {
            Provider.Cuda => $"CUDA device {Index}",
            Provider.WebGpu => $"WebGPU adapter {Index}",
            _ => "CPU",
        };
        return kind + (Hardware is null ? "" : $" ({Hardware})") + (Reason is null ? "" : $", {Reason}");
    }

    private static string Because(List<string> obstacles) => $"as {string.Join(", and ", obstacles)}";
}
