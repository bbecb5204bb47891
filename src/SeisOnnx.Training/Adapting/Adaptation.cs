using SeisOnnx.Files;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.Training;

/// <summary>How long to adapt: for <paramref name="Steps"/> if given, which is repeatable, and else for <paramref name="Seconds"/>.</summary>
internal sealed record AdaptBudget(double Seconds, int? Steps);

/// <summary>The outcome of fine-tuning a pipeline's model on a survey, with both models' SNR on data that the adapted one never saw.</summary>
public sealed class Adaptation
{
    internal Adaptation(Pipeline original, Pipeline? better, int steps, double before, double after, string judge)
    {
        Pipeline = better ?? original;
        Kept = better is not null;
        Steps = steps;
        BeforeSnrDb = before;
        AfterSnrDb = after;
        Judge = judge;
    }

    /// <summary>The pipeline with the better of the two models.</summary>
    public Pipeline Pipeline { get; }

    /// <summary>Whether that is the adapted one.</summary>
    public bool Kept { get; }

    /// <summary>Whether it gave up after a quarter of its time, as that had gained next to nothing. A budget in steps is always spent.</summary>
    public bool StoppedEarly { get; internal set; }

    /// <summary>The training steps taken.</summary>
    public int Steps { get; }

    /// <summary>The original model's score.</summary>
    public double BeforeSnrDb { get; }

    /// <summary>The adapted model's score.</summary>
    public double AfterSnrDb { get; }

    /// <summary>What they were scored on, in words.</summary>
    internal string Judge { get; }

    /// <summary>Writes the better model as an ONNX file.</summary>
    public void SaveModel(string path) => OutputFile.WriteAll(path, Pipeline.Model!.Bytes(), Pipeline.Files);

    internal static Adaptation Of(Survey survey, Pipeline pipeline, AdaptBudget budget, string device, Work work) =>
        pipeline.Model?.Info.Task switch
        {
            ModelTask.Interpolate => Adapter.Adapt(survey, pipeline, budget, Device.Parse(device), work),
            ModelTask.Demultiple => MultipleAdapter.Adapt(survey, pipeline, budget, Device.Parse(device), work),
            _ => throw new InputException(
                "Only a network that restores traces or removes multiples can be adapted, and the pipeline's first is neither. Load 'interpolate' or 'demultiple'."
            ),
        };

    internal static Adaptation Better(Pipeline original, Pipeline adapted, int steps, double before, double after, string judge) =>
        new(original, after > before ? adapted : null, steps, before, after, judge);
}
