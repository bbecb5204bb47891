using SeisOnnx.Files;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>How long to learn, and where.</summary>
public sealed record LearnOptions
{
    /// <summary>The longest time to spend, unless <see cref="Steps"/> is set. The default is five minutes.</summary>
    public TimeSpan Duration { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>The number of training steps, which unlike a duration gives the same model every time.</summary>
    public int? Steps { get; init; }

    /// <summary>Changes to the recipe that is chosen, each as <c>KEY=VALUE</c>, such as <c>data.pairs.time=true</c>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>"auto", "cpu", "cuda" or "cuda:N".</summary>
    public string Device { get; init; } = "auto";

    internal void Require()
    {
        if (Steps is < 1 or > 1_000_000_000 || Duration <= TimeSpan.Zero)
        {
            throw new InputException("Learning needs a time or a number of steps above zero, as in --minutes 5 or --steps 2000.");
        }
        ML.Devices.Device.Parse(Device);
    }
}

/// <summary>
/// Teaches a network a process from its results on a part of a survey, as <c>seisonnx learn</c> does. The recipe, the checkpoint and the logs
/// are kept in a folder that is named for the model, with <c>.run</c> as its extension. A job that was stopped goes on from there.
/// </summary>
/// <param name="Input">The survey before the process.</param>
/// <param name="Target">Some of its traces after the process. If null, the input's complete gathers teach how to restore its decimated ones.</param>
/// <param name="Model">The ONNX file to write.</param>
public sealed record LearningJob(string Input, string? Target, string Model)
{
    /// <summary>A second input for every trace, such as predicted multiples, a velocity or a salt mask.</summary>
    public string? Guide { get; init; }

    /// <summary>How long, and where.</summary>
    public LearnOptions Options { get; init; } = new();

    /// <summary>How the input is read.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>An HTML page to write, with the scores and pictures of examples that were held out.</summary>
    public string? Report { get; init; }

    /// <summary>Receives notes on what was found and chosen.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Receives each warning as soon as it is known.</summary>
    internal Action<string>? Warn { get; init; }

    /// <summary>Learns, and writes the model.</summary>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">A file is at fault, or the target is not a result of the input's traces.</exception>
    public LearnResult Run(Work? work = null)
    {
        work ??= new Work();
        Options.Require();
        string[] reads = [.. new[] { Input, Target, Guide }.OfType<string>()];
        Array.ForEach(reads, path => InputFile.Open(path).Dispose());
        bool alone = Target is null || FileIdentity.Same(Input, Target);
        if (alone && Guide is not null)
        {
            throw new InputException(
                $"{Guide} would not be used: restoring decimated gathers takes no guide. Drop --guide, or name a target."
            );
        }
        using var model = new OutputFile(Model, reads);
        using var report = Report is null ? null : new OutputFile(Report, [.. reads, Model]);
        var named = new PairSettings
        {
            Input = Input,
            Target = alone ? null : Target,
            Guide = Guide,
            Reading = Reading,
        };
        var lesson = new Lesson(named, Path.ChangeExtension(Model, Path.GetExtension(Model) == ".run" ? ".run.run" : ".run"), Options)
        {
            Log = Log,
            Warn = Warn,
        };
        var result = lesson.Teach(() => PairFiles.Open(named, work), work);
        model.Write(0, result.File.Bytes());
        model.Commit();
        result.Summary.Lines.Insert(0, ("Model", Model));
        result.Summary.Fields(("model", Model));
        report?.Write(0, System.Text.Encoding.UTF8.GetBytes(result.Page(Path.GetFileName(Model)).ToString()));
        report?.Commit();
        if (Report is not null)
        {
            result.Summary.Add("Report", Report, ("report", Report));
        }
        return result;
    }
}
