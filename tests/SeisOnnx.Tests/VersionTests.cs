using System.Text.RegularExpressions;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests;

public sealed class VersionTests
{
    // Outside the checkout, a sample takes the packages that it names.
    [Fact]
    public void The_samples_name_the_packages_of_this_release()
    {
        var references = (
            from sample in Directory.GetDirectories(Path.Combine(FolderTest.Repository, "docs/samples"))
            from file in Directory.GetFiles(sample, "*.csproj").Concat(Directory.GetFiles(sample, "*.cake"))
            from reference in Regex.Matches(File.ReadAllText(file), @"SeisOnnx[.\w]*(?:"" Version=""|&version=)([\w.-]+)")
            select (File: file, Version: reference.Groups[1].Value)
        ).ToArray();
        Assert.NotEmpty(references);
        Assert.All(references, reference => Assert.Equal(Release.Version, reference.Version));
    }
}
