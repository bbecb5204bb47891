// dotnet tool restore
// dotnet cake --target=Build|Test|Lint|Pack|Benchmark [--data=FOLDER] [--only=quality,speed]

const string Solution = "SeisOnnx.sln";
var configuration = Argument("configuration", "Release");

Task("Build")
    .Does(() => DotNetBuild(Solution, new DotNetBuildSettings { Configuration = configuration }));

Task("Test")
    .IsDependentOn("Build")
    .Does(() => DotNetTest(Solution, new DotNetTestSettings { Configuration = configuration, NoBuild = true }));

Task("Lint")
    .Description("The analyzers, which run in every build, and the formatter.")
    .IsDependentOn("Build")
    .Does(() => DotNetFormat(Solution, new DotNetFormatSettings { VerifyNoChanges = true, NoRestore = true }));

Task("Pack")
    .Description("The libraries and the tool, in artifacts/packages.")
    .Does(() =>
    {
        CleanDirectory("artifacts/packages");
        // ONNX Runtime's GPU package alone would fill a NuGet package. Building apart leaves the checkout's own build as it is.
        DotNetPack("src/SeisOnnx.Cli", Packing());
        foreach (var library in new[] { "SeisOnnx", "SeisOnnx.ML", "SeisOnnx.Modelling", "SeisOnnx.Reports", "SeisOnnx.Training" })
        {
            DotNetPack($"src/{library}", Packing());
        }
    });

Task("Benchmark")
    .Description("The figures of docs/results.md, on --data or on modelled surveys.")
    .IsDependentOn("Build")
    .Does(() =>
    {
        var arguments = new ProcessArgumentBuilder();
        foreach (var name in Argument("only", "").Split(',', StringSplitOptions.RemoveEmptyEntries))
        {
            arguments.Append(name);
        }
        if (HasArgument("data"))
        {
            arguments.Append("--data").AppendQuoted(Argument<string>("data"));
        }
        DotNetRun("tests/SeisOnnx.Benchmarks", arguments, new DotNetRunSettings { Configuration = configuration, NoBuild = true });
    });

RunTarget(Argument("target", "Test"));

DotNetPackSettings Packing() => new DotNetPackSettings
{
    Configuration = configuration,
    OutputDirectory = "artifacts/packages",
    MSBuildSettings = new DotNetMSBuildSettings()
        .WithProperty("OnnxRuntime", "cpu")
        .WithProperty("ArtifactsPath", MakeAbsolute(Directory("artifacts/build")).FullPath),
};
