// Trains a generator from C#, exports it, and scores it on a file. Ctrl-C leaves a checkpoint, from which the next run goes on.
using SeisOnnx;
using SeisOnnx.ML;
using SeisOnnx.Training;

if (args is not [var complete, var folder])
{
    Console.Error.WriteLine("Usage: TrainAndExport COMPLETE.sgy FOLDER");
    return 2;
}

using var interruption = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    key.Cancel = true;
    interruption.Cancel();
};
var work = new Work
{
    Cancellation = interruption.Token,
    Progress = new Progress<WorkProgress>(now =>
        Console.Error.Write(now.Done == now.Total ? $"{now.Activity}: {now.Total} {now.Unit}\n" : "")
    ),
};

// The shipped recipe, made small enough to finish in seconds.
var options = new TrainingOptions("interpolate", folder)
{
    Overrides = ["steps=40", "network.channels=[16, 16]", "network.blocks=[1, 1]"],
    Resume = true,
};
Trainer.Train(options, work);
TrainingResult exported = Trainer.Export(folder, Path.Combine(folder, "mine.onnx"));

using var survey = Survey.Open(complete, work: work);
ProcessingResult result = Pipeline
    .Load("experiment", $"stages.generator.model={exported.Model}")
    .Run(survey, Path.Combine(folder, "restored.sgy"), work: work);
Console.WriteLine($"{exported.Model} restores half the traces at {result.Removed?.SnrDb:F2} dB.");
return result.Removed?.SnrDb > 3 ? 0 : 1;
