// dotnet tool restore
// dotnet cake --target=NAME, where docs/development.md lists the targets and their arguments.

using System.Formats.Tar;
using System.IO.Compression;
using System.Text.RegularExpressions;

const string Solution = "SeisOnnx.sln";
var configuration = Argument("configuration", "Release");

Task("Build")
    .Does(() => DotNetBuild(Solution, new DotNetBuildSettings { Configuration = configuration }));

Task("Test")
    .Description("Both tiers of tests.")
    .IsDependentOn("Build")
    .Does(() => DotNetTest(Solution, new DotNetTestSettings { Configuration = configuration, NoBuild = true, Filter = "Tier=slow|Tier!=slow" }));

Task("Lint")
    .Description("The analyzers, which run in every build, and CSharpier.")
    .IsDependentOn("Build")
    .Does(() => DotNetTool("csharpier", new DotNetToolSettings { ArgumentCustomization = words => words.Append("check").Append(".") }));

Task("Pack")
    .Description("The libraries, the Cake addin and the tool, in artifacts/packages.")
    .Does(() =>
    {
        CleanDirectory("artifacts/packages");
        foreach (var project in GetFiles("src/*/*.csproj"))
        {
            DotNetPack(project.FullPath, new DotNetPackSettings
            {
                Configuration = configuration,
                OutputDirectory = "artifacts/packages",
                // ONNX Runtime's GPU package alone would fill a NuGet package.
                MSBuildSettings = Apart("pack").WithProperty("OnnxRuntime", "cpu"),
            });
        }
    });

Task("Publish")
    .Description("A self-contained folder with ONNX Runtime's GPU package, in artifacts/publish. --torch=cuda trains with CUDA too, and --lean adds archives without libtorch.")
    .Does(() =>
    {
        if (HasArgument("lean") && HasArgument("torch"))
        {
            throw new CakeException("The lean form has no libtorch. Drop --torch or --lean.");
        }
        CleanDirectory("artifacts/publish");
        DotNetPublish("src/SeisOnnx.Cli", new DotNetPublishSettings
        {
            Configuration = configuration,
            OutputDirectory = "artifacts/publish",
            Runtime = "linux-x64",
            SelfContained = true,
            PublishReadyToRun = true,
            MSBuildSettings = Apart("publish")
                // Compiled together with .NET's own libraries, even generic code is ready at the start.
                .WithProperty("PublishReadyToRunComposite", "true")
                .WithProperty("Host", "linux-x64")
                .WithProperty("OnnxRuntime", "gpu")
                .WithProperty("Torch", Argument("torch", "cpu")),
        });
        // ONNX Runtime's GPU package copies its libraries for Windows too.
        DeleteFiles("artifacts/publish/onnxruntime*");
        if (HasArgument("lean"))
        {
            var cuda = new Regex("^libonnxruntime_providers_(cuda|tensorrt)");
            var libtorch = new Regex("^lib(torch|c10|gomp|shm|aoti_|backend_with_compiler|nnapi_backend)");
            CleanDirectory("artifacts/lean");
            Archive("seisonnx-linux-x64", name => !cuda.IsMatch(name) && !libtorch.IsMatch(name));
            Archive("seisonnx-cuda-linux-x64", cuda.IsMatch);
        }
    });

// Each shipped model with its recipe. All but the last learn from field data.
foreach (var (model, recipe) in new[]
{
    ("interpolate", "train/interpolate"),
    ("interpolate-fast", "train/interpolate-fast"),
    ("dncnn", "papers/dncnn-small"),
    ("denoise-field", "train/denoise-field"),
    ("enhance-field", "train/enhance-field"),
    ("denoise", "train/denoise"),
    ("clean", "train/clean"),
    ("demultiple", "train/demultiple"),
})
{
    Task($"Retrain-{model}")
        .Description($"Trains {model}.onnx again in runs/{model}.")
        .IsDependentOn("Build")
        .IsDependeeOf("Retrain")
        .Does(() => Seisonnx("train", recipe, model, model == "demultiple" ? [] : ["--data", Argument<string>("data")]));
}

Task("Retrain-enhance")
    .Description("Trains enhance.onnx again in runs/enhance: first on corners that it is told, and then on judged ones too.")
    .IsDependentOn("Build")
    .IsDependeeOf("Retrain")
    .Does(() =>
    {
        string[] data = ["--data", Argument<string>("data")];
        string[] wary = ["network.from=runs/enhance-told", "data.judgedCorners=0.25", "seed=2", "steps=3000"];
        Seisonnx("train", "train/enhance", "enhance-told", data);
        Seisonnx("train", "train/enhance", "enhance", [.. data, .. wary.SelectMany(setting => new[] { "--set", setting })]);
    });

Task("Retrain").Description("Trains every shipped model again, from --data.");

// Each paper's experiments, as docs/papers.md reports them. --full takes the paper's sizes, which want a GPU.
var size = HasArgument("full") ? "" : "-small";
Paper("dncnn", () => Seisonnx("train", $"papers/dncnn{size}", $"dncnn{size}", HasArgument("data") ? ["--data", Argument<string>("data")] : []));
Paper("frequency-gan", () =>
{
    Seisonnx("train", $"papers/frequency-gan{size}", $"frequency-gan{size}");
    string[] longer = size == "" || HasArgument("steps") ? [] : ["--steps", "20000"];
    Seisonnx("train", $"papers/frequency-gan{size}", $"frequency-gan{size}-square", ["--set", "data.masks=square:0.5", "--set", "data.share=0.192", .. longer]);
});
Paper("pix2pix", () =>
{
    Seisonnx("train", $"papers/pix2pix{size}", $"pix2pix{size}");
    Seisonnx("train", $"papers/pix2pix{size}", $"pix2pix{size}-plain", "--set", "objective.adversarial=none");
    var sweep = size == "" ? "pix2pix-sweep" : "pix2pix-findings";
    Seisonnx("sweep", $"papers/{sweep}", sweep);
});
Paper("demultiple-gan", () =>
{
    Seisonnx("train", $"papers/demultiple-gan{size}", $"demultiple-gan{size}");
    Seisonnx("train", $"papers/demultiple-gan{size}", $"demultiple-gan{size}-one-input", "--set", "network.inputs=shot");
    if (size != "")
    {
        Seisonnx("sweep", "papers/demultiple-gan-transfer", "demultiple-gan-transfer");
    }
});
Paper("srgan", () =>
{
    foreach (var sweep in new[] { "srgan-2d", "srgan-3d" }.Select(name => name + (size == "" ? "-sweep" : "-table")))
    {
        Seisonnx("sweep", $"papers/{sweep}", sweep);
    }
});

Task("Papers").Description("Runs every paper's experiments, in runs/.");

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
        var settings = new DotNetRunSettings { Configuration = configuration, NoBuild = true };
        // The tool as users have it, with its precompiled libraries.
        settings.EnvironmentVariables["SEISONNX_TOOL"] = EnvironmentVariable(
            "SEISONNX_TOOL",
            MakeAbsolute(File($"src/SeisOnnx.Cli/bin/{configuration}/net10.0/seisonnx")).FullPath
        );
        DotNetRun("tests/SeisOnnx.Benchmarks", arguments, settings);
    });

RunTarget(Argument("target", "Test"));

// Building apart leaves the checkout's own build as it is. The analyzers are left to Lint.
DotNetMSBuildSettings Apart(string name) =>
    new DotNetMSBuildSettings()
        .WithProperty("ArtifactsPath", MakeAbsolute(Directory($"artifacts/build/{name}")).FullPath)
        .WithProperty("RunAnalyzers", "false");

// Some of the published files. Every such archive unpacks into the folder seisonnx.
void Archive(string name, Func<string, bool> holds)
{
    using var zipped = new GZipStream(System.IO.File.Create($"artifacts/lean/{name}.tar.gz"), CompressionLevel.Optimal);
    using var archive = new TarWriter(zipped, TarEntryFormat.Gnu);
    var folder = MakeAbsolute(Directory("artifacts/publish"));
    foreach (var file in GetFiles("artifacts/publish/**/*").Where(file => holds(file.GetFilename().FullPath)))
    {
        using var content = System.IO.File.OpenRead(file.FullPath);
        // Anyone may read and run each, whichever system packs them.
        var mode = (UnixFileMode)Convert.ToInt32("755", 8);
        archive.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, $"seisonnx/{folder.GetRelativePath(file)}") { DataStream = content, Mode = mode });
    }
}

void Paper(string name, Action run) =>
    Task($"Paper-{name}").Description($"The experiments of the {name} paper.").IsDependentOn("Build").IsDependeeOf("Papers").Does(run);

// Whatever was interrupted goes on. --steps shortens every run, for a trial.
void Seisonnx(string verb, string yaml, string folder, params string[] options)
{
    var arguments = new ProcessArgumentBuilder();
    string[] words =
    [
        verb, $"pipelines/{yaml}.yaml", "--output", $"runs/{folder}", .. options,
        .. verb == "train" ? ["--resume"] : (string[])[],
        .. HasArgument("steps") ? ["--set", $"steps={Argument<int>("steps")}"] : (string[])[],
    ];
    Array.ForEach(words, word => arguments.AppendQuoted(word));
    DotNetExecute($"src/SeisOnnx.Cli/bin/{configuration}/net10.0/seisonnx.dll", arguments);
}
