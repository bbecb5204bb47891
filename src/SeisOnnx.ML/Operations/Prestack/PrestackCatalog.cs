using Microsoft.ML;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML;

/// <summary>A prestack survey cut into windows over midpoints and offsets, with what was learnt of it: its velocities, and how best to restore it.</summary>
public sealed class PrestackWindows
{
    internal PrestackWindows(PrestackStep step, RowPlan plan)
    {
        Step = step;
        Plan = plan;
        Rows = PanelView.Of(plan.Survey, plan.Windows, PanelView.SurveySchema);
    }

    /// <summary>One <see cref="SurveyPanel"/> for each window: its missing traces, and then the live ones around them.</summary>
    public IDataView Rows { get; }

    internal PrestackStep Step { get; }

    internal RowPlan Plan { get; }

    /// <summary>The moveout that was chosen, in words.</summary>
    public override string ToString() => Step.Model!.InWords();
}

/// <summary>Restores prestack data across gathers, at the traces' true positions.</summary>
public static class PrestackCatalog
{
    /// <summary>Finds out how to restore a survey, by hiding some of its live traces, and cuts it into windows. That takes some seconds.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="survey">Prestack traces with source and receiver coordinates, in any order.</param>
    /// <param name="velocityFile">Lines of "time velocity" or "CDP time velocity", or null to find the velocities.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    /// <exception cref="InputException">The survey has no usable coordinates, or the velocities are at fault.</exception>
    public static PrestackWindows LoadAcrossGathers(
        this DataOperationsCatalog catalog,
        Survey survey,
        string? velocityFile = null,
        Work? work = null
    )
    {
        work ??= new Work();
        survey.RequireLiveTraces();
        // A view has no way to warn.
        void Refuse(string warning) => throw new InputException($"{warning} {nameof(ProcessingJob)} restores the rest.");
        var step = (PrestackStep)
            new PrestackStep { Velocity = velocityFile, Balance = true }
                .Load([], [])
                .For(survey, Refuse)!;
        var input = new PassInput(survey, survey, [step]);
        step = step with { Found = step.Find(input, work) };
        return new(step, step.Plan(input, work));
    }

    /// <summary>Restores the missing traces of each <see cref="SurveyPanel"/> from its live ones, by their sources and receivers.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="windows">Where the rows come from. Without it, each row must hold a whole small survey, whose velocities are found from it alone.</param>
    public static IEstimator<ITransformer> InterpolateAcrossGathers(this TransformsCatalog catalog, PrestackWindows? windows = null) =>
        (windows?.Step ?? new() { Balance = true }).Estimator(catalog);

    /// <summary>Writes a copy of the windows' survey, with the traces that the rows restored. The extension of the path names the container.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="rows">The windows' rows, transformed.</param>
    /// <param name="source">The windows.</param>
    /// <param name="path">The file to write. It appears whole or not at all.</param>
    /// <param name="format">Its sample format, such as "ieee", if not the source's.</param>
    /// <param name="work">Threads, progress and cancellation.</param>
    public static ProcessingResult SaveAcrossGathers(
        this DataOperationsCatalog catalog,
        IDataView rows,
        PrestackWindows source,
        string path,
        string? format = null,
        Work? work = null
    ) => RowSaver.Save(rows, source.Plan, path, format, work ?? new Work());
}
