using System.Diagnostics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Cli;

public sealed class StartupProfileTests : FolderTest
{
    [SkippableFact]
    public void One_record_is_kept_and_neither_its_damage_nor_an_unusable_cache_changes_a_result()
    {
        Skip.If(Environment.ProcessorCount < 2, "Needs two processors.");
        string input = Write("in.sgy", new SegyBuilder(Events.Layers(20, 30)));
        byte[] Converted(string cache)
        {
            var start = new ProcessStartInfo(Processes.Dotnet, [Processes.Built("seisonnx"), "convert", input, At("out.npy")])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["SEISONNX_CACHE"] = cache },
            };
            File.Delete(At("out.npy"));
            Processes.Finish(Process.Start(start)!).Succeeded();
            return File.ReadAllBytes(At("out.npy"));
        }
        byte[] first = Converted(At("cache"));
        Assert.Equal(first, Converted(At("cache")));
        string record = Assert.Single(Directory.GetFileSystemEntries(At("cache/startup")));
        File.WriteAllBytes(record, File.ReadAllBytes(record)[..1001]);
        Assert.Equal(first, Converted(At("cache")));
        Assert.Equal(first, Converted(input));
    }
}
