// Trains a model, fails the build unless it is good enough, and then runs it over a folder of lines.
//   dotnet cake --complete=line.sgy --lines=lines [--minimum=3]
//   dotnet cake --complete=line.sgy --target=Learn
//   dotnet cake --complete=line.sgy --target=Look
#addin nuget:?package=SeisOnnx.Cake&version=0.3.0
#tool dotnet:?package=SeisOnnx.Tool&version=0.3.0

var model = File("mine.onnx");

Task("Train").Does(() =>
{
    SeisOnnxTrain("interpolate", new SeisOnnxTrainSettings
    {
        Output = "runs/mine",
        Steps = 40,
        Resume = true,
        Set = { ["network.channels"] = "[16, 16]", ["network.blocks"] = "[1, 1]" },
    });
    SeisOnnxExport("runs/mine/checkpoint.ckpt", model);
});

Task("Score")
    .IsDependentOn("Train")
    .Does(() => SeisOnnxRequireScore(model, Argument<string>("complete"), Argument("minimum", 3.0)));

Task("Process")
    .IsDependentOn("Score")
    .Does(() =>
    {
        var result = SeisOnnxRun("interpolate", Argument<string>("lines"), "restored", new SeisOnnxRunSettings { Model = model });
        Information("{0} files were restored.", result["done"]);
    });

// Teaches a network what `enhance` does to the first traces of the complete line, and runs it on all of them.
Task("Learn").Does(() =>
{
    var line = Argument<string>("complete");
    SeisOnnxRun("enhance", line, "examples.sgy", new SeisOnnxRunSettings { Traces = "1:100" });
    var lesson = SeisOnnxLearn(line, "examples.sgy", "flow.onnx", new SeisOnnxLearnSettings { Steps = 40 });
    Information("Expect {0} dB.", lesson["expectedSnrDb"]);
    SeisOnnxApply("flow.onnx", line, "processed.sgy");
});

// Compares two strengths of `enhance` on the line's first traces in one page, and copies the line to an array.
Task("Look").Does(() =>
{
    var line = Argument<string>("complete");
    SeisOnnxPreview("enhance", line, "look.html", new SeisOnnxPreviewSettings { Traces = "1:100", Vary = { ["strength"] = new[] { "0.5", "1" } } });
    SeisOnnxConvert(line, "line.npy");
});

RunTarget(Argument("target", "Process"));
