using System.Runtime.InteropServices;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Training;
using SeisOnnx.Training.Runtime;

namespace SeisOnnx.Tests.Devices;

/// <summary>What can be seen without a second libtorch. <c>.ci/gpu</c> trains with real ones.</summary>
[Collection("Torch")]
public sealed class LibtorchTests : FolderTest
{
    [SkippableTheory]
    [InlineData("lib", "")]
    [InlineData("lib", "lib")]
    [InlineData("lib/python3.12/site-packages/torch/lib", "")]
    [InlineData("lib64/python3.9/site-packages/torch/lib", "")]
    [InlineData("lib/python3.12/site-packages/torch/lib", "lib/python3.12/site-packages")]
    [InlineData("lib/python3.12/site-packages/torch/lib", "lib/python3.12/site-packages/torch/")]
    public void It_is_found_from_a_prefix_an_environment_or_its_own_folder(string place, string named) =>
        Assert.Equal(Install(place), LibtorchFolder.Find(At(named)).Path);

    [SkippableFact]
    public void Pythons_own_is_preferred_and_links_are_followed()
    {
        string conda = Install("lib"),
            pip = Install("lib/python3.12/site-packages/torch/lib");
        Assert.Equal(pip, LibtorchFolder.Find(Folder).Path);
        File.Delete($"{pip}/libtorch_cpu.so");
        File.CreateSymbolicLink($"{pip}/libtorch_cpu.so", "../../../../libtorch_cpu.so");
        Assert.Equal(conda, LibtorchFolder.Find(pip).Path);
    }

    [SkippableFact]
    public void A_folder_without_one_is_refused_and_so_is_a_second_in_the_process()
    {
        string other = Install("other");
        Refused("has no libtorch_cpu.so", "train", "interpolate", "--output", At("run"), "--libtorch", Folder);
        Refused("does not exist", "export", At("run"), At("model.onnx"), "--libtorch", At("absent"));
        TorchRuntime.Load();
        Assert.Contains("two would crash it", Assert.Throws<InputException>(() => Libtorch.Use(other)).Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void An_empty_library_answers_for_its_name()
    {
        Processes.Require(RuntimeInformation.RuntimeIdentifier == "linux-x64", "Linux x64");
        Assert.False(NativeLibrary.TryLoad("libseisonnx-test.so", out _));
        EmptyLibrary.Load("libseisonnx-test.so");
        Assert.True(NativeLibrary.TryLoad("libseisonnx-test.so", out _));
    }

    [Fact]
    public void The_probe_passes_the_CPU_and_fails_zeros_NaN_and_TF32s_rounding_in_any_part()
    {
        TorchRuntime.Load();
        Assert.Null(TorchProbe.FaultOf(TorchSharp.torch.CPU));
        Func<float, float>[] faults = [_ => 0, _ => float.NaN, value => (float)(Half)value];
        foreach (var (part, fault) in Enumerable.Range(0, 4).SelectMany(part => faults.Select(fault => (part, fault))))
        {
            float[][] results = TorchProbe.Expected();
            results[part] = [.. results[part].Select(fault)];
            Assert.Contains("wrong result", TorchProbe.FaultOf(results), StringComparison.Ordinal);
        }
    }

    private string Install(string place)
    {
        Processes.Require(OperatingSystem.IsLinux(), "Linux");
        Directory.CreateDirectory(At(place));
        Write($"{place}/libtorch_cpu.so", "");
        return At(place);
    }
}
