using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Devices;

namespace SeisOnnx.ML.Jobs;

/// <summary>Saves a pipeline's chain as stock <c>Model.Save</c> does.</summary>
internal static class SavedChain
{
    /// <summary>Returns a warning for each step that the chain does not hold.</summary>
    /// <param name="pipeline">A pipeline of one pass.</param>
    /// <param name="path">The file to write.</param>
    /// <param name="device">The device that the chain is meant for. It runs on any, but only a chain for a GPU sends its tiles in batches.</param>
    public static IReadOnlyList<string> Write(Pipeline pipeline, string path, Device? device)
    {
        var pass = pipeline.OnlyPass;
        using var file = new OutputFile(path, pipeline.Files);
        var ml = new MLContext();
        // The machine that saves a chain need not have the GPU, so the session is the CPU's either way.
        var estimator = pass.Estimator(ml.Transforms, () => new(ml.Transforms, device ?? Device.Cpu));
        var schema = pass.Steps.Any(step => step.NeedsGeometry) ? PanelView.SurveySchema : PanelView.PanelSchema;
        var chain = estimator.Fit(new PanelView([], schema));
        using (chain as IDisposable)
        {
            using var zip = new MemoryStream();
            ml.Model.Save(chain, schema, zip);
            file.Write(0, zip.ToArray());
        }
        file.Commit();
        return
        [
            .. pass
                .Steps.Where(step => step.BeyondChain is not null)
                .Select(step => $"{path} leaves out of the stage '{step.Name}' {step.BeyondChain}"),
        ];
    }
}
